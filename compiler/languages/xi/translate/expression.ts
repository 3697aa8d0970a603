// Xi expressions as trees: for their value, or as conditional jumps.
import { present } from "../../../core/invariant.ts";
import type { Span } from "../../../core/source.ts";
import { LIBRARY } from "../../../ir/library.ts";
import { type Constant, constant, type Operand, symbol, type Value } from "../../../ir/operand.ts";
import { OPS_BY_SIGN } from "../../../ir/operators.ts";
import { showType, type Type } from "../../../ir/source-type.ts";
import { binary, type Expr, eseq, isLeaf, type Mem, type Stmt } from "../../../tree/tree.ts";
import type * as ast from "../syntax/ast.ts";
import type { Method } from "../types/declared-types.ts";
import { boundsCheck, cell, cellsOf, concatenation, copyCells, lengthOf, nullCheck } from "./arrays.ts";
import type { FunctionContext } from "./context.ts";
import { dispatch, fieldCell, fieldValue, newObject, newRecord } from "./objects.ts";

type Call = Expr & { readonly kind: "call" };

export function translateExpression(cx: FunctionContext, expr: ast.Expr): Expr {
  return noted(cx, expr, valueTree(cx, expr));
}

/** The deepest recursions call this themselves, which saves a stack frame at each level. */
function noted(cx: FunctionContext, expr: ast.Expr, tree: Expr): Expr {
  cx.log?.push({ kind: "value", node: expr, tree });
  return tree;
}

function valueTree(cx: FunctionContext, expr: ast.Expr): Expr {
  switch (expr.kind) {
    case "int":
    case "char":
    case "bool":
      return constant(BigInt(expr.value));
    case "null":
      return constant(0);
    case "this":
      return variable(cx, "this");
    case "new":
      return newObject(cx, expr.type.name, expr.span);
    case "name":
    case "select":
    case "index":
      return read(cx, expr);
    case "string":
      return stringLiteral(cx, expr.codePoints, expr.span);
    case "array":
      return arrayLiteral(cx, expr.elements, cx.module.typeOf(expr), expr.span);
    case "length":
      if (cx.module.dialect.nullArrays) return checkedLength(cx, expr.array, expr.span);
      return { kind: "length", array: translateExpression(cx, expr.array) };
    case "call":
      return callValue(cx, expr);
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
  const trees: Expr[] = [];
  for (const expr of exprs) trees.push(noted(cx, expr, valueTree(cx, expr)));
  return trees;
}

/** Jumps to `yes` or `no`, without ever making a 0 or 1 for `&`, `|` and `!`. */
export function condition(cx: FunctionContext, expr: ast.Expr, yes: string, no: string): Stmt {
  const tree = jumpTree(cx, expr, yes, no);
  cx.log?.push({ kind: "condition", node: expr, tree, yes, no });
  return tree;
}

function jumpTree(cx: FunctionContext, expr: ast.Expr, yes: string, no: string): Stmt {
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

/** The variable, cell or field that a target names. Appends to `before` the evaluation of its parts, and its checks. */
export function translateAssignable(cx: FunctionContext, target: ast.Assignable, before: Stmt[]): Value | Mem {
  if (target.kind === "index") {
    const array = operand(cx, target.array, before);
    const index = operand(cx, target.index, before);
    return cell(
      array,
      index,
      cellsOf(cx.module.typeOf(target.array)),
      boundsCheck(cx, array, index, before, target.span),
    );
  }
  const field = cx.module.checked.referents.get(target);
  if (field?.kind !== "field") return variable(cx, target.name);
  const object = target.kind === "select" ? operand(cx, target.object, before) : receiverOf(cx);
  return fieldCell(object, field, nullCheck(cx, object, before, target.span));
}

function read(cx: FunctionContext, target: ast.Assignable): Expr {
  const before: Stmt[] = [];
  const value = translateAssignable(cx, target, before);
  const field = cx.module.checked.referents.get(target);
  return eseq(before, field?.kind === "field" ? fieldValue(cx, field, value, before, target.span) : value, target.span);
}

function receiverOf(cx: FunctionContext): Value {
  return present(cx.local("this"), "receiver");
}

function checkedLength(cx: FunctionContext, array: ast.Expr, span: Span): Expr {
  const before: Stmt[] = [];
  return eseq(before, lengthOf(cx, operand(cx, array, before), before, span), span);
}

function callValue(cx: FunctionContext, expr: ast.CallExpr): Expr {
  const record = cx.module.checked.referents.get(expr);
  if (record?.kind === "record") return newRecord(cx, record, translateAll(cx, expr.args), expr.span);
  const before: Stmt[] = [];
  return eseq(before, call(cx, expr, before), expr.span);
}

/** Of a function or a method. Appends to `before` what must precede it. */
export function call(cx: FunctionContext, expr: ast.CallExpr, before: Stmt[]): Call {
  const method = cx.module.checked.referents.get(expr);
  if (method?.kind === "method") return methodCall(cx, expr, method, before);
  const callee = cx.module.callee(expr.name);
  // The library knows nothing of null, so its callers check.
  const library = cx.module.dialect.nullArrays && LIBRARY.get(cx.module.externs.get(expr.name)?.linkName ?? "");
  if (!library) return { kind: "call", callee, args: translateAll(cx, expr.args) };
  const args = expr.args.map((arg) => operand(cx, arg, before));
  for (const position of library.reads) nullCheck(cx, args[position], before, expr.span);
  return { kind: "call", callee, args };
}

function methodCall(cx: FunctionContext, expr: ast.CallExpr, method: Method, before: Stmt[]): Call {
  const receiver = expr.receiver ? operand(cx, expr.receiver, before) : receiverOf(cx);
  const type = expr.receiver ? cx.module.typeOf(expr.receiver) : present(receiverOf(cx).type, "class of this");
  const callee = dispatch(receiver, method, nullCheck(cx, receiver, before, expr.span));
  const args = translateAll(cx, expr.args);
  return { kind: "call", callee, args: [receiver, ...args], method: `${showType(type)}.${expr.name}` };
}

/**
 * A value that can be mentioned several times. Appends its evaluation to `before`.
 * A local needs no copy, because no expression assigns to one.
 */
export function operand(cx: FunctionContext, expr: ast.Expr, before: Stmt[]): Operand {
  let value = noted(cx, expr, valueTree(cx, expr));
  for (; value.kind === "eseq"; value = value.value) before.push(value.first);
  if (isLeaf(value)) return value;
  const target = cx.names.temporary();
  before.push({ kind: "move", target, value, span: expr.span });
  return target;
}

export function literalValue(expr: ast.Expr): Constant | null {
  if (expr.kind === "null") return constant(0);
  if (expr.kind === "int" || expr.kind === "char" || expr.kind === "bool") return constant(BigInt(expr.value));
  if (expr.kind !== "unary" || expr.operator !== "-") return null;
  return expr.operand.kind === "int" || expr.operand.kind === "char" ? constant(-BigInt(expr.operand.value)) : null;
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
