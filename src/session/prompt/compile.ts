// Compiles an expression or statements from the prompt, together with the program, up to a stage.
import { CompileError, type InterfaceFinder, NO_SPAN, type Source } from "../../../compiler/core/source.ts";
import { arrayOf, INT, type Type } from "../../../compiler/ir/source-type.ts";
import type { Global, Program } from "../../../compiler/languages/xi/syntax/ast.ts";
import { type Fragment, parseFragment } from "../../../compiler/languages/xi/syntax/parser.ts";
import type { Token } from "../../../compiler/languages/xi/syntax/token.ts";
import { childrenOf, type SyntaxNode } from "../../../compiler/languages/xi/syntax/walk.ts";
import { checkProgram, typesOfExpression } from "../../../compiler/languages/xi/types/check.ts";
import type { CheckedProgram } from "../../../compiler/languages/xi/types/checked.ts";
import {
  BUILT_IN_INTERFACES,
  builtInInterface,
  LIBRARY_FUNCTIONS,
} from "../../../compiler/languages/xi/types/library.ts";
import { languageOf, XI } from "../../../compiler/pipeline/languages.ts";
import { Pipeline } from "../../../compiler/pipeline/pipeline.ts";
import { type Unit, unitOf } from "../../../compiler/pipeline/unit.ts";
import type { HostValue } from "../../../runtime/host-value.ts";
import type { Session } from "../session.ts";
import { runInterruptibly, STEPS_BETWEEN_PAUSES, type Work } from "../work.ts";
import { nameOfDefinition, PROMPT_PATH } from "./definitions.ts";
import {
  asTyped,
  bindingOf,
  ENTRY,
  type PromptEntry,
  type PromptScope,
  promptEntryFor,
  renameRedeclared,
} from "./entry.ts";

const LIBRARY = "_library";

/** The program that typed text can see. */
interface Scope {
  readonly pipeline: Pipeline;
  readonly program: Program;
  /** Of its functions and globals. */
  readonly names: ReadonlySet<string>;
}

export interface Compiled extends Omit<PromptEntry, "definition"> {
  readonly unit: Unit;
  readonly stage: string;
  readonly entryArguments: readonly HostValue[];
  /** The text of each global. */
  readonly declarations: ReadonlyMap<string, string>;
}

export function isForeign({ debuggee }: Session): boolean {
  return debuggee !== null && languageOf(debuggee.timeline.pipeline.source.path) !== XI;
}

export function scopeOf(session: Session): Scope {
  const timeline = isForeign(session) ? undefined : session.debuggee?.timeline;
  const checked = timeline?.after(timeline.pipeline.firstCodeIndex).checked;
  const uses = session.typed.uses.map((name) => ({ name, span: NO_SPAN }));
  const program = checked?.program ?? { uses, definitions: [] };
  return {
    pipeline: timeline?.pipeline ?? session.pipelineFor({ path: PROMPT_PATH, text: "" }),
    program,
    names: new Set([...(checked?.signatures.keys() ?? []), ...program.definitions.map(nameOfDefinition)]),
  };
}

export function namesAtPrompt(session: Session): string[] {
  return [...scopeOf(session).names, ...session.memory.kept.map(({ name }) => name), ...LIBRARY_FUNCTIONS.keys()];
}

function nodesIn(roots: readonly SyntaxNode[]): SyntaxNode[] {
  const nodes = [...roots];
  for (const node of nodes) for (const child of childrenOf(node)) nodes.push(child);
  return nodes;
}

export function calleesIn(roots: readonly SyntaxNode[]): string[] {
  return nodesIn(roots).flatMap((node) => (node.kind === "call" ? [node.name] : []));
}

/** Without a stage, or with one that Xi does not go through, it stops at the first code. */
export async function compileTyped(
  session: Session,
  source: Source,
  typedTokens: readonly Token[],
  stage: string | null,
  work: Work,
): Promise<Compiled> {
  const scope = scopeOf(session);
  const { text } = scope.pipeline.source;
  const globals = scope.program.definitions.filter((definition) => definition.kind === "global");
  const declarations = new Map(globals.map(({ binding, span }) => [binding.name, text.slice(span.start, span.end)]));
  const { kept } = session.memory;
  const variables = kept.filter(({ name, declaration }) => declaration === null && !scope.names.has(name));
  const carried = kept.filter(({ name, declaration }) => declarations.get(name) === declaration);
  const around = { variables, carried, globals: globals.map(({ binding }) => binding) };

  const tokens = renameRedeclared(source, typedTokens, variables);
  checkEntry(source, parseFragment(source, tokens), scope, around);
  // Typed text is on no line of the program, and its code must not seem to be.
  const unplaced = tokens.map((token) => ({ ...token, span: NO_SPAN }));
  const { entry, checked } = checkEntry(source, parseFragment(source, unplaced), scope, around);

  const roots = [ENTRY, ...calleesIn([entry.definition])];
  const pipeline = new Pipeline(scope.pipeline.source, { ...scope.pipeline.options, roots });
  const last = Math.max(
    pipeline.stages.findIndex(({ name }) => name === stage),
    pipeline.firstCodeIndex,
  );
  const unit = await runInterruptibly(compileUpTo(last, pipeline, reachablePart(checked)), work);
  const entryArguments = [...variables, ...carried].map(({ value }) => value);
  return {
    ...entry,
    unit: { ...unit, ast: scope.program },
    stage: pipeline.stages[last].name,
    entryArguments,
    declarations,
  };
}

function checkEntry(
  source: Source,
  fragment: Fragment,
  scope: Scope,
  around: PromptScope,
): { entry: PromptEntry; checked: CheckedProgram } {
  const typed = nodesIn(fragment.kind === "statements" ? fragment.statements : []);
  const stray = typed.find((node) => node.kind === "return");
  if (stray) {
    const message = "`return` belongs inside a function";
    const hint = "to see a value, type the expression alone";
    throw new CompileError([{ phase: "semantic", source, span: stray.span, message, hint }]);
  }
  const bound = [...around.variables, ...typed.filter((node) => node.kind === "binding")];
  const library = libraryWithout(new Set([...scope.names, ...bound.map(({ name }) => name)]));
  const find: InterfaceFinder = (name) => (name === LIBRARY ? library : scope.pipeline.options.findInterface(name));
  const uses = [...scope.program.uses, ...(library ? [{ name: LIBRARY, span: NO_SPAN }] : [])];
  const extended = (...more: Program["definitions"]): Program => ({
    uses,
    definitions: [...scope.program.definitions, ...more],
  });
  try {
    const asGlobals = around.variables.map(
      (variable): Global => ({ kind: "global", binding: bindingOf(variable), sizes: [], value: null, span: NO_SPAN }),
    );
    const types =
      fragment.kind === "expression"
        ? typesOfExpression(source, extended(...asGlobals), find, fragment.expression)
        : [];
    const entry = promptEntryFor(fragment, types.map(concrete), around);
    return { entry, checked: checkProgram(source, extended(entry.definition), find) };
  } catch (error) {
    throw error instanceof CompileError ? inTypedTerms(error) : error;
  }
}

function inTypedTerms({ diagnostics }: CompileError): CompileError {
  return new CompileError(
    diagnostics.map(({ message, hint, ...rest }) => ({
      ...rest,
      message: asTyped(message).replace(/, on line 0$/, " at the prompt"),
      hint: hint && asTyped(hint),
    })),
  );
}

/** `{}` alone has to be an array of something. */
function concrete(type: Type): Type {
  if (type.kind === "array") return arrayOf(concrete(type.element));
  return type.kind === "unknown" ? INT : type;
}

function libraryWithout(taken: ReadonlySet<string>): Source | null {
  const headers = BUILT_IN_INTERFACES.flatMap((name) => builtInInterface(name)?.text.trim().split("\n") ?? []);
  const free = headers.filter((header) => !taken.has(header.slice(0, header.indexOf("("))));
  return free.length > 0 ? { path: "<built-in>", text: free.join("\n") } : null;
}

/** Without the functions that the entry cannot reach, so that a line costs little however large the program is. */
function reachablePart(checked: CheckedProgram): CheckedProgram {
  const { uses, definitions } = checked.program;
  const byName = new Map(definitions.map((definition) => [nameOfDefinition(definition), definition]));
  const reached = new Set([ENTRY]);
  for (const name of reached) {
    const definition = byName.get(name);
    for (const callee of calleesIn(definition ? [definition] : [])) reached.add(callee);
  }
  const needed = definitions.filter((each) => each.kind === "global" || reached.has(each.header.name));
  return { ...checked, program: { uses, definitions: needed } };
}

function* compileUpTo(last: number, pipeline: Pipeline, checked: CheckedProgram): Generator<string, Unit> {
  const unit = { ...unitOf(pipeline.source), checked };
  for (const stage of pipeline.stages.slice(pipeline.firstCodeIndex, last + 1)) {
    // Nothing is inlined into the entry: a call at the prompt is meant to run the function's own code.
    const aside = stage.pass.name === "inline" ? takeEntry(unit) : [];
    let steps = 0;
    for (const _ of pipeline.walk(stage, unit, pipeline.context())) {
      if (steps++ % STEPS_BETWEEN_PAUSES === 0) yield `compiling: ${stage.name}`;
    }
    unit.ir?.functions.push(...aside);
    pipeline.verify(stage, unit);
  }
  return unit;
}

function takeEntry({ ir }: Unit): NonNullable<Unit["ir"]>["functions"] {
  const index = ir?.functions.findIndex(({ name }) => name === ENTRY) ?? -1;
  return ir && index >= 0 ? ir.functions.splice(index, 1) : [];
}
