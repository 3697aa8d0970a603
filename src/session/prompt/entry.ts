// What is typed at the prompt runs as the body of a function made for it. All that outlives the line goes in as
// parameters and comes out as results, so nothing is ever run twice. The names made here start with `_`, as no
// name in Xi can.
import { NO_SPAN, type Source } from "../../../compiler/core/source.ts";
import { BOOL, type Type } from "../../../compiler/ir/source-type.ts";
import type { Dialect } from "../../../compiler/languages/xi/dialects.ts";
import type { Binding, Expr, FunctionDefinition, Stmt } from "../../../compiler/languages/xi/syntax/ast.ts";
import { type Fragment, parseFragment } from "../../../compiler/languages/xi/syntax/parser.ts";
import type { Token } from "../../../compiler/languages/xi/syntax/token.ts";

export const ENTRY = "_prompt";
const NO_ARM_RAN = "_noArmRan";

interface Named {
  readonly name: string;
  readonly type: Type;
}

export interface PromptScope {
  /** The prompt's variables: the first parameters. */
  readonly variables: readonly Named[];
  /** The globals that have a value from an earlier line: the other parameters. */
  readonly carried: readonly Named[];
  readonly globals: readonly Named[];
}

type Output = Named & { readonly role: "value" | "variable" | "global" | "else" };

export interface PromptEntry {
  readonly definition: FunctionDefinition;
  /** What each result is. */
  readonly outputs: readonly Output[];
  /** The variables that the line declares. */
  readonly declared: readonly string[];
}

export function bindingOf({ name, type }: Named): Binding {
  return { kind: "binding", name, type, span: NO_SPAN };
}

function nameExpr(name: string): Expr & { kind: "name" } {
  return { kind: "name", name, span: NO_SPAN };
}

function assignment(name: string, value: Expr): Stmt {
  return { kind: "assign", destinations: [nameExpr(name)], values: [value], span: NO_SPAN };
}

function bindingsOf(stmt: Stmt): Binding[] {
  if (stmt.kind === "declare") return [stmt.binding];
  if (stmt.kind === "group") return stmt.declarations.map(({ binding }) => binding);
  return stmt.kind === "assign" ? stmt.destinations.filter((destination) => destination.kind === "binding") : [];
}

/** Undoes `renameRedeclared`, in a name or a message. */
export function asTyped(text: string): string {
  return text.replace(/(?<![\w'])_\d+_/g, "");
}

/** Xi lets no name be declared twice, so from a second declaration on, the variable goes by a new one. */
export function renameRedeclared(
  source: Source,
  tokens: readonly Token[],
  dialect: Dialect,
  variables: readonly Named[],
): Token[] {
  const fragment = parseFragment(source, tokens, dialect);
  const known = new Set(variables.map(({ name }) => name));
  let renamed = [...tokens];
  for (const [index, stmt] of (fragment.kind === "statements" ? fragment.statements : []).entries()) {
    const bindings = bindingsOf(stmt);
    for (const { name, span } of bindings.filter((binding) => known.has(binding.name))) {
      const isMeant = (token: Token, at: number): boolean =>
        token.kind === "name" &&
        tokens[at - 1]?.kind !== "." &&
        asTyped(token.text) === name &&
        (token.span.start === span.start || token.span.start >= stmt.span.end);
      renamed = renamed.map((token, at) => (isMeant(token, at) ? { ...token, text: `_${index}_${name}` } : token));
    }
    for (const { name } of bindings) known.add(name);
  }
  return renamed;
}

/** An `else` on a line of its own becomes `if true {} else` or `if false {} else`, as the `if` before it went. */
export function continueIf(tokens: readonly Token[], noArmRan: boolean): Token[] {
  const kinds = ["if", noArmRan ? "false" : "true", "{", "}"] as const;
  return [...kinds.map((kind) => ({ kind, text: kind, span: tokens[0].span })), ...tokens];
}

/** The statement with `arm` where an `else` after it would go. Null if none can follow, or it would be in a loop. */
function withElse(stmt: Stmt, arm: Stmt): Stmt | null {
  if (stmt.kind !== "if") return null;
  if (stmt.no) {
    const no = withElse(stmt.no, arm);
    return no && { ...stmt, no };
  }
  if (stmt.yes.kind === "while" && stmt.yes.body.kind !== "block") return null;
  const yes = withElse(stmt.yes, arm);
  return yes ? { ...stmt, yes } : { ...stmt, no: arm };
}

interface Body {
  readonly statements: readonly Stmt[];
  readonly outputs: readonly Output[];
}

function expressionBody(value: Expr, types: readonly Type[]): Body {
  if (value.kind === "call" && types.length === 0) return { statements: [value], outputs: [] };
  const outputs = types.map((type, k): Output => ({ role: "value", name: `_value${k}`, type }));
  return {
    statements: [{ kind: "assign", destinations: outputs.map(bindingOf), values: [value], span: value.span }],
    outputs,
  };
}

function statementsBody(statements: readonly Stmt[]): Body {
  const last = statements.at(-1);
  const open = last && withElse(last, assignment(NO_ARM_RAN, { kind: "bool", value: true, span: NO_SPAN }));
  if (!open) return { statements, outputs: [] };
  const flag: Output = { role: "else", name: NO_ARM_RAN, type: BOOL };
  const declaration: Stmt = { kind: "declare", binding: bindingOf(flag), sizes: [], span: NO_SPAN };
  return { statements: [declaration, ...statements.slice(0, -1), open], outputs: [flag] };
}

/** `types` are those of an expression's values. */
export function promptEntryFor(fragment: Fragment, types: readonly Type[], around: PromptScope): PromptEntry {
  const typed = fragment.kind === "statements" ? fragment.statements : [];
  const body = fragment.kind === "expression" ? expressionBody(fragment.expression, types) : statementsBody(typed);
  const declared = typed.flatMap(bindingsOf);
  const newest = new Map([...around.variables, ...declared].map((each) => [asTyped(each.name), each]));
  const outputs: Output[] = [
    ...body.outputs,
    ...Array.from(newest.values(), ({ name, type }): Output => ({ role: "variable", name, type })),
    ...around.globals.map(({ name, type }): Output => ({ role: "global", name, type })),
  ];
  const params = [...around.variables, ...around.carried.map(({ name, type }) => ({ name: `_${name}`, type }))];
  const statements: Stmt[] = [
    ...around.carried.map(({ name }) => assignment(name, nameExpr(`_${name}`))),
    ...body.statements,
    { kind: "return", values: outputs.map(({ name }) => nameExpr(name)), span: NO_SPAN },
  ];
  return {
    definition: {
      kind: "function",
      header: {
        kind: "header",
        name: ENTRY,
        params: params.map(bindingOf),
        results: outputs.map(({ type }) => type),
        span: NO_SPAN,
      },
      body: { kind: "block", body: statements, span: NO_SPAN },
      span: NO_SPAN,
    },
    outputs: outputs.map((output) => ({ ...output, name: asTyped(output.name) })),
    declared: [...new Set(declared.map(({ name }) => asTyped(name)))],
  };
}
