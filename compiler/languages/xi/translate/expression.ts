// Xi expressions as trees: for their value, or as conditional jumps.
import { present } from "../../../core/invariant.ts";
import type { Span } from "../../../core/source.ts";
import { EMPTY_ARRAY } from "../../../ir/module.ts";
import { type Constant, constant, type Operand, type SymbolRef, symbol, type Value } from "../../../ir/operand.ts";
import { OPS_BY_SIGN } from "../../../ir/operators.ts";
import type { Type } from "../../../ir/source-type.ts";
import { binary, type Expr, isLeaf, type Mem, type Stmt, sequence } from "../../../tree/tree.ts";
import type * as ast from "../syntax/ast.ts";
import { boundsCheck, cell, cellsOf, concatenation, copyCells } from "./arrays.ts";
import type { FunctionContext, ModuleContext } from "./context.ts";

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
      return { kind: "call", callee: cx.module.callee(expr.name), args: translateAll(cx, expr.args) };
    case "index": {
      const before: Stmt[] = [];
      const value = checkedCell(cx, expr, before);
      return eseq(before, value, expr.span);
    }
    case "unary":
      if (expr.operator === "!") return binary("eq", translateExpression(cx, expr.operand), constant(0));
      return literalValue(expr) ?? binary("sub", constant(0), translateExpression(cx, expr.operand));
    case "binary": {
      if (expr.operator === "&" || expr.operator === "|") return truthValue(cx, expr);
      const type = cx.module.typeOf(expr);
      if (type.kind !== "array") {
        // The IR writes its operators as Xi does.
        const op = present(OPS_BY_SIGN.get(expr.operator), `operator ${expr.operator}`);
        return binary(op, translateExpression(cx, expr.left), translateExpression(cx, expr.right));
      }
      const before: Stmt[] = [];
      const [left, right] = [operand(cx, expr.left, before), operand(cx, expr.right, before)];
      return eseq(before, concatenation(cx, left, right, type, expr.span), expr.span);
    }
  }
}

export function translateAll(cx: FunctionContext, exprs: readonly ast.Expr[]): Expr[] {
  return exprs.map((expr) => translateExpression(cx, expr));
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

/** The cell `a[i]`. Appends to `before` the evaluation of `a` and `i`, and the bounds check. */
export function checkedCell(cx: FunctionContext, expr: ast.Index, before: Stmt[]): Mem {
  const array = operand(cx, expr.array, before);
  const index = operand(cx, expr.index, before);
  const guard = cx.names.temporary("g");
  before.push(boundsCheck(cx, guard, array, index, expr.span));
  return cell(array, index, cellsOf(cx.module.typeOf(expr.array)), guard);
}

/**
 * A value that can be mentioned several times. Appends its evaluation to `before`.
 * A local needs no copy, because no Xi expression assigns to one.
 */
export function operand(cx: FunctionContext, expr: ast.Expr, before: Stmt[]): Operand {
  let value = translateExpression(cx, expr);
  for (; value.kind === "eseq"; value = value.value) before.push(value.first);
  if (isLeaf(value)) return value;
  const target = cx.names.temporary();
  before.push({ kind: "move", target, value, span: expr.span });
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

export function eseq(body: readonly Stmt[], value: Expr, span: Span): Expr {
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
  return eseq(body, target, span);
}

function stringLiteral(cx: FunctionContext, codePoints: readonly number[], span: Span): Expr {
  const target = cx.names.temporary();
  const size = constant(codePoints.length);
  const body: Stmt[] = [{ kind: "newarray", target, size, cells: "int", span }];
  if (codePoints.length > 0) body.push(copyCells(cx, target, cx.module.text(codePoints), size, span));
  return eseq(body, target, span);
}

function arrayLiteral(cx: FunctionContext, elements: readonly ast.Expr[], type: Type, span: Span): Expr {
  const target = cx.names.temporary();
  const cells = cellsOf(type);
  const body: Stmt[] = [{ kind: "newarray", target, size: constant(elements.length), cells, span }];
  for (const [index, element] of elements.entries()) {
    const value = translateExpression(cx, element);
    body.push({ kind: "move", target: cell(target, constant(index), cells), value, span: element.span });
  }
  return eseq(body, target, span);
}
