/** The top of the grammar: programs, interfaces and what is typed at the prompt. Parsing stops at the first error. */

import type { Recorder } from "../../../core/recorder.ts";
import { CompileError, type Source } from "../../../core/source.ts";
import { type Dialect, XI } from "../dialects.ts";
import type { Expr, Header, Interface, Program, Stmt, TopLevel, TypeDeclaration, UseDeclaration } from "./ast.ts";
import { Cursor } from "./cursor.ts";
import { seesGroup } from "./parse-binding.ts";
import { functionDefinition, globals, seesTypeDeclaration, signature, typeDeclaration } from "./parse-definition.ts";
import { expression } from "./parse-expression.ts";
import { statements } from "./parse-statement.ts";
import type { ParseEntry } from "./parse-steps.ts";
import type { Token } from "./token.ts";

export type Fragment =
  | { readonly kind: "expression"; readonly expression: Expr }
  | { readonly kind: "statements"; readonly statements: readonly Stmt[] }
  | { readonly kind: "definitions"; readonly program: Program };

export function parseProgram(
  source: Source,
  tokens: readonly Token[],
  dialect: Dialect = XI,
  recorder?: Recorder<ParseEntry>,
): Program {
  const input = new Cursor(source, tokens, dialect, recorder);
  const parsed = program(input);
  if (parsed.definitions.length === 0) input.expected("a function or a global variable");
  return parsed;
}

/** interface = use* ((signature | declaration) [";"])*, and not empty */
export function parseInterface(source: Source, tokens: readonly Token[], dialect: Dialect = XI): Interface {
  const input = new Cursor(source, tokens, dialect);
  const used = dialect.modules ? uses(input) : [];
  const definitions: (Header | TypeDeclaration)[] = [];
  while (!input.sees("end") || used.length + definitions.length === 0) {
    input.markOpening();
    if (seesTypeDeclaration(input)) definitions.push(typeDeclaration(input, true));
    else if (input.sees("name")) definitions.push(signature(input));
    else input.expected("a function's signature", "an interface holds signatures, with no bodies");
    input.accept(";");
  }
  return { uses: used, definitions };
}

/**
 * Parses what was typed at the prompt, and throws `IncompleteInput` if another line could finish it.
 * What reads both ways, as a lone call does, is an expression.
 */
export function parseFragment(source: Source, tokens: readonly Token[], dialect: Dialect = XI): Fragment {
  const input = new Cursor(source, tokens, dialect);
  if (input.sees("use") || seesTypeDeclaration(input) || seesSignature(input))
    return { kind: "definitions", program: program(input) };
  const asExpression = attempt(() => expressionFragment(input));
  if (!(asExpression instanceof CompileError)) return asExpression;
  const again = new Cursor(source, tokens, dialect);
  const asStatements = attempt(() => statementsFragment(again));
  if (!(asStatements instanceof CompileError)) return asStatements;
  // The reading that got further is the one that was meant. A tie goes to statements, if they got anywhere.
  const lead = input.peek().span.start - again.peek().span.start;
  throw lead > 0 || (lead === 0 && again.peek() === tokens[0]) ? asExpression : asStatements;
}

function attempt(parse: () => Fragment): Fragment | CompileError {
  try {
    return parse();
  } catch (error) {
    if (error instanceof CompileError) return error;
    throw error;
  }
}

function seesSignature(input: Cursor): boolean {
  if (!input.sees("name") || !input.sees("(", 1)) return false;
  return input.sees(":", 3) || (input.sees(")", 2) && input.sees("{", 3));
}

function expressionFragment(input: Cursor): Fragment {
  const parsed = expression(input);
  input.accept(";");
  input.expect("end", "an operator");
  input.limitDepth([parsed]);
  return { kind: "expression", expression: parsed };
}

function statementsFragment(input: Cursor): Fragment {
  const parsed = statements(input);
  input.expect("end", "a statement");
  input.limitDepth(parsed);
  return { kind: "statements", statements: parsed };
}

function program(input: Cursor): Program {
  input.enter(
    `program = use* (function | global${input.dialect.namedTypes ? ` | ${input.dialect.namedTypes}` : ""})*`,
    0,
  );
  const used = uses(input);
  const definitions: TopLevel[] = [];
  while (!input.sees("end")) {
    input.markOpening();
    if (seesTypeDeclaration(input)) {
      definitions.push(typeDeclaration(input, false));
      input.accept(";");
    } else if (!input.sees("name")) {
      const hint = input.sees("}") ? "this `}` closes nothing" : "statements belong inside a function";
      input.expected("a function or a global variable", hint);
    } else if (seesGroup(input)) for (const global of globals(input)) definitions.push(global);
    else definitions.push(functionDefinition(input));
  }
  input.limitDepth(definitions);
  return { dialect: input.dialect, uses: used, definitions };
}

function uses(input: Cursor): UseDeclaration[] {
  const used: UseDeclaration[] = [];
  while (input.sees("use")) {
    input.enter('use = "use" name [";"]', 1);
    input.next();
    const { text, span } = input.expect("name", "the name of an interface", "write it bare, as in `use io`");
    input.accept(";");
    used.push({ name: text, span });
    input.leave();
  }
  return used;
}
