/** The top of the grammar: programs, interfaces and what is typed at the prompt. Parsing stops at the first error. */

import { CompileError, type Source } from "../../../core/source.ts";
import type { Expr, FunctionDefinition, Global, Header, Program, Stmt, UseDeclaration } from "./ast.ts";
import { Cursor } from "./cursor.ts";
import { expression, literal } from "./parse-expression.ts";
import { binding, block, sized, statements, type } from "./parse-statement.ts";
import type { Token } from "./token.ts";

export type Fragment =
  | { readonly kind: "expression"; readonly expression: Expr }
  | { readonly kind: "statements"; readonly statements: readonly Stmt[] }
  | { readonly kind: "definitions"; readonly program: Program };

const CONSTANT_HINT = "a global starts from an int or bool literal, or has literal sizes: compute the rest in `main`";

export function parseProgram(source: Source, tokens: readonly Token[]): Program {
  const input = new Cursor(source, tokens);
  const parsed = program(input);
  if (parsed.definitions.length === 0) input.expected("a function or a global variable");
  return parsed;
}

/** interface = (signature [";"])+ */
export function parseInterface(source: Source, tokens: readonly Token[]): Header[] {
  const input = new Cursor(source, tokens);
  const headers: Header[] = [];
  do {
    input.markOpening();
    if (!input.sees("name")) input.expected("a function's signature", "an interface holds signatures, with no bodies");
    headers.push(signature(input));
    input.accept(";");
  } while (!input.sees("end"));
  return headers;
}

/**
 * Parses what was typed at the prompt, and throws `IncompleteInput` if another line could finish it.
 * What reads both ways, as a lone call does, is an expression.
 */
export function parseFragment(source: Source, tokens: readonly Token[]): Fragment {
  const input = new Cursor(source, tokens);
  if (input.sees("use") || seesSignature(input)) return { kind: "definitions", program: program(input) };
  const asExpression = attempt(() => expressionFragment(input));
  if (!(asExpression instanceof CompileError)) return asExpression;
  const again = new Cursor(source, tokens);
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

/** program = use* (function | global)* */
function program(input: Cursor): Program {
  const uses: UseDeclaration[] = [];
  while (input.sees("use")) uses.push(use(input));
  const definitions: (FunctionDefinition | Global)[] = [];
  while (!input.sees("end")) {
    input.markOpening();
    if (!input.sees("name")) {
      const hint = input.sees("}") ? "this `}` closes nothing" : "statements belong inside a function";
      input.expected("a function or a global variable", hint);
    }
    definitions.push(input.sees(":", 1) ? global(input) : functionDefinition(input));
  }
  input.limitDepth(definitions);
  return { uses, definitions };
}

/** use = "use" name [";"] */
function use(input: Cursor): UseDeclaration {
  input.next();
  const { text, span } = input.expect("name", "the name of an interface", "write it bare, as in `use io`");
  input.accept(";");
  return { name: text, span };
}

/** function = signature block */
function functionDefinition(input: Cursor): FunctionDefinition {
  const header = signature(input);
  if (!input.sees("{")) input.expected("`{`", "a function needs a body; a signature alone belongs in a .ixi file");
  return { kind: "function", header, body: block(input), span: input.spanFrom(header.span) };
}

/** signature = name "(" [binding ("," binding)*] ")" [":" type ("," type)*] */
function signature(input: Cursor): Header {
  const name = input.next();
  input.expect("(", undefined, input.sees("=") ? "a global is declared with its type: `x: int = 1`" : undefined);
  if (!input.sees(")") && !input.sees("name")) {
    input.expected("a parameter or `)`", "a call belongs inside a function, such as `main(args: int[][]) { … }`");
  }
  const params = input.sees(")") ? [] : input.commaSeparated(binding);
  input.expect(")", "`,` or `)`");
  const results = input.accept(":") ? input.commaSeparated(type) : [];
  return { name: name.text, params, results, span: input.spanFrom(name.span) };
}

/** global = (binding ["=" constant] | sized) [";"] */
function global(input: Cursor): Global {
  const { binding, sizes, span: start } = sized(input, constant);
  const value = input.accept("=") ? constant(input) : null;
  const span = input.spanFrom(start);
  if (value && !(["name", ";", "end", "use", "int", "bool"] as const).some((kind) => input.sees(kind))) {
    input.expected("the end of the declaration", CONSTANT_HINT);
  }
  input.accept(";");
  return { kind: "global", binding, sizes, value, span };
}

/** constant = ["-"] (integer | character) | "true" | "false" */
function constant(input: Cursor): Expr {
  const start = input.peek().span;
  const isNegated = input.accept("-");
  const isNumber = input.sees("integer") || input.sees("character");
  const isBool = input.sees("true") || input.sees("false");
  if (!isNumber && (isNegated || !isBool)) input.expected("an int or bool literal", CONSTANT_HINT);
  const operand = literal(input, isNegated);
  return isNegated ? { kind: "unary", operator: "-", operand, span: input.spanFrom(start) } : operand;
}
