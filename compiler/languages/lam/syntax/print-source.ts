// The source language as text, which the parser reads back.
import type { CodeLine } from "../../../core/listing.ts";
import { OPERATORS } from "../../../ir/operators.ts";
import { linesOf, onOneLine, type Piece } from "../pretty-print.ts";
import type { Expr, Variable } from "./ast.ts";

const EXCERPT_WIDTH = 36;

export function printSource(program: Expr): CodeLine[] {
  return linesOf(onNewLine(program, 0));
}

export function excerptOf(expr: Expr): string {
  return onOneLine(piecesOf(expr, 0), EXCERPT_WIDTH);
}

function onNewLine(expr: Expr, depth: number): Piece[] {
  return [{ depth, node: expr }, () => piecesOf(expr, depth)];
}

/** What takes several lines starts on its own. */
function indented(expr: Expr, depth: number): Piece[] {
  const isTall = expr.kind === "let" || expr.kind === "letrec" || expr.kind === "if";
  return isTall ? onNewLine(expr, depth + 1) : [" ", () => piecesOf(expr, depth)];
}

/** In parentheses, unless it is a single word or of a kind that is safe `bare`. */
function operand(expr: Expr, depth: number, ...bare: Expr["kind"][]): Piece {
  const isWord = expr.kind === "number" ? expr.value >= 0n : expr.kind === "use" || expr.kind === "tuple";
  return () => (isWord || bare.includes(expr.kind) ? piecesOf(expr, depth) : ["(", ...piecesOf(expr, depth + 1), ")"]);
}

function definition(keyword: string, { name }: Variable, value: Expr, depth: number): Piece[] {
  return [`${keyword} ${name} =`, ...indented(value, depth)];
}

function piecesOf(expr: Expr, depth: number): Piece[] {
  switch (expr.kind) {
    case "number":
      return [String(expr.value)];
    case "use":
      return [expr.variable.name];
    case "function":
      return [`λ${expr.param.name}.`, ...indented(expr.body, depth)];
    case "apply":
      return [operand(expr.callee, depth, "apply"), " ", operand(expr.arg, depth)];
    case "tuple":
      return ["(", ...expr.fields.flatMap((field, k) => [k > 0 ? ", " : "", () => piecesOf(field, depth + 1)]), ")"];
    case "project":
      return [`#${expr.index} `, operand(expr.tuple, depth)];
    case "arithmetic": {
      const [left, right] = [expr.left, expr.right].map((side) => operand(side, depth, "apply", "project"));
      return [left, ` ${OPERATORS[expr.op].sign} `, right];
    }
    case "if":
      return [
        "if ",
        operand(expr.condition, depth, "arithmetic", "apply", "project"),
        ...[{ depth, node: expr.yes }, "then", ...indented(expr.yes, depth)],
        ...[{ depth, node: expr.no }, "else", ...indented(expr.no, depth)],
      ];
    case "let":
      return [...definition("let", expr.variable, expr.value, depth), " in", ...onNewLine(expr.body, depth)];
    case "letrec": {
      const definitions = expr.definitions.flatMap(({ variable, value }, k) =>
        k === 0
          ? definition("let rec", variable, value, depth)
          : [{ depth, node: value }, ...definition("and", variable, value, depth)],
      );
      return [...definitions, " in", ...onNewLine(expr.body, depth)];
    }
  }
}
