// The proof that test replacement needs: `i < n` and `i × c + a < n × c + a` agree only if neither side wraps.

import { throughAllCopies } from "../../ir/copies.ts";
import type { Editor } from "../../ir/editor.ts";
import type { InstrOf } from "../../ir/ir.ts";
import type { Operand } from "../../ir/operand.ts";
import { COMPARISONS, type CompareOp, MAX_INT, MIN_INT } from "../../ir/operators.ts";
import { type Induction, isScaling, type Reduction, shapeOf } from "./induction.ts";

interface Interval {
  readonly low: bigint;
  readonly high: bigint;
}

const ANY: Interval = { low: MIN_INT, high: MAX_INT };
/** No machine gives a program more than 2^57 bytes to address, and a cell takes 8. */
const ADDRESSES: Interval = { low: 0n, high: 2n ** 57n };
const LENGTHS: Interval = { low: 0n, high: 2n ** 54n };
const DEEPEST_EXPRESSION = 4;

/** A branch that compares a member of an induction variable, on the left of `test`, with a region constant. */
export interface LoopTest {
  readonly branch: InstrOf<"branch">;
  readonly test: CompareOp;
  readonly member: Operand;
  readonly bound: Operand;
}

/** Whether the reductions keep the order of the counter and its bound, or all reverse it, each time they are compared. */
export function cannotOverflow(
  edit: Editor,
  counter: Induction,
  test: LoopTest,
  reductions: readonly Reduction[],
): boolean {
  let compared = comparedValues(edit, counter, test);
  for (const reduction of reductions) {
    if (!compared || (isScaling(reduction) && !factorOf(reduction))) return false;
    compared = combine(reduction.op, compared, intervalOf(edit, reduction.by));
  }
  return compared !== null;
}

/** What a reduction multiplies by, where that is known. */
export function factorOf(reduction: Reduction): bigint | null {
  const { op, by } = reduction;
  if (!isScaling(reduction)) return 1n;
  if (by.kind !== "const") return null;
  return op === "mul" ? by.value : 1n << (by.value & 63n);
}

/** All that the test can see on either side, if it is what stops a counter that takes one fixed step on each trip. */
function comparedValues(edit: Editor, counter: Induction, { branch, test, member, bound }: LoopTest): Interval | null {
  const { loop, members } = counter;
  const { starts, steps } = shapeOf(edit, counter);
  const [step] = steps;
  const [staysIfTrue, staysIfFalse] = branch.block.succs.map((to) => loop.blocks.has(to));
  const onEachTrip = loop.latches.every((latch) => edit.dominators.dominates(branch.block, latch));
  const isSimple = members.filter(({ op }) => op === "phi").length === 1 && starts.length === 1 && steps.length === 1;
  if (!isSimple || !step || !onEachTrip || staysIfTrue === staysIfFalse) return null;

  const [start, limit] = [intervalOf(edit, starts[0]), intervalOf(edit, bound)];
  const goesOn = staysIfTrue ? test : COMPARISONS[test].negated;
  // With `!=`, it stops only if it cannot start beyond the bound, nor step over it.
  const lead = member === members[0].results[0] ? 0n : step;
  const meets = step === 1n ? start.high + lead <= limit.low : step === -1n && start.low + lead >= limit.high;
  const approaches = step > 0n ? goesOn === "lt" || goesOn === "le" : goesOn === "gt" || goesOn === "ge";
  if (!approaches && !(goesOn === "ne" && meets)) return null;
  const { low, high } = hull([start.low, start.high, limit.low, limit.high]);
  return fitting([low, high, low + step, high + step]);
}

function intervalOf(edit: Editor, operand: Operand, depth = 0): Interval {
  const source = throughAllCopies(edit, operand);
  if (source.kind === "const") return { low: source.value, high: source.value };
  const definition = edit.definitionOf(source);
  if (source.kind === "symbol" || source.type?.kind === "array") return ADDRESSES;
  switch (definition?.op) {
    case "newarray":
      return ADDRESSES;
    case "load":
      return definition.alias === "array" ? ADDRESSES : ANY;
    case "length":
      return LENGTHS;
    case "add":
    case "sub":
    case "mul":
    case "shl": {
      if (depth === DEEPEST_EXPRESSION) return ANY;
      const [left, right] = definition.args;
      return combine(definition.op, intervalOf(edit, left, depth + 1), intervalOf(edit, right, depth + 1)) ?? ANY;
    }
    default:
      return ANY;
  }
}

/** Null if it may wrap. */
function combine(op: Reduction["op"], a: Interval, b: Interval): Interval | null {
  switch (op) {
    case "add":
      return fitting([a.low + b.low, a.high + b.high]);
    case "sub":
      return fitting([a.low - b.high, a.high - b.low]);
    case "mul":
      return fitting([a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high]);
    case "shl":
      return b.low === b.high ? fitting([a.low << (b.low & 63n), a.high << (b.low & 63n)]) : null;
  }
}

function hull(points: readonly bigint[]): Interval {
  const sorted = points.toSorted((a, b) => Number(a - b));
  return { low: sorted[0], high: sorted[sorted.length - 1] };
}

function fitting(points: readonly bigint[]): Interval | null {
  const interval = hull(points);
  return interval.low >= MIN_INT && interval.high <= MAX_INT ? interval : null;
}
