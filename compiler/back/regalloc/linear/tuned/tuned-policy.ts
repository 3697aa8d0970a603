// The default choices of linear scan. Where the paper compares positions, this compares how often moves would run.
import type { CopyGroups } from "../../intervals/copy-groups.ts";
import { type Interval, registerAt, registerOf } from "../../intervals/interval.ts";
import type { Numbering } from "../../intervals/numbering.ts";
import type { AllocationProblem } from "../../intervals/problem.ts";
import { NEVER } from "../../intervals/ranges.ts";
import type { EvictionCandidate, ScanPolicy, SpillCost } from "../policy.ts";
import { RegisterHints } from "./hints.ts";
import { nextUseAlongLoops } from "./next-use.ts";
import { spillCost } from "./spill-cost.ts";
import { reloadPosition, spillPosition } from "./split-positions.ts";

export class TunedPolicy implements ScanPolicy {
  private readonly numbering: Numbering;
  private readonly registerHints: RegisterHints;

  constructor(problem: AllocationProblem, groups: CopyGroups) {
    this.numbering = problem.numbering;
    this.registerHints = new RegisterHints(problem, groups);
  }

  /** How often the value arrives in a register. A φ that has to move anyway must not take the register of one that need not. */
  priority({ life, from }: Interval): number {
    const { numbering } = this;
    const block = numbering.blockAt(from);
    let arrivals = 0;
    for (const { partner, weight } of life.usesAt(from)) if (registerOf(partner) !== null) arrivals += weight;
    if (life.parts.length === 1) return arrivals;
    for (const pred of block.preds) {
      if (registerAt(life, numbering.end(pred) - 1) !== null) arrivals += numbering.edgeFrequency(pred, block);
    }
    return arrivals;
  }

  hints(current: Interval): number[] {
    return this.registerHints.scoresFor(current);
  }

  assigned(interval: Interval): void {
    this.registerHints.record(interval);
  }

  /** Not if the value would only wait in the register, and be stored before any use. */
  isUsefulUntil({ life, from }: Interval, cut: number): boolean {
    const { numbering } = this;
    const first = life.firstUseFrom(from);
    const next = nextUseAlongLoops(numbering, life, first?.defines ? first.from + 1 : from);
    if (!next || next.position < cut) return true;
    // The register may still serve the paths that go round the place where it is lost.
    const loop = numbering.loopAt(cut);
    if (loop && loop.from >= from && next.position >= loop.to) return false;
    return numbering.blockAt(cut) !== numbering.blockAt(from);
  }

  /** A holder must be clearly cheaper to spill, since it may lose its register for longer than it need. */
  betterThanSplit(current: Interval, lost: number, candidates: readonly EvictionCandidate[]): EvictionCandidate[] {
    const limit = spillCost(this.numbering, current, lost).cost / 2;
    return candidates.filter(({ blockedAt, cost }) => blockedAt === NEVER && cost < limit);
  }

  evictionCost(holders: readonly Interval[], current: Interval): SpillCost {
    const total = { nextUse: NEVER, cost: 0, rank: 0 };
    for (const holder of holders) {
      const { nextUse, cost, rank } = spillCost(this.numbering, holder, current.firstIntersection(holder));
      total.nextUse = Math.min(total.nextUse, nextUse);
      total.cost += cost;
      total.rank += rank;
    }
    return total;
  }

  spillsCurrent(current: Interval, best: EvictionCandidate): boolean {
    return spillCost(this.numbering, current, current.from).rank <= best.rank;
  }

  spillPosition(interval: Interval, latest: number): number {
    return spillPosition(this.numbering, interval, latest);
  }

  reloadPosition(spilled: Interval, after: number): number {
    return reloadPosition(this.numbering, spilled, after);
  }
}
