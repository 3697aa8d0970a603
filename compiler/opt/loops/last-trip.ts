// Final value replacement. If a loop has no effects and does nothing but count, only its last trip matters, and the
// counters can start with the values that they have by then. Needs SSA form and rotated loops.

import { type CountedLoop, directionOf, stepOf } from "../../analysis/loops/counted-loop.ts";
import { present } from "../../core/invariant.ts";
import type { Loop } from "../../graph/loops.ts";
import { throughAllCopies } from "../../ir/copies.ts";
import type { Editor } from "../../ir/editor.ts";
import { hasEffect } from "../../ir/effects.ts";
import { type Block, phiArg } from "../../ir/ir.ts";
import { constant } from "../../ir/operand.ts";
import { dropLonePhis } from "./copy-region.ts";
import { entriesOf } from "./landing-pad.ts";

/** The number of trips of a loop that only counts. Null for any other, or if the counter would wrap. */
export function idleTrips(edit: Editor, loop: Loop<Block>, counted: CountedLoop): bigint | null {
  const { latch, counter, step, test, bound } = counted;
  const entries = entriesOf(loop);
  if (loop.blocks.size > 1 || entries.length > 1 || latch.body.some(hasEffect)) return null;
  if (!latch.phis.every((phi) => stepOf(edit, loop, phi, latch))) return null;
  const start = throughAllCopies(edit, phiArg(counter, entries[0]));
  const sign = directionOf(counted);
  if (!sign || start.kind !== "const" || step.kind !== "const" || bound.kind !== "const") return null;
  const distance = (bound.value - start.value) * sign + (test === "le" || test === "ge" ? 1n : 0n);
  const trips = (distance - 1n) / (step.value * sign) + 1n;
  const end = start.value + trips * step.value;
  return distance > 0n && end === BigInt.asIntN(64, end) ? trips : null;
}

export function skipToLastTrip(edit: Editor, loop: Loop<Block>, trips: bigint): void {
  const { header } = loop;
  const [entry] = entriesOf(loop);
  const steps = header.phis.map((phi) => present(stepOf(edit, loop, phi, header), "step"));
  for (const [k, phi] of header.phis.entries()) {
    const skipped = edit.compute(entry.terminator, "mul", steps[k], constant(trips - 1n));
    edit.setPhiArg(phi, entry, edit.compute(entry.terminator, "add", phiArg(phi, entry), skipped));
  }
  edit.jump(header, header.succs[header.succs[0] === header ? 1 : 0]);
  dropLonePhis(edit, header);
}
