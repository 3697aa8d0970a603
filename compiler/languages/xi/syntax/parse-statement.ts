/** Statements, by recursive descent. */
import type { Span } from "../../../core/source.ts";
import type { Assignable, BlockStmt, Destination, Expr, Stmt } from "./ast.ts";
import type { Cursor } from "./cursor.ts";
import { binding, group, seesGroup } from "./parse-binding.ts";
import { expression, postfixes, primary } from "./parse-expression.ts";

export function block(input: Cursor, ahead: number): BlockStmt {
  input.enter('block = "{" (statement [";"])* [return] "}"', ahead);
  const start = input.expect("{").span;
  const body = statements(input);
  input.expect("}", undefined, `the \`{\` on line ${start.line} is still open`);
  return input.finish({ kind: "block", body, span: input.spanFrom(start) });
}

export function statements(input: Cursor): Stmt[] {
  const body: Stmt[] = [];
  while (!input.sees("}") && !input.sees("end")) {
    body.push(input.sees("return") ? returnStatement(input) : statement(input));
    input.accept(";");
  }
  return body;
}

function returnStatement(input: Cursor): Stmt {
  input.enter('return = "return" [expression ("," expression)*]', 1);
  input.markOpening();
  const start = input.next().span;
  const values = input.sees("}") || input.sees(";") || input.sees("end") ? [] : input.commaSeparated(expression);
  const after = input.peek(input.sees(";") ? 1 : 0).kind;
  if (after !== "}" && after !== "end") {
    input.accept(";");
    input.expected("`}`", "`return` must be the last statement of its block");
  }
  return input.finish({ kind: "return", values, span: input.spanFrom(start) });
}

/** statement = block | while | if | "break" | group | call | assignment */
function statement(input: Cursor): Stmt {
  input.descend();
  input.markOpening();
  let parsed: Stmt;
  if (input.sees("{")) parsed = block(input, 1);
  else if (input.sees("while")) parsed = whileStatement(input);
  else if (input.sees("if")) parsed = ifStatement(input);
  else if (input.sees("break")) parsed = input.built({ kind: "break", span: input.next().span });
  else if (seesGroup(input)) parsed = declaration(input);
  else if (input.sees("_")) parsed = assignment(input, input.peek().span, [destination(input)]);
  else parsed = callOrAssignment(input);
  input.ascend();
  return parsed;
}

function whileStatement(input: Cursor): Stmt {
  input.enter('while = "while" expression statement', 1);
  const start = input.next().span;
  return input.finish({
    kind: "while",
    condition: condition(input),
    body: statement(input),
    span: input.spanFrom(start),
  });
}

function ifStatement(input: Cursor): Stmt {
  input.enter('if = "if" expression statement [[";"] "else" statement]', 1);
  const start = input.next().span;
  const test = condition(input);
  const yes = statement(input);
  if (input.sees("else", 1)) input.accept(";");
  const no = input.accept("else") ? statement(input) : null;
  return input.finish({ kind: "if", condition: test, yes, no, span: input.spanFrom(start) });
}

function condition(input: Cursor): Expr {
  const test = expression(input);
  if (input.sees("=") || input.sees(":")) input.expected("a statement");
  return test;
}

/** A group, unless it turns out to be the start of an assignment: `x: int = 1`, or in Rho `x, y: int = 1, 2`. */
function declaration(input: Cursor): Stmt {
  input.enter("declaration = binding | assignment", 2);
  const start = input.peek().span;
  const declarations = group(input, expression);
  const last = declarations[declarations.length - 1];
  if (last.sizes.length > 0 || !(input.sees("=") || input.sees(","))) {
    return input.finish(
      declarations.length === 1 ? last : { kind: "group", declarations, span: input.spanFrom(start) },
    );
  }
  if (declarations.length > 1 && !input.dialect.multipleAssignment) {
    input.expected("the end of the declaration", "names that share a type take no value: `x: int, y: int = f()`");
  }
  const names = declarations
    .slice(0, -1)
    .map(({ binding: { name, span } }): Assignable => ({ kind: "name", name, span }));
  input.leave();
  return assignment(input, start, [...names, last.binding]);
}

function callOrAssignment(input: Cursor): Stmt {
  input.enter("statement = call | assignment", 1);
  const start = input.peek().span;
  const left = callOrTarget(input, "a statement");
  if (left.kind !== "call" && !input.sees("=") && !(input.sees(",") && input.dialect.multipleAssignment)) {
    input.expected(left.kind === "name" ? `\`=\`, \`:\` or \`(\` after \`${left.name}\`` : "`=`");
  }
  input.leave();
  return left.kind === "call" ? left : assignment(input, start, [left]);
}

/** The first destinations have been read. Without multiple assignment, a target stands alone. */
function assignment(input: Cursor, start: Span, first: readonly Destination[]): Stmt {
  if (!input.dialect.multipleAssignment)
    input.enter('assignment = destination ("," destination)* "=" expression', 1, start);
  else input.enter('assignment = destination ("," destination)* "=" expression ("," expression)*', 1, start);
  const destinations = [...first];
  while (input.accept(",")) destinations.push(destination(input));
  const hint = input.dialect.groups ? "names of one type can share it: `x, y: int`" : undefined;
  input.expect("=", undefined, hint ?? "to declare several variables, give each a statement of its own");
  const values = input.dialect.multipleAssignment ? input.commaSeparated(expression) : [expression(input)];
  return input.finish({ kind: "assign", destinations, values, span: input.spanFrom(start) });
}

/** destination = "_" | binding | target */
function destination(input: Cursor): Destination {
  if (input.sees("_")) return input.built({ kind: "discard", span: input.next().span });
  if (!input.dialect.multipleAssignment || input.sees(":", 1)) return binding(input);
  const left = callOrTarget(input, "something to assign to");
  return left.kind === "call" ? input.expected("`[`", "a call cannot be assigned to") : left;
}

/** Either is a primary that starts with a word or a string, and its postfixes. */
function callOrTarget(input: Cursor, wanted: string): Assignable | (Expr & { kind: "call" }) {
  const { kind, span } = input.peek();
  const isWord = kind === "name" || kind === "this" || kind === "new" || (kind === "length" && input.sees("(", 1));
  if (!isWord && !(kind === "string" && input.dialect.stringTargets)) {
    input.expected(
      wanted,
      kind === "return" ? "`return` ends a block, so it needs braces here: `{ return … }`" : undefined,
    );
  }
  const left = postfixes(input, span, primary(input));
  if (left.kind === "call" || left.kind === "name" || left.kind === "index" || left.kind === "select") return left;
  if (left.kind === "string") return input.expected("`[`", "a string is not a statement");
  return input.expected(
    kind === "length" ? "`[`" : "`.`",
    `\`${kind}\` gives a value: it is no statement, and no variable`,
  );
}
