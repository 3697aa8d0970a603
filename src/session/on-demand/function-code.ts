// One function in any form after the front end: how large it is, how it moves in its file, and whether two are the same.
import type { CodeLine } from "../../../compiler/core/listing.ts";
import type { Span } from "../../../compiler/core/source.ts";
import { writable } from "../../../compiler/core/writable.ts";
import { cloneFunction } from "../../../compiler/ir/clone.ts";
import { instrsOf } from "../../../compiler/ir/ir.ts";
import { UNDEFINED } from "../../../compiler/ir/operand.ts";
import { lazyIntervals } from "../../../compiler/machine/allocation.ts";
import { cloneMachineFunction } from "../../../compiler/machine/build.ts";
import type { MachineFunction } from "../../../compiler/machine/ir.ts";
import type { AnyFunction } from "../../../compiler/pipeline/unit.ts";
import type { Relocation } from "./relocation.ts";

export interface AssemblyListing {
  readonly name: string;
  readonly lines: readonly CodeLine[];
}

export type FunctionCode = AnyFunction | AssemblyListing;

/** Averages over `big-program`, from heap snapshots. A copy shares its operands, and mostly costs less. */
const BYTES = { function: 2000, id: 120, line: 150 } as const;

export function estimatedBytes(code: FunctionCode): number {
  if ("lines" in code) return BYTES.function + BYTES.line * code.lines.length;
  return BYTES.function + BYTES.id * (code.names.instrCount + code.names.valueCount);
}

/** A copy at the function's new place. Null for trees, which are quick to make again, and for text that may name a line. */
export function relocated(code: FunctionCode, move: Relocation): FunctionCode | null {
  if ("words" in code) return relocatedMachineFunction(code, move);
  if (!("ssa" in code) || code.annotations) return null;
  const copy = cloneFunction(code);
  for (const part of [copy, ...instrsOf(copy)]) writable(part).span = move(part.span);
  return copy;
}

function relocatedMachineFunction(fn: MachineFunction, move: Relocation): MachineFunction {
  const moved = <Part extends { readonly span: Span }>(part: Part): Part => ({ ...part, span: move(part.span) });
  const copy = cloneMachineFunction(fn);
  for (const block of copy.blocks) {
    writable(block).phis = block.phis.map(moved);
    writable(block).instrs = block.instrs.map(moved);
  }
  const { intervals } = fn;
  if (!intervals) return moved(copy);
  // Reading the intervals runs the allocator again, so they stay unread.
  const lazy = lazyIntervals(() => ({
    ...intervals,
    blocks: relocatedMachineFunction({ ...fn, blocks: intervals.blocks, intervals: null }, move).blocks,
  }));
  return { ...moved(copy), intervals: lazy };
}

/**
 * Whether `fresh` is `old`, moved. It compares every field, known or not, so that nothing a pass might read can differ:
 * not an id, nor the next name that is free.
 */
export function isSameWhenMoved(old: FunctionCode, fresh: FunctionCode, move: Relocation): boolean {
  const counterparts = new Map<object, object>();
  const pending: unknown[] = [old, fresh];
  while (pending.length > 0) {
    const [b, a] = [pending.pop(), pending.pop()];
    // An operand that is undefined has the same fields as 0.
    if (a === UNDEFINED || b === UNDEFINED || !isObject(a) || !isObject(b)) {
      if (a !== b) return false;
    } else if (a instanceof Map || a instanceof Set) {
      if (!(b instanceof Map || b instanceof Set)) return false;
      pending.push([...a], [...b]);
    } else if (Array.isArray(a)) {
      if (!Array.isArray(b) || a.length !== b.length) return false;
      for (const [k, item] of a.entries()) pending.push(item, b[k]);
    } else if (counterparts.get(a) !== b) {
      // Blocks and instructions refer to each other, so the walk must know where it has been.
      counterparts.set(a, b);
      const keys = Object.keys(a);
      if (keys.length !== Object.keys(b).length) return false;
      for (const key of keys) pending.push(key === "span" ? move(a[key] as Span) : a[key], b[key]);
    }
  }
  return true;
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}
