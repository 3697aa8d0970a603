// A loop's landing pad (preheader) is the only way into it, and leads nowhere else. Code there runs once per entry.

import { entriesOf, type Loop } from "../../graph/loops.ts";
import type { Editor } from "../../ir/editor.ts";
import { type Block, type Phi, phiArg } from "../../ir/ir.ts";
import { type Operand, sameOperand } from "../../ir/operand.ts";

/** Routes the edges from `sources` to `target` through one new block, with φs where they bring different values. */
export function splitPredecessors(edit: Editor, sources: readonly Block[], target: Block, name: string): Block {
  const { names, blocks } = edit.fn;
  if (sources.length === 1) return edit.splitEdge(sources[0], target, names.label(name));
  const merge = edit.addBlock(names.label(name), blocks[blocks.indexOf(target) - 1]);
  const arriving = target.phis.map((phi) => sources.map((source) => phiArg(phi, source)));
  for (const source of sources) edit.redirect(source, target, merge);
  edit.jump(merge, target, sources[0].terminator.span);
  function merged(phi: Phi, args: readonly Operand[]): Operand {
    if (args.every((arg) => sameOperand(arg, args[0]))) return args[0];
    return edit.addPhi(merge, names.like(phi.results[0]), (pred) => args[sources.indexOf(pred)], phi.span).results[0];
  }
  for (const [k, phi] of target.phis.entries()) edit.setPhiArg(phi, merge, merged(phi, arriving[k]));
  return merge;
}

/** Null if the loop has none yet. */
export function existingPad(loop: Loop<Block>): Block | null {
  const entries = entriesOf(loop);
  return entries.length === 1 && entries[0].succs.length === 1 ? entries[0] : null;
}

/** Made if need be. `loop` and the loops beside it stay valid, but those around it do not list a new pad. */
export function landingPad(edit: Editor, loop: Loop<Block>): Block {
  return existingPad(loop) ?? splitPredecessors(edit, entriesOf(loop), loop.header, "pad");
}
