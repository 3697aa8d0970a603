// Division by a constant (Granlund and Montgomery, "Division by Invariant Integers using Multiplication"): multiply by
// a scaled reciprocal, and keep the high half. For a signed x / 5, the multiplier m is 2^65 / 5, rounded up:
//
//   high = x *>> m                     x * m / 2^64
//   q = (high >> 1) - (x >> 63)        the shifts round down, so a negative x needs 1 more
//
// Needs a divisor other than zero. Ensures the same quotient for every 64-bit dividend. Unlike the paper, it rounds a
// signed division by 2^k with a select, and does an unsigned one by 2^63 or more with a comparison.
import { constant, type Operand, type Value } from "../../ir/operand.ts";
import type { Arithmetic, Operations } from "../../machine/target/operation.ts";

/** The last operation of a sequence, left for the caller to name. */
export type FinalOp = readonly [op: Arithmetic | "copy", ...args: Operand[]];

export type DivisionMethod =
  | { readonly how: "trivial" | "compare" }
  | { readonly how: "shift" | "biased-shift"; readonly shift: number }
  /** The quotient is x * multiplier / 2^(64 + shift), rounded. */
  | { readonly how: "multiply"; readonly multiplier: bigint; readonly shift: number };

interface Quotient {
  readonly method: DivisionMethod;
  readonly last: FinalOp;
}

/** k, if `value` is 2^k. */
export function exactLog2(value: bigint): number | null {
  return value > 0n && (value & (value - 1n)) === 0n ? value.toString(2).length - 1 : null;
}

/** The smallest multiplier that is exact for all dividends of `precision` bits. It may need 65 bits. */
function chooseMultiplier(divisor: bigint, precision: number): { multiplier: bigint; shift: number } {
  let shift = (divisor - 1n).toString(2).length;
  const power = 1n << BigInt(64 + shift);
  let low = power / divisor;
  let high = (power + (power >> BigInt(precision))) / divisor;
  for (; shift > 0 && low >> 1n < high >> 1n; shift--) {
    low >>= 1n;
    high >>= 1n;
  }
  return { multiplier: high, shift };
}

function shifted(out: Operations, op: "shr" | "sar", x: Operand, by: number): Operand {
  return by === 0 ? x : out.compute(op, x, constant(by));
}

export function finish(out: Operations, [op, ...args]: FinalOp): Value {
  return out.compute(op, ...args);
}

/** A shift rounds down, so a negative dividend first gains 2^shift - 1 to be rounded toward zero. */
export function biased(out: Operations, x: Operand, shift: number): Value {
  if (shift === 1) return out.compute("add", x, out.compute("shr", x, constant(63)));
  const raised = out.compute("add", x, constant((1n << BigInt(shift)) - 1n));
  return out.compute("select", out.compute("ge", x, constant(0)), x, raised);
}

export function signedQuotient(out: Operations, x: Operand, divisor: bigint): Quotient {
  const negative = divisor < 0n;
  const size = negative ? -divisor : divisor;
  const log = exactLog2(size);
  if (log === 0) return { method: { how: "trivial" }, last: negative ? ["sub", constant(0), x] : ["copy", x] };
  if (log !== null) {
    const last: FinalOp = ["sar", biased(out, x, log), constant(log)];
    return {
      method: { how: "biased-shift", shift: log },
      last: negative ? ["sub", constant(0), finish(out, last)] : last,
    };
  }
  const { multiplier, shift } = chooseMultiplier(size, 63);
  const high = out.compute("mulh", x, constant(multiplier));
  // A multiplier of 64 bits was read as negative, which took x from the high half.
  const floor = shifted(out, "sar", multiplier < 1n << 63n ? high : out.compute("add", high, x), shift);
  const sign = out.compute("sar", x, constant(63));
  return {
    method: { how: "multiply", multiplier, shift },
    last: negative ? ["sub", sign, floor] : ["sub", floor, sign],
  };
}

export function unsignedQuotient(out: Operations, x: Operand, divisor: bigint): Quotient {
  if (divisor < 0n) return { method: { how: "compare" }, last: ["uge", x, constant(divisor)] };
  const log = exactLog2(divisor);
  if (log === 0) return { method: { how: "trivial" }, last: ["copy", x] };
  if (log !== null) return { method: { how: "shift", shift: log }, last: ["shr", x, constant(log)] };

  const { multiplier, shift } = chooseMultiplier(divisor, 64);
  const method: DivisionMethod = { how: "multiply", multiplier, shift };
  if (multiplier < 1n << 64n) return { method, last: highPart(out, x, multiplier, shift) };
  // Shifting an even divisor's factors of two out of x leaves fewer bits to be exact for.
  const twos = exactLog2(divisor & -divisor) ?? 0;
  if (twos > 0) {
    const odd = chooseMultiplier(divisor >> BigInt(twos), 64 - twos);
    const last = highPart(out, shifted(out, "shr", x, twos), odd.multiplier, odd.shift);
    return { method: { how: "multiply", multiplier: odd.multiplier, shift: odd.shift + twos }, last };
  }
  // The multiplier's 65th bit adds x to the high half. Halving their difference keeps the sum from overflowing.
  const high = out.compute("umulh", x, constant(multiplier));
  const half = out.compute("shr", out.compute("sub", x, high), constant(1));
  return { method, last: ["shr", out.compute("add", half, high), constant(shift - 1)] };
}

function highPart(out: Operations, x: Operand, multiplier: bigint, shift: number): FinalOp {
  const product: FinalOp = ["umulh", x, constant(multiplier)];
  return shift === 0 ? product : ["shr", finish(out, product), constant(shift)];
}
