// Interval arithmetic on 64-bit integers that wrap (Cousot and Cousot, "Static Determination of Dynamic Properties of
// Programs"). Every operation ensures that its result holds all that the operator can give without trapping.
import { type BinaryOp, COMPARISONS, type CompareOp, fold, MAX_INT, MIN_INT } from "../../ir/operators.ts";

/** Both ends are included. */
export interface ValueRange {
  readonly lo: bigint;
  readonly hi: bigint;
}

/** No address space holds an array of this many words. */
export const LENGTH_LIMIT = 2n ** 60n;

export const EMPTY: ValueRange = { lo: MAX_INT, hi: MIN_INT };
export const FULL: ValueRange = { lo: MIN_INT, hi: MAX_INT };
export const ANY_LENGTH: ValueRange = { lo: 0n, hi: LENGTH_LIMIT - 1n };
const NON_NEGATIVE: ValueRange = { lo: 0n, hi: MAX_INT };
const BOOLEAN: ValueRange = { lo: 0n, hi: 1n };

const min = (a: bigint, b: bigint): bigint => (a < b ? a : b);
const max = (a: bigint, b: bigint): bigint => (a > b ? a : b);

export function between(lo: bigint, hi: bigint): ValueRange {
  return lo > hi ? EMPTY : { lo, hi };
}

export function exactly(value: bigint): ValueRange {
  return { lo: value, hi: value };
}

export function isSingle({ lo, hi }: ValueRange): boolean {
  return lo === hi;
}

export function contains(outer: ValueRange, inner: ValueRange): boolean {
  return outer.lo <= inner.lo && inner.hi <= outer.hi;
}

export function join(a: ValueRange, b: ValueRange): ValueRange {
  if (contains(a, b)) return a;
  return contains(b, a) ? b : { lo: min(a.lo, b.lo), hi: max(a.hi, b.hi) };
}

export function meet(a: ValueRange, b: ValueRange): ValueRange {
  if (contains(b, a)) return a;
  return contains(a, b) ? b : between(max(a.lo, b.lo), min(a.hi, b.hi));
}

const LOWER_THRESHOLDS = [0n, -1n, -LENGTH_LIMIT];
const UPPER_THRESHOLDS = [2n ** 31n, LENGTH_LIMIT];

/** Widening with thresholds. Those short of the extremes leave room to add, or multiply, without wrapping. */
export function widen(old: ValueRange, next: ValueRange): ValueRange {
  return {
    lo: next.lo < old.lo ? (LOWER_THRESHOLDS.find((limit) => limit <= next.lo) ?? MIN_INT) : old.lo,
    hi: next.hi > old.hi ? (UPPER_THRESHOLDS.find((limit) => limit >= next.hi) ?? MAX_INT) : old.hi,
  };
}

/** The part of `a` for which `a test b` can hold. */
export function satisfying(a: ValueRange, test: CompareOp, b: ValueRange): ValueRange {
  if (b === EMPTY) return EMPTY;
  switch (test) {
    case "eq":
      return meet(a, b);
    case "ne":
      if (!isSingle(b) || (a.lo !== b.lo && a.hi !== b.lo)) return a;
      return a.lo === b.lo ? between(a.lo + 1n, a.hi) : between(a.lo, a.hi - 1n);
    case "lt":
      return a.hi < b.hi ? a : between(a.lo, b.hi - 1n);
    case "le":
      return a.hi <= b.hi ? a : between(a.lo, b.hi);
    case "gt":
      return a.lo > b.lo ? a : between(b.lo + 1n, a.hi);
    case "ge":
      return a.lo >= b.lo ? a : between(b.lo, a.hi);
    case "ult":
    case "ule":
      return b.lo >= 0n ? satisfying(meet(a, NON_NEGATIVE), test === "ult" ? "lt" : "le", b) : a;
    case "ugt":
    case "uge":
      return a.lo >= 0n && b.lo >= 0n ? satisfying(a, test === "ugt" ? "gt" : "ge", b) : a;
  }
}

/** The outcome of `a test b`, if the intervals settle it. */
export function decide(a: ValueRange, test: CompareOp, b: ValueRange): boolean | null {
  if (satisfying(a, test, b) === EMPTY) return false;
  return satisfying(a, COMPARISONS[test].negated, b) === EMPTY ? true : null;
}

export function applyOperator(op: BinaryOp, a: ValueRange, b: ValueRange): ValueRange {
  if (a === EMPTY || b === EMPTY) return EMPTY;
  if (isSingle(a) && isSingle(b)) {
    const result = fold(op, a.lo, b.lo);
    return result === null ? EMPTY : exactly(result);
  }
  switch (op) {
    case "add":
      return a === FULL || b === FULL ? FULL : wrapped(a.lo + b.lo, a.hi + b.hi);
    case "sub":
      return a === FULL || b === FULL ? FULL : wrapped(a.lo - b.hi, a.hi - b.lo);
    case "mul":
      return a === FULL || b === FULL ? FULL : overCorners(a, b, (x, y) => x * y);
    case "mulh":
      return overCorners(a, b, (x, y) => (x * y) >> 64n);
    case "div":
      return quotient(a, b);
    case "rem":
      return remainder(a, b);
    case "udiv":
      return a.lo >= 0n && b.lo >= 0n ? quotient(a, b) : FULL;
    case "urem":
      return b.lo >= 0n ? remainder(a.lo >= 0n ? a : NON_NEGATIVE, b) : FULL;
    case "and":
      return a.lo < 0n && b.lo < 0n ? FULL : between(0n, min(a.lo < 0n ? MAX_INT : a.hi, b.lo < 0n ? MAX_INT : b.hi));
    case "or":
    case "xor":
      return a.lo < 0n || b.lo < 0n ? FULL : between(0n, 2n ** BigInt(max(a.hi, b.hi).toString(2).length) - 1n);
    case "shl":
    case "shr":
    case "sar":
      return shifted(op, a, b.lo >= 0n && b.hi < 64n ? b : between(0n, 63n));
    default: {
      const outcome = decide(a, op, b);
      return outcome === null ? BOOLEAN : exactly(BigInt(outcome));
    }
  }
}

/** From exact ends. If the interval straddles a point where the machine wraps, nothing is known. */
function wrapped(lo: bigint, hi: bigint): ValueRange {
  if (lo >= MIN_INT && hi <= MAX_INT) return { lo, hi };
  const shift = BigInt.asIntN(64, lo) - lo;
  return hi + shift <= MAX_INT ? { lo: lo + shift, hi: hi + shift } : FULL;
}

/** For an operator that is monotone in each operand. */
function overCorners(a: ValueRange, b: ValueRange, exact: (x: bigint, y: bigint) => bigint): ValueRange {
  const corners = [exact(a.lo, b.lo), exact(a.lo, b.hi), exact(a.hi, b.lo), exact(a.hi, b.hi)];
  return wrapped(corners.reduce(min), corners.reduce(max));
}

function quotient(a: ValueRange, b: ValueRange): ValueRange {
  const by = (divisor: ValueRange): ValueRange =>
    divisor === EMPTY ? EMPTY : overCorners(a, divisor, (x, y) => x / y);
  return join(by(between(b.lo, min(b.hi, -1n))), by(between(max(b.lo, 1n), b.hi)));
}

function remainder(a: ValueRange, b: ValueRange): ValueRange {
  const largest = max(-b.lo, b.hi) - 1n;
  return between(a.lo >= 0n ? 0n : max(a.lo, -largest), a.hi <= 0n ? 0n : min(a.hi, largest));
}

function shifted(op: "shl" | "shr" | "sar", a: ValueRange, count: ValueRange): ValueRange {
  if (op === "shl") return overCorners(a, count, (x, y) => x << y);
  if (op === "sar" || a.lo >= 0n) return overCorners(a, count, (x, y) => x >> y);
  return count.lo > 0n ? between(0n, 2n ** (64n - count.lo) - 1n) : FULL;
}

/** `[0, 2^60-1]`, `[min, -1]` */
export function showValueRange(interval: ValueRange): string {
  return interval === EMPTY ? "∅" : `[${showEnd(interval.lo)}, ${showEnd(interval.hi)}]`;
}

function showEnd(end: bigint): string {
  const landmarks = { min: MIN_INT, "-2^60": -LENGTH_LIMIT, "2^31": 2n ** 31n, "2^60": LENGTH_LIMIT, max: MAX_INT };
  for (const [name, landmark] of Object.entries(landmarks)) {
    const offset = end - landmark;
    if (offset > -1000n && offset < 1000n) return `${name}${offset > 0n ? "+" : ""}${offset || ""}`;
  }
  return String(end);
}
