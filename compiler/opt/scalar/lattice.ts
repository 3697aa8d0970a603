import { isBinary } from "../../ir/effects.ts";
import type { BodyInstr } from "../../ir/ir.ts";
import { type Constant, constant, type Operand, type SymbolRef, sameOperand } from "../../ir/operand.ts";
import { type BinaryOp, foldOperands } from "../../ir/operators.ts";

/** A value only moves down: from ⊤ (no evidence yet) to a constant or an array of known length, then to ⊥ (varies). */
export type LatticeValue =
  | { readonly kind: "top" }
  | Constant
  | SymbolRef
  | { readonly kind: "array"; readonly length: bigint }
  | { readonly kind: "bottom" };

export const TOP: LatticeValue = { kind: "top" };
export const BOTTOM: LatticeValue = { kind: "bottom" };

export function isLiteral(cell: LatticeValue): cell is Constant | SymbolRef {
  return cell.kind === "const" || cell.kind === "symbol";
}

/** Returns `a` itself unless the result is lower, so a change shows as another object. */
export function meet(a: LatticeValue, b: LatticeValue): LatticeValue {
  if (a === TOP) return b;
  if (b === TOP) return a;
  if (a.kind === "array" && b.kind === "array") return a.length === b.length ? a : BOTTOM;
  return isLiteral(a) && isLiteral(b) && sameOperand(a, b) ? a : BOTTOM;
}

/** Constant only if the instruction cannot trap, so that it may then be deleted. A check that passes gives 0. */
export function evaluateInLattice(instr: BodyInstr, cellOf: (operand: Operand) => LatticeValue): LatticeValue {
  if (instr.op === "call" || instr.op === "load" || instr.op === "store" || instr.op === "assume") return BOTTOM;
  const first = cellOf(instr.args[0]);
  if (first === TOP || instr.op === "copy") return first;
  if (isBinary(instr)) return evaluateBinary(instr.op, first, cellOf(instr.args[1]));
  switch (instr.op) {
    case "select":
      if (first.kind === "const") return cellOf(instr.args[first.value === 0n ? 2 : 1]);
      return meet(cellOf(instr.args[1]), cellOf(instr.args[2]));
    case "newarray":
      return first.kind === "const" ? { kind: "array", length: first.value } : BOTTOM;
    case "newobject":
      return BOTTOM;
    case "checknull":
      return first.kind === "array" || first.kind === "symbol" ? constant(0) : BOTTOM;
    case "length":
      return first.kind === "array" ? constant(first.length) : BOTTOM;
    case "checksize":
      return first.kind === "const" && first.value >= 0n ? constant(0) : BOTTOM;
    case "check": {
      const length = cellOf(instr.args[1]);
      if (length === TOP) return TOP;
      const passes =
        first.kind === "const" && length.kind === "const" && first.value >= 0n && first.value < length.value;
      return passes ? constant(0) : BOTTOM;
    }
  }
}

export function evaluateBinary(op: BinaryOp, left: LatticeValue, right: LatticeValue): LatticeValue {
  if (left === TOP || right === TOP) return TOP;
  if (left.kind === "const" && right.kind === "const") return foldOperands(op, left, right) ?? BOTTOM;
  const hasZero = (left.kind === "const" && left.value === 0n) || (right.kind === "const" && right.value === 0n);
  return hasZero && (op === "mul" || op === "and") ? constant(0) : BOTTOM;
}
