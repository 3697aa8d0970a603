// What a spill costs: its store and its reload, each by how often it runs. Its rank is that cost for each position
// that the register is then free for. Without loops all costs are alike, so the farthest next use loses, as in the paper.
import { type Interval, type Lifetime, SPILLED } from "../../intervals/interval.ts";
import type { Numbering } from "../../intervals/numbering.ts";
import { firstFrom, NEVER } from "../../intervals/ranges.ts";
import type { SpillCost } from "../policy.ts";
import { nextUseAlongLoops } from "./next-use.ts";
import { spillPosition } from "./split-positions.ts";

/** A use that can read a slot costs this much beside a reload. */
const SLOT_OPERAND = 0.6;

export function spillCost(numbering: Numbering, interval: Interval, position: number): SpillCost {
  const { life } = interval;
  const next = nextUseAlongLoops(numbering, life, position);
  if (!next) return { nextUse: NEVER, cost: 0, rank: 0 };
  const first = next.defines ? (nextUseAlongLoops(numbering, life, next.position + 1) ?? next) : next;
  if (onlyFeedsSpilledPhi(life, first.position)) return { nextUse: first.position, cost: 0, rank: 0 };
  const inPlace = numbering.frequencyAt(first.position);
  let reload = first.needsRegister ? inPlace : inPlace * SLOT_OPERAND;
  for (let loop = numbering.loopAt(first.position); loop && loop.from > position; loop = loop.parent) {
    reload = Math.min(reload, loop.entries);
  }
  const cost = life.constant ? reload / 2 : reload + storeCost(numbering, interval, position);
  return { nextUse: first.position, cost, rank: cost / (first.distance + 2) };
}

function storeCost(numbering: Numbering, interval: Interval, position: number): number {
  const { life } = interval;
  const cut = spillPosition(numbering, interval, position);
  const loop = numbering.loopAt(cut);
  const here = cut < position && loop ? loop.entries : numbering.frequencyAt(cut);
  if (life.definitions > 1) return here;
  const last = life.lastUseBefore(NEVER);
  if (last && onlyFeedsSpilledPhi(life, last.from)) return 0;
  const previous = firstFrom(life.parts, interval.from) - 1;
  if (previous >= 0 && life.parts[previous].register === SPILLED) return 0;
  return Math.min(here, numbering.frequencyAt(life.definedBy));
}

/** The φ lives in a slot, so the value has to be stored in any case. */
function onlyFeedsSpilledPhi(life: Lifetime, position: number): boolean {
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
