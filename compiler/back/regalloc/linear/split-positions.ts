// Where linear scan cuts an interval, and what a cut costs (Wimmer and Mössenböck, "Optimized Interval Splitting in a
// Linear Scan Register Allocator"). A split may go anywhere between two uses, so it goes where its moves run least.
import type { MachineBlock } from "../../../machine/ir.ts";
import { type Interval, type Lifetime, SPILLED } from "../intervals/interval.ts";
import { gapOf, type Numbering } from "../intervals/numbering.ts";
import { covers, firstFrom, NEVER } from "../intervals/ranges.ts";

/** How many blocks before a use are tried as the place for its reload, besides the headers of its loops. */
const BLOCKS_TRIED = 24;
/** A use that can read a slot costs this much beside a reload. */
const SLOT_OPERAND = 0.6;

/** When a value is wanted next. */
interface NextUse {
  /** For a use that is reached by going round a loop, the end of that loop. */
  readonly position: number;
  readonly distance: number;
  readonly needsRegister: boolean;
  readonly defines: boolean;
}

export function nextUseOf(numbering: Numbering, life: Lifetime, position: number): NextUse | null {
  const next = life.firstUseFrom(position);
  for (let loop = numbering.loopAt(position); loop; loop = loop.parent) {
    const end = position < loop.detoursFrom ? loop.detoursFrom : loop.to;
    if (next && next.from < end) break;
    const again = life.firstUseFrom(loop.from);
    if (
      !again ||
      again.from >= position ||
      !covers(life.ranges, end - 1) ||
      (again.defines && end === loop.detoursFrom)
    )
      continue;
    const distance = end - position + again.from - loop.from;
    return { position: end - 1, distance, needsRegister: false, defines: false };
  }
  if (!next) return null;
  const needsRegister = life.needsRegisterAt(next.from);
  return {
    position: next.from,
    distance: next.from - position,
    needsRegister,
    defines: next.defines,
  };
}

/** The last position, up to `position`, at which an interval can be cut without cutting a use in two. */
export function lastCut({ life }: Interval, position: number): number {
  const underWay = life.usesAt(position).filter((use) => use.from < position);
  return underWay.some((use) => use.needsRegister || use.defines) ? position - 1 : position;
}

/** Where to give up a register that is lost at `latest`: before any loop that has not used the value so far. */
export function spillPosition(numbering: Numbering, interval: Interval, latest: number): number {
  const earliest = Math.max(interval.from, interval.life.lastUseBefore(latest)?.to ?? 0);
  let best = latest;
  for (let loop = numbering.loopAt(latest); loop && loop.from >= earliest; loop = loop.parent) best = loop.from;
  return best;
}

/**
 * Where a value that is in its slot from `spilled` on should come back for a use: after `after`, as late as can be,
 * but at a label if the edges that cross it run less often than the use.
 */
function reloadPosition(
  numbering: Numbering,
  spilled: number,
  after: number,
  use: number,
): { position: number; frequency: number } {
  let best = { position: gapOf(use), frequency: numbering.frequencyAt(use) };
  function consider(position: number, frequency: number): void {
    if (frequency < best.frequency * 0.99) best = { position, frequency };
  }
  function entering(block: MachineBlock): number {
    const inSlot = block.preds.filter(
      (pred) => numbering.end(pred) > spilled && numbering.end(pred) <= numbering.start(block),
    );
    return inSlot.reduce((sum, pred) => sum + numbering.edgeFrequency(pred, block), 0);
  }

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
  return best;
}

/** Where a spilled interval should ask for a register again, after `after`. Uses that gain nothing read the slot. */
export function comeback(numbering: Numbering, spilled: Interval, after: number): number {
  const { life } = spilled;
  for (let position = after + 1; position < spilled.to; ) {
    const next = nextUseOf(numbering, life, position);
    if (!next || next.position >= spilled.to) break;
    if (next.defines) return next.position;
    const reload = reloadPosition(numbering, spilled.from, after, next.position);
    const gains =
      next.needsRegister || reload.position < gapOf(next.position) || isUsedTwiceMore(numbering, life, next);
    if (gains && reload.position > after) return reload.position;
    position = next.position + 1;
  }
  return NEVER;
}

function isUsedTwiceMore(numbering: Numbering, life: Lifetime, { position }: NextUse): boolean {
  return life.usesIn(position + 1, numbering.end(numbering.blockAt(position)), 2).length === 2;
}

export interface SpillCost {
  readonly nextUse: number;
  /** The loads and stores that a spill adds, by how often they run. */
  readonly cost: number;
  /** The cost for each position that the register is then free for. Without loops, the farthest next use wins. */
  readonly rate: number;
}

export function spillCost(numbering: Numbering, interval: Interval, position: number): SpillCost {
  const { life } = interval;
  const next = nextUseOf(numbering, life, position);
  if (!next) return { nextUse: NEVER, cost: 0, rate: 0 };
  const first = next.defines ? (nextUseOf(numbering, life, next.position + 1) ?? next) : next;
  if (isBoundForSlot(life, first.position)) return { nextUse: first.position, cost: 0, rate: 0 };
  const inPlace = numbering.frequencyAt(first.position);
  let reload = first.needsRegister ? inPlace : inPlace * SLOT_OPERAND;
  for (let loop = numbering.loopAt(first.position); loop && loop.from > position; loop = loop.parent) {
    reload = Math.min(reload, loop.entries);
  }
  const cost = life.constant ? reload / 2 : reload + storeCost(numbering, interval, position);
  return { nextUse: first.position, cost, rate: cost / (first.distance + 2) };
}

/** All that happens here is a copy to a φ that lives in a slot, so the value has to be stored in any case. */
function isBoundForSlot(life: Lifetime, position: number): boolean {
  const uses = life.usesAt(position).filter((use) => !use.afterLoop);
  return (
    uses.length > 0 &&
    uses.every(
      ({ partner, defines }) =>
        !defines &&
        partner !== null &&
        typeof partner !== "number" &&
        partner.position < position &&
        partner.life.partAt(partner.position).register === SPILLED,
    )
  );
}

function storeCost(numbering: Numbering, interval: Interval, position: number): number {
  const { life } = interval;
  const cut = spillPosition(numbering, interval, position);
  const loop = numbering.loopAt(cut);
  const here = cut < position && loop ? loop.entries : numbering.frequencyAt(cut);
  if (life.definitions > 1) return here;
  const last = life.lastUseBefore(NEVER);
  if (last && isBoundForSlot(life, last.from)) return 0;
  const previous = firstFrom(life.parts, interval.from) - 1;
  if (previous >= 0 && life.parts[previous].register === SPILLED) return 0;
  return Math.min(here, numbering.frequencyAt(life.definedBy));
}
