// Loop peeling: the first trip is copied out in front, and the loop makes the others. Needs SSA form and one latch.

import { stepOf } from "../../analysis/loops/counted-loop.ts";
import type { Loop } from "../../graph/loops.ts";
import { type Copies, copyBlocks } from "../../ir/clone.ts";
import type { Editor } from "../../ir/editor.ts";
import { type Block, phiArg } from "../../ir/ir.ts";
import { constant } from "../../ir/operand.ts";
import { reconnectUses } from "./copy-region.ts";
import { landingPad } from "./landing-pad.ts";

/** The copy of the header keeps its φs, each with one argument. */
export function peelFirstTrip(edit: Editor, loop: Loop<Block>): Copies {
  const { header } = loop;
  const [latch] = loop.latches;
  const body = [...loop.blocks];
  const pad = landingPad(edit, loop);
  const first = copyBlocks(edit, body, pad);
  const [top, bottom] = [first.blockFor(header), first.blockFor(latch)];
  const initial = header.phis.map((phi) => phiArg(phi, pad));
  // A counter's new start is folded at once, so that `unroll` can still count the trips.
  const second = header.phis.map((phi, k) => {
    const [start, step] = [initial[k], stepOf(edit, loop, phi, latch)];
    const isKnown = start.kind === "const" && step?.kind === "const";
    return isKnown ? constant(start.value + step.value) : first.operandFor(phiArg(phi, latch));
  });
  edit.redirect(pad, header, top);
  edit.redirect(bottom, top, header);
  for (const [k, phi] of header.phis.entries()) {
    edit.setPhiArg(top.phis[k], pad, initial[k]);
    edit.setPhiArg(phi, bottom, second[k]);
  }
  reconnectUses(edit, body, [first]);
  return first;
}
