// What value numbering knows of algebra: the expressions that equal a constant or one of their own operands.
// None of these rules drops a trap.
import type { Expression } from "../../analysis/dataflow/expression-table.ts";
import { constant, isConstant, type Operand, sameOperand } from "../../ir/operand.ts";
import { type BinaryOp, foldOperands, isComparison, isOperator, OPERATORS } from "../../ir/operators.ts";

export interface Simplified {
  readonly rule: "copy" | "fold" | "identity" | "same-arguments";
  readonly to: Operand;
}

const ZERO = constant(0);

/** A φ's arguments that are `ignored` are taken to agree with the others. A check that is sure to pass gives 0. */
export function simplified({ op, args }: Expression, ignored = (_: Operand) => false): Simplified | null {
  const [first, second, third] = args;
  switch (op) {
    case "copy":
      return { rule: "copy", to: first };
    case "phi": {
      const to = args.find((arg) => !ignored(arg));
      return to && args.every((arg) => ignored(arg) || sameOperand(arg, to)) ? { rule: "same-arguments", to } : null;
    }
    case "select":
      if (first.kind === "const") return { rule: "identity", to: first.value === 0n ? third : second };
      return sameOperand(second, third) ? { rule: "identity", to: second } : null;
    case "check":
      if (first.kind !== "const" || second.kind !== "const") return null;
      return first.value >= 0n && first.value < second.value ? { rule: "fold", to: ZERO } : null;
    case "checksize":
      return first.kind === "const" && first.value >= 0n ? { rule: "fold", to: ZERO } : null;
    default:
      return isOperator(op) ? simplifiedBinary(op, first, second) : null;
  }
}

function simplifiedBinary(op: BinaryOp, left: Operand, right: Operand): Simplified | null {
  if (left.kind === "const" && right.kind === "const") {
    const to = foldOperands(op, left, right);
    return to && { rule: "fold", to };
  }
  const to = sameOperand(left, right)
    ? withItself(op, left)
    : (withConstant(op, left, right) ?? (OPERATORS[op].commutative ? withConstant(op, right, left) : null));
  return to && { rule: "identity", to };
}

function withItself(op: BinaryOp, operand: Operand): Operand | null {
  if (op === "and" || op === "or") return operand;
  if (op === "sub" || op === "xor") return ZERO;
  return isComparison(op) ? constant(OPERATORS[op].apply(0n, 0n) ? 1 : 0) : null;
}

function withConstant(op: BinaryOp, left: Operand, right: Operand): Operand | null {
  if (right.kind !== "const") return null;
  if (right.value === OPERATORS[op].identity) return left;
  if (isConstant(right, 0n) && (op === "mul" || op === "mulh" || op === "and")) return ZERO;
  if (isConstant(right, 1n) && (op === "rem" || op === "urem")) return ZERO;
  return isConstant(right, -1n) && op === "or" ? right : null;
}
