// Optimal split positions (Wimmer and Mössenböck, "Optimized Interval Splitting in a Linear Scan Register Allocator").
// A split may go anywhere between two uses, so it goes where its store or reload runs least often.
//
//   x = …            A call in the loop takes x's register.
//   while … f()      The store goes before the loop, and the reload after it,
//   print(x)         so neither runs on each trip.
//
// The paper goes by loop depth. This goes by estimated frequencies, and lets a use read a slot where it can.
import type { MachineBlock } from "../../../../machine/ir.ts";
import type { Interval, Lifetime } from "../../intervals/interval.ts";
import { gapOf, type Numbering } from "../../intervals/numbering.ts";
import { NEVER } from "../../intervals/ranges.ts";
import { type NextUse, nextUseAlongLoops } from "./next-use.ts";

/** How many blocks before a use are tried as the place for its reload, besides the headers of its loops. */
const BLOCKS_TRIED = 24;
/** A reload moves up only for a real gain, not for a rounding error in the frequencies. */
const CLEARLY_RARER = 0.99;

/** Where to give up a register that is lost at `latest`: before any loop that has not used the value so far. */
export function spillPosition(numbering: Numbering, interval: Interval, latest: number): number {
  const earliest = Math.max(interval.from, interval.life.lastUseBefore(latest)?.to ?? 0);
  let best = latest;
  for (let loop = numbering.loopAt(latest); loop && loop.from >= earliest; loop = loop.parent) best = loop.from;
  return best;
}

/** Where a spilled interval should ask for a register again, after `after`. Uses that gain nothing read the slot. */
export function reloadPosition(numbering: Numbering, spilled: Interval, after: number): number {
  const { life } = spilled;
  for (let position = after + 1; position < spilled.to; ) {
    const next = nextUseAlongLoops(numbering, life, position);
    if (!next || next.position >= spilled.to) break;
    if (next.defines) return next.position;
    const reload = cheapestReload(numbering, spilled.from, after, next.position);
    const gains = next.needsRegister || reload < gapOf(next.position) || isUsedTwiceMore(numbering, life, next);
    if (gains && reload > after) return reload;
    position = next.position + 1;
  }
  return NEVER;
}

function isUsedTwiceMore(numbering: Numbering, life: Lifetime, { position }: NextUse): boolean {
  return life.usesIn(position + 1, numbering.end(numbering.blockAt(position)), 2).length === 2;
}

/** For a value that is in its slot from `spilled` on: just before the use, or at a label that is crossed less often. */
function cheapestReload(numbering: Numbering, spilled: number, after: number, use: number): number {
  let best = { position: gapOf(use), frequency: numbering.frequencyAt(use) };
  function consider(position: number, frequency: number): void {
    if (frequency < best.frequency * CLEARLY_RARER) best = { position, frequency };
  }
  /** How often the value comes into a block in its slot. */
  function entering(block: MachineBlock): number {
    const inSlot = block.preds.filter(
      (pred) => numbering.end(pred) > spilled && numbering.end(pred) <= numbering.start(block),
    );
    return inSlot.reduce((sum, pred) => sum + numbering.edgeFrequency(pred, block), 0);
  }

  // A split at a label puts a reload on each edge from above it to a block between it and the use.
  let crossing = 0;
  let block = numbering.blockAt(use);
  for (let tried = 0; tried < BLOCKS_TRIED && numbering.start(block) > after; tried++) {
    const label = numbering.start(block);
    crossing += entering(block);
    for (const succ of block.succs) {
      if (numbering.start(succ) > label && numbering.start(succ) <= use)
        crossing -= numbering.edgeFrequency(block, succ);
    }
    consider(label, Math.max(0, crossing));
    block = numbering.blockAt(label - 1);
  }
  for (let loop = numbering.loopAt(use); loop && loop.from > after; loop = loop.parent) {
    consider(loop.from, entering(loop.header));
  }
  return best.position;
}
