// Compiles an expression or statements from the prompt, together with the program, up to a stage.

import { CompileError, type InterfaceFinder, NO_SPAN, type Source } from "../../../compiler/core/source.ts";
import { reachableFrom } from "../../../compiler/graph/graph.ts";
import { vectorName } from "../../../compiler/ir/module.ts";
import { arrayOf, INT, type Type } from "../../../compiler/ir/source-type.ts";
import { type Dialect, fixedDialect, OXI, XI } from "../../../compiler/languages/xi/dialects.ts";
import type { Global, Program, TopLevel } from "../../../compiler/languages/xi/syntax/ast.ts";
import { lex } from "../../../compiler/languages/xi/syntax/lexer.ts";
import { type Fragment, parseFragment } from "../../../compiler/languages/xi/syntax/parser.ts";
import type { Token } from "../../../compiler/languages/xi/syntax/token.ts";
import { nodesIn, type SyntaxNode } from "../../../compiler/languages/xi/syntax/walk.ts";
import { checkProgram, typesOfExpression } from "../../../compiler/languages/xi/types/check.ts";
import type { CheckedProgram } from "../../../compiler/languages/xi/types/checked.ts";
import { moduleNameOf } from "../../../compiler/languages/xi/types/interfaces.ts";
import {
  BUILT_IN_INTERFACES,
  builtInInterface,
  LIBRARY_FUNCTIONS,
} from "../../../compiler/languages/xi/types/library.ts";
import { usesOxiWords } from "../../../compiler/languages/xi/xi-or-oxi.ts";
import { XI_FAMILY } from "../../../compiler/pipeline/languages.ts";
import { Pipeline } from "../../../compiler/pipeline/pipeline.ts";
import { type Unit, unitOf } from "../../../compiler/pipeline/unit.ts";
import { type HostValue, isStillValid } from "../../../runtime/host-value.ts";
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
  readonly declarations: CheckedProgram["declarations"];
  /** Of its functions, globals and types. */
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
  return debuggee !== null && debuggee.timeline.pipeline.language !== XI_FAMILY;
}

export function scopeOf(session: Session): Scope {
  const timeline = isForeign(session) || session.debuggee?.error ? undefined : session.debuggee?.timeline;
  const checked = timeline?.after(timeline.pipeline.firstCodeIndex).checked;
  const uses = session.typed.uses.map((name) => ({ name, span: NO_SPAN }));
  const pipeline = timeline?.pipeline ?? session.pipelineFor({ path: PROMPT_PATH, text: "" });
  const dialect = fixedDialect(PROMPT_PATH, pipeline.setting("dialect")) ?? XI;
  const program = checked?.program ?? { dialect, uses, definitions: [] };
  return {
    pipeline,
    program,
    declarations: checked?.declarations ?? new Map(),
    names: new Set([...(checked?.signatures.keys() ?? []), ...program.definitions.map(nameOfDefinition)]),
  };
}

/** Typed text is in the program's dialect. Plain Xi becomes OXi, as a file does, by using one of its words. */
export function lexTyped(session: Session, source: Source): { tokens: Token[]; dialect: Dialect } {
  const { program, pipeline } = scopeOf(session);
  if (program.dialect === XI && !fixedDialect(pipeline.source.path, pipeline.setting("dialect"))) {
    const known = new Set(namesAtPrompt(session));
    const tokens = lex(source, OXI);
    if (usesOxiWords(tokens.filter(({ kind, text }) => kind === "name" || !known.has(text))))
      return { tokens, dialect: OXI };
  }
  return { tokens: lex(source, program.dialect), dialect: program.dialect };
}

export function namesAtPrompt(session: Session): string[] {
  return [...scopeOf(session).names, ...session.memory.kept.map(({ name }) => name), ...LIBRARY_FUNCTIONS.keys()];
}

export function calleesIn(roots: readonly SyntaxNode[]): string[] {
  return nodesIn(roots).flatMap((node) => (node.kind === "call" ? [node.name] : []));
}

/** Without a stage, or with one that Xi does not go through, it stops at the first code. */
export async function compileTyped(
  session: Session,
  source: Source,
  { tokens: typedTokens, dialect }: { tokens: readonly Token[]; dialect: Dialect },
  stage: string | null,
  work: Work,
): Promise<Compiled> {
  const loaded = scopeOf(session);
  const scope = { ...loaded, program: { ...loaded.program, dialect } };
  const { text } = scope.pipeline.source;
  const globals = scope.program.definitions.filter((definition) => definition.kind === "global");
  const declarations = new Map(globals.map(({ binding, span }) => [binding.name, text.slice(span.start, span.end)]));
  const kept = session.memory.kept.filter(({ value }) => isStillValid(value, scope.declarations));
  const variables = kept.filter(({ name, declaration }) => declaration === null && !scope.names.has(name));
  const carried = kept.filter(({ name, declaration }) => declarations.get(name) === declaration);
  const around = { variables, carried, globals: globals.map(({ binding }) => binding) };

  const tokens = renameRedeclared(source, typedTokens, dialect, variables);
  checkEntry(source, parseFragment(source, tokens, dialect), scope, around);
  // Typed text is on no line of the program, and its code must not seem to be.
  const unplaced = tokens.map((token) => ({ ...token, span: NO_SPAN }));
  const { entry, checked } = checkEntry(source, parseFragment(source, unplaced, dialect), scope, around);

  const roots = [ENTRY, ...calleesIn([entry.definition])];
  const pipeline = new Pipeline(scope.pipeline.source, { ...scope.pipeline.options, roots });
  const last = Math.max(
    pipeline.stages.findIndex(({ name }) => name === stage),
    pipeline.firstCodeIndex,
  );
  const unit = await runInterruptibly(
    compileUpTo(last, pipeline, reachablePart(checked, carried.length === globals.length)),
    work,
  );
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
  const find: InterfaceFinder = (name) =>
    moduleNameOf(name) === LIBRARY ? library : scope.pipeline.options.findInterface(name);
  const uses = [...scope.program.uses, ...(library ? [{ name: LIBRARY, span: NO_SPAN }] : [])];
  const extended = (...more: Program["definitions"]): Program => ({
    ...scope.program,
    uses,
    definitions: [...scope.program.definitions, ...more],
  });
  const { path } = scope.pipeline.source;
  try {
    const asGlobals = around.variables.map(
      (variable): Global => ({ kind: "global", binding: bindingOf(variable), sizes: [], value: null, span: NO_SPAN }),
    );
    const types =
      fragment.kind === "expression"
        ? typesOfExpression(source, extended(...asGlobals), find, path, fragment.expression)
        : [];
    const entry = promptEntryFor(fragment, types.map(concrete), around);
    return { entry, checked: checkProgram(source, extended(entry.definition), find, path) };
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

/**
 * Without the functions that the entry cannot reach, so that a line costs little however large the program is.
 * Where all globals have values from an earlier line, their initializers do not run again.
 */
function reachablePart(checked: CheckedProgram, areGlobalsSet: boolean): CheckedProgram {
  const definitions = checked.program.definitions.map(
    (each): TopLevel => (each.kind === "global" && areGlobalsSet ? { ...each, sizes: [], value: null } : each),
  );
  const functions = new Map(
    definitions.flatMap((each) => (each.kind === "function" ? [[each.header.name, each]] : [])),
  );
  const roots = [ENTRY, ...calleesIn(definitions.filter(({ kind }) => kind !== "function"))];
  const reached = reachableFrom(roots, (name) => {
    const definition = functions.get(name);
    return calleesIn(definition ? [definition] : []);
  });
  const needed = definitions.filter((each) => each.kind !== "function" || reached.has(each.header.name));
  return { ...checked, program: { ...checked.program, definitions: needed } };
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
    if (stage.pass.name === "irgen") keepVectors(unit);
    pipeline.verify(stage, unit);
  }
  return unit;
}

/** An object from an earlier line needs its dispatch vector, even if nothing here makes one of its class. */
function keepVectors(unit: Unit): void {
  const { tree } = unit;
  const vectors = new Set(tree?.classes?.map(({ name }) => vectorName(name)));
  unit.tree = tree && {
    ...tree,
    data: tree.data.map((datum) => (vectors.has(datum.name) ? { ...datum, exported: true } : datum)),
  };
}

function takeEntry({ ir }: Unit): NonNullable<Unit["ir"]>["functions"] {
  const index = ir?.functions.findIndex(({ name }) => name === ENTRY) ?? -1;
  return ir && index >= 0 ? ir.functions.splice(index, 1) : [];
}
