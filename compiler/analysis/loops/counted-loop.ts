// Recognizes a rotated loop that steps a counter toward a bound that does not change. Needs SSA form.

import type { Loop } from "../../graph/loops.ts";
import { throughAllCopies } from "../../ir/copies.ts";
import type { Editor } from "../../ir/editor.ts";
import { type Block, type Phi, phiArg } from "../../ir/ir.ts";
import { constant, type Operand } from "../../ir/operand.ts";
import { COMPARISONS, type CompareOp } from "../../ir/operators.ts";
import { testOnEdge } from "../ranges/facts.ts";

/** `do { …; counter = counter + step } while counter test bound`. It may have other exits too. */
export interface CountedLoop {
  readonly latch: Block;
  readonly counter: Phi;
  readonly step: Operand;
  readonly test: CompareOp;
  readonly bound: Operand;
}

/** What each trip adds to a φ of the header, if that is always the same. */
export function stepOf(edit: Editor, loop: Loop<Block>, phi: Phi, latch: Block): Operand | null {
  const next = edit.definitionOf(throughAllCopies(edit, phiArg(phi, latch)));
  if (next?.op !== "add" && next?.op !== "sub") return null;
  const [x, y] = next.args.map((arg) => throughAllCopies(edit, arg));
  const [self] = phi.results;
  if (next.op === "sub") return x === self && y.kind === "const" ? constant(-y.value) : null;
  const step = x === self ? y : y === self ? x : null;
  return step && !loop.blocks.has(edit.homeOf(step)) ? step : null;
}

export function countedLoop(edit: Editor, loop: Loop<Block>): CountedLoop | null {
  const [latch] = loop.latches;
  const branch = latch.terminator;
  if (loop.latches.length > 1 || branch.op !== "branch" || latch.succs.every((to) => loop.blocks.has(to))) return null;
  const [left, right] = branch.args.map((arg) => throughAllCopies(edit, arg));
  const repeats = testOnEdge(branch.test, latch, loop.header);
  for (const counter of loop.header.phis) {
    const next = throughAllCopies(edit, phiArg(counter, latch));
    if (next !== left && next !== right) continue;
    const [test, bound] = next === left ? [repeats, right] : [COMPARISONS[repeats].swapped, left];
    const step = stepOf(edit, loop, counter, latch);
    if (step && !loop.blocks.has(edit.homeOf(bound))) return { latch, counter, step, test, bound };
  }
  return null;
}

/** 1 if the counter must rise to end the loop, -1 if it must fall; null if the step or the test says otherwise. */
export function directionOf({ step, test }: CountedLoop): 1n | -1n | null {
  const sign = step.kind !== "const" ? null : step.value > 0n ? 1n : -1n;
  if (step.kind === "const" && step.value === 0n) return null;
  if (test === "ne") return step.kind === "const" && step.value === sign ? sign : null;
  const wanted = test === "lt" || test === "le" ? 1n : test === "gt" || test === "ge" ? -1n : null;
  return sign === null || sign === wanted ? wanted : null;
}
