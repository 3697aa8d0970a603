/** Expressions: recursive descent, with Dijkstra's shunting yard for the binary operators. */

import type { Span } from "../../../core/source.ts";
import type { BinaryOperator, CallExpr, Expr } from "./ast.ts";
import type { Cursor } from "./cursor.ts";
import { INT_RANGE_HINT, type Token, type TokenKind, TWO_TO_THE_63 } from "./token.ts";

const LOOSEST_FIRST: readonly (readonly BinaryOperator[])[] = [
  ["|"],
  ["&"],
  ["==", "!="],
  ["<", "<=", ">", ">="],
  ["+", "-"],
  ["*", "*>>", "/", "%"],
];

const OPERATORS: ReadonlyMap<TokenKind, { operator: BinaryOperator; precedence: number }> = new Map(
  LOOSEST_FIRST.flatMap((level, index) => level.map((operator) => [operator, { operator, precedence: index + 1 }])),
);

/** Tighter is higher, and 0 is for a token that is no operator. */
export function precedenceOf(kind: TokenKind): number {
  return OPERATORS.get(kind)?.precedence ?? 0;
}

/** A left operand and its operator, waiting for the right operand to end. */
interface Pending {
  readonly start: Span;
  readonly left: Expr;
  readonly operator: BinaryOperator;
  readonly operatorSpan: Span;
  readonly precedence: number;
}

export function expression(input: Cursor): Expr {
  input.enter("expression = operand (operator operand)*", 0);
  input.descend();
  const pending: Pending[] = [];
  for (;;) {
    let start = input.peek().span;
    let operand = unary(input);
    const next = OPERATORS.get(input.peek().kind);
    // Operators group to the left, so one that waits is finished by any that binds no tighter.
    for (let top = pending.at(-1); top && top.precedence >= (next?.precedence ?? 0); top = pending.at(-1)) {
      pending.pop();
      start = top.start;
      const { operator, operatorSpan, left } = top;
      operand = input.built({
        kind: "binary",
        operator,
        operatorSpan,
        left,
        right: operand,
        span: input.spanFrom(start),
      });
    }
    if (!next) {
      input.ascend();
      input.leave();
      return operand;
    }
    const { operator, precedence } = next;
    pending.push({ start, left: operand, operator, precedence, operatorSpan: input.next().span });
    input.waits(pending[pending.length - 1]);
  }
}

/** operand = ("-" | "!")* primary postfixes */
function unary(input: Cursor): Expr {
  const prefixes: Token[] = [];
  while (input.sees("-") || input.sees("!")) prefixes.push(input.next());
  const start = input.peek().span;
  let operand = postfixes(input, start, primary(input, prefixes.at(-1)?.kind === "-"));
  for (let prefix = prefixes.pop(); prefix; prefix = prefixes.pop()) {
    const operator = prefix.kind === "-" ? "-" : "!";
    operand = input.built({ kind: "unary", operator, operand, span: input.spanFrom(prefix.span) });
  }
  return operand;
}

/** postfixes = ("[" expression "]" | "." name | "." call)* */
export function postfixes(input: Cursor, start: Span, base: Expr): Expr {
  for (let left = base; ; ) {
    if (input.sees("[")) {
      input.enter('index = operand "[" expression "]"', 1, start);
      input.next();
      const index = expression(input);
      input.expect("]");
      left = input.finish({ kind: "index", array: left, index, span: input.spanFrom(start) });
    } else if (!input.accept(".")) return left;
    else if (input.dialect.namedTypes === "class" && input.sees("name") && input.sees("(", 1)) {
      left = call(input, start, left);
    } else {
      const hint = input.sees("length") ? "an array's length is `length(a)`" : undefined;
      const { text, span } = input.expect("name", "the name of a field", hint);
      left = input.built({ kind: "select", object: left, name: text, nameSpan: span, span: input.spanFrom(start) });
    }
  }
}

/** primary = literal | name | call | "length" parenthesized | parenthesized | array | "this" | "new" name */
export function primary(input: Cursor, isNegated = false): Expr {
  const { kind, text, span } = input.peek();
  switch (kind) {
    case "name":
      return input.sees("(", 1) ? call(input, span, null) : input.built({ kind, name: text, span: input.next().span });
    case "this":
      return input.built({ kind, span: input.next().span });
    case "new": {
      input.next();
      const name = input.expect("name", "the name of a class", "a new array is declared as `a: int[n]`").text;
      if (input.sees("(")) input.expected("`.`", `there are no constructors: write \`new ${name}.init(…)\``);
      return input.built({ kind, type: { kind: "class", name }, span: input.spanFrom(span) });
    }
    case "length":
      input.next();
      return input.built({ kind, array: parenthesized(input, 0), span: input.spanFrom(span) });
    case "(":
      return parenthesized(input, 1);
    case "{":
      return array(input);
    default:
      return input.built(literal(input, isNegated));
  }
}

/** literal = integer | character | string | "true" | "false" | "null" */
export function literal(input: Cursor, isNegated: boolean): Expr {
  const token = input.peek();
  switch (token.kind) {
    case "integer":
      if (token.value === TWO_TO_THE_63 && (!isNegated || input.sees("[", 1))) {
        input.fail(token.span, "this integer is too large", INT_RANGE_HINT, "lexical");
      }
      // 2^63 wraps to the least int, which its minus leaves as it is.
      return { kind: "int", value: BigInt.asIntN(64, token.value), span: input.next().span };
    case "character":
      return { kind: "char", value: token.value, span: input.next().span };
    case "string":
      return { kind: "string", codePoints: token.value, span: input.next().span };
    case "true":
    case "false":
      return { kind: "bool", value: token.kind === "true", span: input.next().span };
    case "null":
      return { kind: "null", span: input.next().span };
    default:
      return input.expected("an expression");
  }
}

function parenthesized(input: Cursor, ahead: number): Expr {
  input.enter('parentheses = "(" expression ")"', ahead);
  input.expect("(");
  const inner = expression(input);
  input.expect(")");
  input.leave();
  return inner;
}

function call(input: Cursor, start: Span, receiver: Expr | null): CallExpr {
  input.enter('call = name "(" [expression ("," expression)*] ")"', 2, start);
  const name = input.next();
  input.expect("(");
  const args = input.sees(")") ? [] : input.commaSeparated(expression);
  if (!input.accept(")")) {
    const isHeader = input.sees(":") && args.length === 1;
    input.expected("`,` or `)`", isHeader ? "functions do not nest: is a `}` missing above?" : undefined);
  }
  return input.finish({
    kind: "call",
    receiver,
    name: name.text,
    nameSpan: name.span,
    args,
    span: input.spanFrom(start),
  });
}

function array(input: Cursor): Expr {
  input.enter('array = "{" [expression ("," expression)* [","]] "}"', 1);
  const start = input.next().span;
  const elements: Expr[] = [];
  while (!input.sees("}")) {
    elements.push(expression(input));
    if (!input.accept(",")) break;
  }
  input.expect("}", "`,` or `}`");
  return input.finish({ kind: "array", elements, span: input.spanFrom(start) });
}
