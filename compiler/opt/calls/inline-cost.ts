// When a call is worth inlining. Sizes are counted in instructions, without the copies and jumps that will vanish.
import type { Block } from "../../ir/ir.ts";

/** A call costs about this much, besides its arguments: a body that is no larger makes the code shrink. */
const CALL_SIZE = 6;
/** The largest callee for a call that may run just once, and what each reason to expect more adds to that. */
const BASE_LIMIT = 15;
export const PER_LOOP = 60;
export const MAX_LOOP_DEPTH = 2;
export const PER_CONSTANT = 15;
/** The body of a function with one caller only moves, but a huge function is hard on the register allocator. */
export const ONLY_CALL_LIMIT = 300;

/** A recursive function is unrolled into itself this often, while it stays this small. */
export const RECURSION_DEPTH = 3;
export const RECURSION_SIZE = 100;
/** The calls of it that remain get a copy of its base cases, if those and their tests are this small. */
export const BASE_CASES_SIZE = 40;

/** Each function may grow by its own size and an equal share of a fixed sum, so all growth is linear. */
const SHARED_GROWTH = 8000;

export function growthBudget(size: number, functionCount: number): number {
  return size + Math.floor(SHARED_GROWTH / Math.max(functionCount, 4));
}

export type RecursionLimit = "depth" | "size" | "budget";

/** What keeps a function of this size from growing by one more level of itself. */
export function recursionLimitOf(level: number, size: number, growth: number, budget: number): RecursionLimit | null {
  if (level > RECURSION_DEPTH) return "depth";
  if (size + growth > RECURSION_SIZE) return "size";
  return growth > budget ? "budget" : null;
}

export function inlineSizeOf(blocks: readonly Block[]): number {
  let size = 0;
  for (const { body, terminator } of blocks) {
    for (const instr of body) if (instr.op !== "copy") size++;
    if (terminator.op !== "jump") size++;
  }
  return size;
}

export interface CallSite {
  readonly size: number;
  readonly argumentCount: number;
  readonly constants: number;
  /** The loops around the call, and one more if the caller itself is called from a loop or a recursion. */
  readonly depth: number;
  /** No other call of the callee exists, or can. */
  readonly only: boolean;
  /** How much the caller may still grow. */
  readonly budget: number;
}

export type Verdict =
  | { readonly inline: true; readonly reason: "tiny" | "only-call" | "worth-it"; readonly limit: number }
  | { readonly inline: false; readonly reason: "too-big" | "budget"; readonly limit: number };

export function decideInlining({ size, argumentCount, constants, depth, only, budget }: CallSite): Verdict {
  const callSize = CALL_SIZE + argumentCount;
  if (size <= callSize) return { inline: true, reason: "tiny", limit: callSize };
  const limit = only
    ? ONLY_CALL_LIMIT
    : BASE_LIMIT + PER_LOOP * Math.min(depth, MAX_LOOP_DEPTH) + PER_CONSTANT * constants;
  if (size > limit) return { inline: false, reason: "too-big", limit };
  if (size > budget) return { inline: false, reason: "budget", limit };
  return { inline: true, reason: only ? "only-call" : "worth-it", limit };
}
