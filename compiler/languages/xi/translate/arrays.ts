// The trees for arrays. An array is the address of its first cell, and every cell is one word.
import type { Span } from "../../../core/source.ts";
import type { AliasClass } from "../../../ir/ir.ts";
import { COPY } from "../../../ir/library.ts";
import { WORD_BYTES } from "../../../ir/module.ts";
import { constant, isConstant, type Operand, type Value } from "../../../ir/operand.ts";
import { INT, isReference, type Type } from "../../../ir/source-type.ts";
import { binary, type Expr, type Mem, type Stmt } from "../../../tree/tree.ts";
import type { FunctionContext } from "./context.ts";

/** The alias class of an array type's cells. `{}` has none, so any class will do for it. */
export function cellsOf(array: Type): AliasClass {
  const element = array.kind === "array" ? array.element : INT;
  return isReference(element) ? "array" : element.kind === "bool" ? "bool" : "int";
}

function bytesOf(cells: Expr): Expr {
  return cells.kind === "const"
    ? constant(cells.value * BigInt(WORD_BYTES))
    : binary("mul", cells, constant(WORD_BYTES));
}

function addressOf(array: Operand, index: Operand): Expr {
  return isConstant(index, 0n) ? array : binary("add", array, bytesOf(index));
}

export function cell(array: Operand, index: Operand, alias: AliasClass, guard: Value | null = null): Mem {
  return { kind: "mem", address: addressOf(array, index), alias, guard };
}

/** Appends to `before` a check that the pointer is not null, and gives its guard. */
export function nullCheck(cx: FunctionContext, pointer: Operand, before: Stmt[], span: Span): Value {
  const guard = cx.names.temporary("g");
  before.push({ kind: "checknull", guard, pointer, span });
  return guard;
}

/** Appends a null check to `before`, in a dialect whose arrays need one. */
export function lengthOf(cx: FunctionContext, array: Operand, before: Stmt[], span: Span): Expr {
  return {
    kind: "length",
    array,
    guard: cx.module.dialect.nullArrays ? nullCheck(cx, array, before, span) : undefined,
  };
}

/** Appends the checks to `before`, and gives the guard of the cell. */
export function boundsCheck(cx: FunctionContext, array: Operand, index: Operand, before: Stmt[], span: Span): Value {
  const length = lengthOf(cx, array, before, span);
  const guard = cx.names.temporary("g");
  before.push(cx.module.unsafe ? { kind: "assume", guard, span } : { kind: "check", guard, index, length, span });
  return guard;
}

/** Copies `count` cells from address `from` to address `to`. */
export function copyCells(cx: FunctionContext, to: Expr, from: Operand, count: Operand, span: Span): Stmt {
  return { kind: "callstmt", results: [], callee: cx.module.extern(COPY), args: [to, from, bytesOf(count)], span };
}

/** `left + right` on arrays. */
export function concatenation(cx: FunctionContext, left: Operand, right: Operand, type: Type, span: Span): Expr {
  const [leftLength, rightLength, joined] = [cx.names.temporary(), cx.names.temporary(), cx.names.temporary()];
  const checks: Stmt[] = [];
  const lengths = [left, right].map((array) => lengthOf(cx, array, checks, span));
  const body: Stmt[] = [
    ...checks,
    { kind: "move", target: leftLength, value: lengths[0], span },
    { kind: "move", target: rightLength, value: lengths[1], span },
    { kind: "newarray", target: joined, size: binary("add", leftLength, rightLength), cells: cellsOf(type), span },
    copyCells(cx, joined, left, leftLength, span),
    copyCells(cx, addressOf(joined, leftLength), right, rightLength, span),
  ];
  return { kind: "eseq", first: { kind: "seq", body, span }, value: joined };
}

/** A loop that stores a fresh evaluation of `row` in each cell of `array`. */
export function fillRows(cx: FunctionContext, array: Value, size: Operand, row: () => Expr, span: Span): Stmt[] {
  const [test, body, done] = cx.labels("fill", "row", "filled");
  const index = cx.names.temporary();
  return [
    { kind: "move", target: index, value: constant(0), span },
    { kind: "label", label: test, span },
    { kind: "cjump", condition: binary("lt", index, size), yes: body, no: done, span },
    { kind: "label", label: body, span },
    { kind: "move", target: cell(array, index, "array"), value: row(), span },
    { kind: "move", target: index, value: binary("add", index, constant(1)), span },
    { kind: "jump", label: test, span },
    { kind: "label", label: done, span },
  ];
}
