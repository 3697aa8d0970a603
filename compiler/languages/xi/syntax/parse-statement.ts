/** Statements and declarations, by recursive descent. */
import { MAX_DEPTH } from "../../../core/source.ts";
import { arrayOf, BOOL, INT, type Type } from "../../../ir/source-type.ts";
import type { Binding, BlockStmt, Declare, Discard, Expr, Stmt } from "./ast.ts";
import type { Cursor } from "./cursor.ts";
import { expression, indexes, primary } from "./parse-expression.ts";

type SizeRule = (input: Cursor) => Expr;

/** block = "{" statements "}" */
export function block(input: Cursor): BlockStmt {
  const start = input.expect("{").span;
  const body = statements(input);
  input.expect("}", undefined, `the \`{\` on line ${start.line} is still open`);
  return { kind: "block", body, span: input.spanFrom(start) };
}

/** statements = (statement [";"])* [return] */
export function statements(input: Cursor): Stmt[] {
  const body: Stmt[] = [];
  while (!input.sees("}") && !input.sees("end")) {
    body.push(input.sees("return") ? returnStatement(input) : statement(input));
    input.accept(";");
  }
  return body;
}

/** return = "return" [expression ("," expression)*], and then its block must end */
function returnStatement(input: Cursor): Stmt {
  input.markOpening();
  const start = input.next().span;
  const values = input.sees("}") || input.sees(";") || input.sees("end") ? [] : input.commaSeparated(expression);
  const after = input.peek(input.sees(";") ? 1 : 0).kind;
  if (after !== "}" && after !== "end") {
    input.accept(";");
    input.expected("`}`", "`return` must be the last statement of its block");
  }
  return { kind: "return", values, span: input.spanFrom(start) };
}

/** statement = block | while | if | declaration | call | assignment */
function statement(input: Cursor): Stmt {
  input.descend();
  input.markOpening();
  let parsed: Stmt;
  if (input.sees("{")) parsed = block(input);
  else if (input.sees("while")) parsed = whileStatement(input);
  else if (input.sees("if")) parsed = ifStatement(input);
  else if (input.sees("_") || (input.sees("name") && input.sees(":", 1))) parsed = declaration(input);
  else parsed = callOrAssignment(input);
  input.ascend();
  return parsed;
}

/** while = "while" expression statement */
function whileStatement(input: Cursor): Stmt {
  const start = input.next().span;
  return { kind: "while", condition: condition(input), body: statement(input), span: input.spanFrom(start) };
}

/** if = "if" expression statement [[";"] "else" statement] */
function ifStatement(input: Cursor): Stmt {
  const start = input.next().span;
  const test = condition(input);
  const yes = statement(input);
  if (input.sees("else", 1)) input.accept(";");
  const no = input.accept("else") ? statement(input) : null;
  return { kind: "if", condition: test, yes, no, span: input.spanFrom(start) };
}

function condition(input: Cursor): Expr {
  const test = expression(input);
  if (input.sees("=") || input.sees(":")) input.expected("a statement");
  return test;
}

/** declaration = sized | (binding | "_") ("," (binding | "_"))* "=" expression */
function declaration(input: Cursor): Stmt {
  const start = input.peek().span;
  const targets: (Binding | Discard)[] = [];
  if (input.sees("_")) targets.push(target(input));
  else {
    const declared = sized(input, expression);
    if (declared.sizes.length > 0 || !(input.sees("=") || input.sees(","))) return declared;
    targets.push(declared.binding);
  }
  while (input.accept(",")) targets.push(target(input));
  input.expect("=", undefined, "to declare several variables, give each a statement of its own");
  return { kind: "initialize", targets, value: expression(input), span: input.spanFrom(start) };
}

function target(input: Cursor): Binding | Discard {
  return input.sees("_") ? { kind: "discard", span: input.next().span } : binding(input);
}

/** assignment = (name | (name | call | string) ("[" expression "]")+) "=" expression */
function callOrAssignment(input: Cursor): Stmt {
  if (!input.sees("name") && !input.sees("string")) {
    const hint = input.sees("return") ? "`return` ends a block, so it needs braces here: `{ return … }`" : undefined;
    input.expected("a statement", hint);
  }
  const start = input.peek().span;
  const left = indexes(input, start, primary(input));
  if (left.kind === "call") return left;
  if (left.kind !== "name" && left.kind !== "index") return input.expected("`[`", "a string is not a statement");
  input.expect("=", left.kind === "name" ? `\`=\`, \`:\` or \`(\` after \`${left.name}\`` : "`=`");
  return { kind: "assign", target: left, value: expression(input), span: input.spanFrom(start) };
}

/** binding = name ":" type */
export function binding(input: Cursor): Binding {
  return sized(input, null).binding;
}

/** sized = name ":" ("int" | "bool") ("[" size "]")* ("[" "]")* */
export function sized(input: Cursor, size: SizeRule | null): Declare {
  const name = input.expect("name", "a name");
  input.expect(":", undefined, `a name is declared with its type, as in \`${name.text}: int\``);
  const sizes: Expr[] = [];
  const declared = type(input, size, sizes);
  if (sizes.length > 0 && input.sees("=")) {
    input.expected("the end of the declaration", "an array takes a size or a value, not both: drop the size");
  }
  const span = input.spanFrom(name.span);
  return { kind: "declare", binding: { kind: "binding", name: name.text, type: declared, span }, sizes, span };
}

/** type = ("int" | "bool") ("[" "]")*. Given a rule for sizes, the leading brackets may hold some. */
export function type(input: Cursor, size: SizeRule | null = null, sizes: Expr[] = []): Type {
  if (!input.sees("int") && !input.sees("bool")) {
    input.expected("a type", "the types are int, bool and arrays; class types are Xi++, which is not supported");
  }
  let parsed = input.next().kind === "int" ? INT : BOOL;
  for (let rank = 0; input.accept("["); rank++) {
    if (rank === MAX_DEPTH) input.tooDeep(input.peek().span);
    if (!input.sees("]")) {
      if (!size) input.expected("`]`", "only a variable declared on its own takes a size");
      if (sizes.length < rank) input.expected("`]`", "sizes come before the empty brackets: `int[n][]`");
      sizes.push(size(input));
    }
    input.expect("]");
    parsed = arrayOf(parsed);
  }
  return parsed;
}
