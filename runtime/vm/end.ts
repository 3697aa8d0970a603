// How a run ends. The shapes are those of a native run, with what an interpreter knows besides.
import type { Span } from "../../compiler/core/source.ts";

export const TRAPS = {
  bounds: "array index out of bounds",
  division: "division by zero",
  null: "null dereference",
  assertion: "assertion failed",
  size: "cannot allocate fewer than one cell",
  character: "this number is the code of no character",
  memory: "out of memory",
  stack: "stack overflow",
} as const;

interface Trap {
  readonly kind: "trap";
  readonly words: string;
  /** Of a failed bounds check. */
  readonly index?: bigint;
  readonly length?: bigint;
  /** Of an array that could not be made because it is negative. */
  readonly size?: bigint;
}

/** The code did something that no compiled Xi program does. */
interface Crash {
  readonly kind: "crash";
  readonly detail: string;
}

interface Limit {
  readonly kind: "limit";
  readonly limit: "instructions" | "output";
}

export type RunEnd =
  | { readonly kind: "exit" }
  | { readonly kind: "interrupted" }
  | Limit
  | ((Trap | Crash) & { readonly span: Span; readonly function: string });

/** Thrown to end the run. The `Vm` catches it, and adds the place. */
export class Halt {
  constructor(readonly reason: Trap | Crash | Limit) {}
}

export function trap(words: string, facts: Pick<Trap, "index" | "length" | "size"> = {}): never {
  throw new Halt({ kind: "trap", words, ...facts });
}

export function crash(detail: string): never {
  throw new Halt({ kind: "crash", detail });
}
