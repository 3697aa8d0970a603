// The one table of binary operators, for all three forms. Integers have 64 bits and wrap; a comparison gives 0 or 1.
import { type Constant, constant, type Operand } from "./operand.ts";

export type CompareOp = "eq" | "ne" | "lt" | "le" | "gt" | "ge" | "ult" | "ule" | "ugt" | "uge";
export type DivisionOp = "div" | "rem" | "udiv" | "urem";
export type BinaryOp =
  CompareOp | DivisionOp | ("add" | "sub" | "mul" | "mulh" | "and" | "or" | "xor" | "shl" | "shr" | "sar");

interface Operator {
  readonly sign: string;
  readonly meaning: string;
  /** The exact result, before wrapping. */
  readonly apply: (a: bigint, b: bigint) => bigint | boolean;
  readonly commutative?: true;
  readonly associative?: true;
  /** `x op identity` is x. */
  readonly identity?: bigint;
  /** Traps when the right operand is zero. */
  readonly divides?: true;
}

export const MIN_INT = -(2n ** 63n);
export const MAX_INT = 2n ** 63n - 1n;

const unsigned = (a: bigint): bigint => BigInt.asUintN(64, a);
const ANY_ORDER = { commutative: true, associative: true } as const;

export const OPERATORS: Readonly<Record<BinaryOp, Operator>> = {
  add: { sign: "+", meaning: "sum", apply: (a, b) => a + b, identity: 0n, ...ANY_ORDER },
  sub: { sign: "-", meaning: "difference", apply: (a, b) => a - b, identity: 0n },
  mul: { sign: "*", meaning: "product", apply: (a, b) => a * b, identity: 1n, ...ANY_ORDER },
  mulh: { sign: "*>>", meaning: "high half of the product", apply: (a, b) => (a * b) >> 64n, commutative: true },
  div: { sign: "/", meaning: "quotient, rounded toward zero", apply: (a, b) => a / b, identity: 1n, divides: true },
  rem: { sign: "%", meaning: "remainder, with the dividend's sign", apply: (a, b) => a % b, divides: true },
  udiv: {
    sign: "/u",
    meaning: "unsigned quotient",
    apply: (a, b) => unsigned(a) / unsigned(b),
    identity: 1n,
    divides: true,
  },
  urem: { sign: "%u", meaning: "unsigned remainder", apply: (a, b) => unsigned(a) % unsigned(b), divides: true },
  and: { sign: "&", meaning: "bitwise and", apply: (a, b) => a & b, identity: -1n, ...ANY_ORDER },
  or: { sign: "|", meaning: "bitwise or", apply: (a, b) => a | b, identity: 0n, ...ANY_ORDER },
  xor: { sign: "^", meaning: "bitwise exclusive or", apply: (a, b) => a ^ b, identity: 0n, ...ANY_ORDER },
  shl: { sign: "<<", meaning: "left shift", apply: (a, b) => a << (b & 63n), identity: 0n },
  shr: {
    sign: ">>>",
    meaning: "right shift, filling with zeros",
    apply: (a, b) => unsigned(a) >> (b & 63n),
    identity: 0n,
  },
  sar: { sign: ">>", meaning: "right shift, keeping the sign", apply: (a, b) => a >> (b & 63n), identity: 0n },
  eq: { sign: "==", meaning: "equal", apply: (a, b) => a === b, commutative: true },
  ne: { sign: "!=", meaning: "not equal", apply: (a, b) => a !== b, commutative: true },
  lt: { sign: "<", meaning: "less", apply: (a, b) => a < b },
  le: { sign: "<=", meaning: "less or equal", apply: (a, b) => a <= b },
  gt: { sign: ">", meaning: "greater", apply: (a, b) => a > b },
  ge: { sign: ">=", meaning: "greater or equal", apply: (a, b) => a >= b },
  ult: { sign: "<u", meaning: "unsigned less", apply: (a, b) => unsigned(a) < unsigned(b) },
  ule: { sign: "<=u", meaning: "unsigned less or equal", apply: (a, b) => unsigned(a) <= unsigned(b) },
  ugt: { sign: ">u", meaning: "unsigned greater", apply: (a, b) => unsigned(a) > unsigned(b) },
  uge: { sign: ">=u", meaning: "unsigned greater or equal", apply: (a, b) => unsigned(a) >= unsigned(b) },
};

export const OPS_BY_SIGN: ReadonlyMap<string, BinaryOp> = new Map(
  Object.entries(OPERATORS).map(([op, { sign }]) => [sign, op as BinaryOp]),
);

/** `negated` holds exactly when the comparison fails; `swapped` is the same test with its operands exchanged. */
export const COMPARISONS: Readonly<Record<CompareOp, { readonly negated: CompareOp; readonly swapped: CompareOp }>> = {
  eq: { negated: "ne", swapped: "eq" },
  ne: { negated: "eq", swapped: "ne" },
  lt: { negated: "ge", swapped: "gt" },
  le: { negated: "gt", swapped: "ge" },
  gt: { negated: "le", swapped: "lt" },
  ge: { negated: "lt", swapped: "le" },
  ult: { negated: "uge", swapped: "ugt" },
  ule: { negated: "ugt", swapped: "uge" },
  ugt: { negated: "ule", swapped: "ult" },
  uge: { negated: "ult", swapped: "ule" },
};

const BINARY_OPS: ReadonlySet<string> = new Set(Object.keys(OPERATORS));

export function isOperator(op: string): op is BinaryOp {
  return BINARY_OPS.has(op);
}

export function isComparison(op: string): op is CompareOp {
  return Object.hasOwn(COMPARISONS, op);
}

export function isDivision(op: string): op is DivisionOp {
  return op === "div" || op === "rem" || op === "udiv" || op === "urem";
}

/** The operator's result on constants, or null where it traps. */
export function fold(op: BinaryOp, a: bigint, b: bigint): bigint | null {
  const { apply, divides } = OPERATORS[op];
  return divides && b === 0n ? null : BigInt.asIntN(64, BigInt(apply(a, b)));
}

/** Null unless both operands are constants, and the operator does not trap on them. */
export function foldOperands(op: BinaryOp, left: Operand, right: Operand): Constant | null {
  const result = left.kind === "const" && right.kind === "const" ? fold(op, left.value, right.value) : null;
  return result === null ? null : constant(result);
}

/** 2, 4, 8, …: what a shift by at least one place multiplies by. */
export function isPowerOfTwo(value: bigint): boolean {
  return value > 1n && (value & (value - 1n)) === 0n;
}
