// Xi expressions as trees: for their value, or as jumps on their truth.

import type { Span } from "../../../core/source.ts";
import { EMPTY_ARRAY } from "../../../ir/module.ts";
import { type Constant, constant, type Operand, type SymbolRef, symbol, type Value } from "../../../ir/operand.ts";
import type { BinaryOp } from "../../../ir/operators.ts";
import type { Type } from "../../../ir/source-type.ts";
import { binary, type Expr, isLeaf, type Mem, type Stmt, sequence } from "../../../tree/tree.ts";
import type * as ast from "../syntax/ast.ts";
import { boundsCheck, cell, cellsOf, concatenation, copyCells } from "./arrays.ts";
import type { FunctionContext, ModuleContext } from "./context.ts";

const OPERATORS: Readonly<Record<Exclude<ast.BinaryOperator, "&" | "|">, BinaryOp>> = {
  "+": "add",
  "-": "sub",
  "*": "mul",
  "*>>": "mulh",
  "/": "div",
  "%": "rem",
  "<": "lt",
  "<=": "le",
  ">": "gt",
  ">=": "ge",
  "==": "eq",
  "!=": "ne",
};

export function translateExpression(cx: FunctionContext, expr: ast.Expr): Expr {
  switch (expr.kind) {
    case "int":
    case "char":
    case "bool":
      return constant(BigInt(expr.value));
    case "name":
      return variable(cx, expr.name);
    case "string":
      return stringLiteral(cx, expr.codePoints, expr.span);
    case "array":
      return arrayLiteral(cx, expr.elements, cx.module.typeOf(expr), expr.span);
    case "length":
      return { kind: "length", array: translateExpression(cx, expr.array) };
    case "call":
      return {
        kind: "call",
        callee: cx.module.callee(expr.name),
        args: expr.args.map((arg) => translateExpression(cx, arg)),
      };
    case "index": {
      const steps: Stmt[] = [];
      const value = checkedCell(cx, expr, steps);
      return after(steps, value, expr.span);
    }
    case "unary":
      if (expr.operator === "!") return binary("eq", translateExpression(cx, expr.operand), constant(0));
      return literalValue(expr) ?? binary("sub", constant(0), translateExpression(cx, expr.operand));
    case "binary": {
      if (expr.operator === "&" || expr.operator === "|") return truthValue(cx, expr);
      const type = cx.module.typeOf(expr);
      if (type.kind !== "array") {
        return binary(
          OPERATORS[expr.operator],
          translateExpression(cx, expr.left),
          translateExpression(cx, expr.right),
        );
      }
      const steps: Stmt[] = [];
      const [left, right] = [operand(cx, expr.left, steps), operand(cx, expr.right, steps)];
      return after(steps, concatenation(cx, left, right, type, expr.span), expr.span);
    }
  }
}

/** Jumps to `yes` or `no`, without ever making a 0 or 1 for `&`, `|` and `!`. */
export function condition(cx: FunctionContext, expr: ast.Expr, yes: string, no: string): Stmt {
  const { span } = expr;
  if (expr.kind === "bool") return { kind: "jump", label: expr.value ? yes : no, span };
  if (expr.kind === "unary") return condition(cx, expr.operand, no, yes);
  if (expr.kind !== "binary" || (expr.operator !== "&" && expr.operator !== "|")) {
    return { kind: "cjump", condition: translateExpression(cx, expr), yes, no, span };
  }
  const [label] = cx.labels(expr.operator === "&" ? "and" : "or");
  const left = expr.operator === "&" ? condition(cx, expr.left, label, no) : condition(cx, expr.left, yes, label);
  return { kind: "seq", body: [left, { kind: "label", label, span }, condition(cx, expr.right, yes, no)], span };
}

export function variable(cx: FunctionContext, name: string): Value | Mem {
  return cx.local(name) ?? { kind: "mem", address: symbol(name), alias: "global", guard: null };
}

/** The cell `a[i]`. Appends to `steps` the evaluation of `a` and `i`, and the bounds check. */
export function checkedCell(cx: FunctionContext, expr: ast.Index, steps: Stmt[]): Mem {
  const array = operand(cx, expr.array, steps);
  const index = operand(cx, expr.index, steps);
  const guard = cx.names.temporary("g");
  steps.push(boundsCheck(cx, guard, array, index, expr.span));
  return cell(array, index, cellsOf(cx.module.typeOf(expr.array)), guard);
}

/**
 * A value that can be mentioned several times. Appends its evaluation to `steps`.
 * A local needs no copy, because no Xi expression assigns to one.
 */
export function operand(cx: FunctionContext, expr: ast.Expr, steps: Stmt[]): Operand {
  let value = translateExpression(cx, expr);
  for (; value.kind === "eseq"; value = value.value) steps.push(value.first);
  if (isLeaf(value)) return value;
  const target = cx.names.temporary();
  steps.push({ kind: "move", target, value, span: expr.span });
  return target;
}

export function literalValue(expr: ast.Expr): Constant | null {
  if (expr.kind === "int" || expr.kind === "char" || expr.kind === "bool") return constant(BigInt(expr.value));
  if (expr.kind !== "unary" || expr.operator !== "-") return null;
  return expr.operand.kind === "int" || expr.operand.kind === "char" ? constant(-BigInt(expr.operand.value)) : null;
}

export function defaultValue(module: ModuleContext, type: Type): Constant | SymbolRef {
  if (type.kind !== "array") return constant(0);
  module.usesEmptyArray = true;
  return symbol(EMPTY_ARRAY.name);
}

export function after(body: readonly Stmt[], value: Expr, span: Span): Expr {
  if (body.length === 0) return value;
  return { kind: "eseq", first: sequence(body, span), value };
}

function truthValue(cx: FunctionContext, expr: ast.Expr): Expr {
  const { span } = expr;
  const [yes, done] = cx.labels("true", "known");
  const target = cx.names.temporary();
  const body: Stmt[] = [
    { kind: "move", target, value: constant(0), span },
    condition(cx, expr, yes, done),
    { kind: "label", label: yes, span },
    { kind: "move", target, value: constant(1), span },
    { kind: "label", label: done, span },
  ];
  return after(body, target, span);
}

function stringLiteral(cx: FunctionContext, codePoints: readonly number[], span: Span): Expr {
  const target = cx.names.temporary();
  const size = constant(codePoints.length);
  const body: Stmt[] = [{ kind: "newarray", target, size, cells: "int", span }];
  if (codePoints.length > 0) body.push(copyCells(cx, target, constant(0), cx.module.text(codePoints), size, span));
  return after(body, target, span);
}

function arrayLiteral(cx: FunctionContext, elements: readonly ast.Expr[], type: Type, span: Span): Expr {
  const target = cx.names.temporary();
  const cells = cellsOf(type);
  const body: Stmt[] = [{ kind: "newarray", target, size: constant(elements.length), cells, span }];
  for (const [index, element] of elements.entries()) {
    const value = translateExpression(cx, element);
    body.push({ kind: "move", target: cell(target, constant(index), cells), value, span: element.span });
  }
  return after(body, target, span);
}
