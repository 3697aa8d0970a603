// The leaves of all three forms. They are immutable, so forms and snapshots share them.
import type { Type } from "./source-type.ts";

export interface Value {
  readonly kind: "value";
  /** Dense within its function. */
  readonly id: number;
  /** `sum`, `sum.2` or `t7`. */
  readonly name: string;
  /** The name without its version. */
  readonly variable: string;
  /** The type of the source variable; null for the compiler's own temporaries. */
  readonly type: Type | null;
}

export interface Constant {
  readonly kind: "const";
  /** Always within the signed 64-bit range. */
  readonly value: bigint;
}

/** The address of a function, global or datum, by its name in the module. */
export interface SymbolRef {
  readonly kind: "symbol";
  readonly name: string;
}

export type Operand = Value | Constant | SymbolRef;

export function constant(value: bigint | number): Constant {
  return { kind: "const", value: BigInt.asIntN(64, BigInt(value)) };
}

export function symbol(name: string): SymbolRef {
  return { kind: "symbol", name };
}

/** What a φ receives along a path that never sets its variable. It behaves as 0, and only prints differently. */
export const UNDEFINED: Constant = { kind: "const", value: 0n };

export function isValue(operand: Operand): operand is Value {
  return operand.kind === "value";
}

export function isConstant(operand: Operand, value: bigint): boolean {
  return operand.kind === "const" && operand.value === value;
}

export function sameOperand(a: Operand, b: Operand): boolean {
  if (a.kind === "const") return b.kind === "const" && a.value === b.value;
  if (a.kind === "symbol") return b.kind === "symbol" && a.name === b.name;
  return a === b;
}

/** Unique within a function, so it also serves as a key. */
export function showOperand(operand: Operand): string {
  if (operand.kind === "const") return operand === UNDEFINED ? "undef" : String(operand.value);
  return operand.kind === "symbol" ? `@${operand.name}` : operand.name;
}
