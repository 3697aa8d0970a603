// Division of a number that is known to lie in 0 … most. The multiplier is Granlund and Montgomery's ("Division by
// Invariant Integers using Multiplication"), but it need be exact for those numbers only, so less is left to fix.
import { isSingle, type ValueRange } from "../../analysis/ranges/value-range.ts";
import type { Editor } from "../../ir/editor.ts";
import { isBinary, isRemainder } from "../../ir/effects.ts";
import type { Block, Division, Draft, Instr } from "../../ir/ir.ts";
import { constant, type Operand } from "../../ir/operand.ts";
import type { BinaryOp } from "../../ir/operators.ts";

/** The quotient is x * multiplier / 2^shift, rounded down. */
export interface Reciprocal {
  readonly multiplier: bigint;
  readonly shift: bigint;
}

const WORD = 2n ** 64n;

/** Null if it is no better than the one for all unsigned numbers, which instruction selection finds. */
export function reciprocalOf(divisor: bigint, most: bigint): Reciprocal | null {
  for (let shift = 0n; ; shift++) {
    const power = 1n << shift;
    const multiplier = (power + divisor - 1n) / divisor;
    const excess = multiplier * divisor - power;
    // The product must fit a word, or else have the quotient in its high half.
    if (excess * most >= power || (shift < 64n && multiplier * most >= WORD)) continue;
    return excess * (WORD - 1n) < power ? null : { multiplier, shift };
  }
}

export function multiplyInstead(edit: Editor, instr: Division, { multiplier, shift }: Reciprocal): void {
  const [x, divisor] = instr.args;
  let product: Operand = edit.compute(instr, shift < 64n ? "mul" : "mulh", x, constant(multiplier));
  // A multiplier of 64 bits was read as negative, which took x from the high half.
  if (shift >= 64n && multiplier >= WORD / 2n) product = edit.compute(instr, "add", product, x);
  const by = constant(shift % 64n);
  if (!isRemainder(instr)) {
    edit.rewrite(instr, { op: "shr", results: instr.results, args: [product, by] });
    return;
  }
  const whole = edit.compute(instr, "mul", edit.compute(instr, "shr", product, by), divisor);
  edit.rewrite(instr, { op: "sub", results: instr.results, args: [x, whole] });
}

/** The x of a remainder that `multiplyInstead` has written out as x - (x * m >> s) * d. Null for anything else. */
export function dividendOfExpanded(edit: Editor, instr: Instr): Operand | null {
  if (instr.op !== "sub") return null;
  const [x, whole] = instr.args;
  function leftOf(operand: Operand | null, ...ops: BinaryOp[]): Operand | null {
    const part = operand && edit.definitionOf(operand);
    return part && isBinary(part) && ops.includes(part.op) ? part.args[0] : null;
  }
  // A shift by 0 may have been dropped, and only a multiplier of 64 bits needs the addition.
  const quotient = leftOf(whole, "mul");
  const shifted = leftOf(quotient, "shr") ?? quotient;
  return leftOf(leftOf(shifted, "add") ?? shifted, "mul", "mulh") === x ? x : null;
}

/** For a dividend that is less than twice the divisor, so that the quotient is 0 or 1. */
export function compareInstead(edit: Editor, instr: Division): void {
  const { results } = instr;
  const [x, divisor] = instr.args;
  if (isRemainder(instr)) {
    const [isLess, difference] = [edit.compute(instr, "lt", x, divisor), edit.compute(instr, "sub", x, divisor)];
    edit.rewrite(instr, { op: "select", results, args: [isLess, x, difference] });
  } else {
    edit.rewrite(instr, { op: "ge", results, args: [x, divisor] });
  }
}

export function addGuard(edit: Editor, instr: Division, pad: Block | null): void {
  const guard = edit.fn.names.temporary("g");
  edit.insertBefore(pad?.terminator ?? instr, { op: "assume", results: [guard], args: [] }, instr.span);
  edit.rewrite(instr, { op: instr.op, results: instr.results, args: [instr.args[0], instr.args[1], guard] });
}

export function isSinglePowerOfTwo(range: ValueRange): boolean {
  return isSingle(range) && (range.lo & (range.lo - 1n)) === 0n;
}

export function unsignedForm({ op, results, args }: Division, divisor: ValueRange): Draft {
  const { lo } = divisor;
  if (!isSinglePowerOfTwo(divisor)) return { op: op === "div" ? "udiv" : "urem", results, args };
  if (op === "rem") return { op: "and", results, args: [args[0], constant(lo - 1n)] };
  return { op: "shr", results, args: [args[0], constant(lo.toString(2).length - 1)] };
}
