// The choices of linear scan as Wimmer and Mössenböck's pseudocode makes them, which can be followed by hand:
// take any free register, spill the farthest next use, and split as late as possible. A use is one that needs a register.
// It has their register hints, and leaves out their moving of splits to loop and block boundaries.
import { type Interval, registerOf } from "../intervals/interval.ts";
import type { AllocationProblem } from "../intervals/problem.ts";
import { firstFrom, NEVER } from "../intervals/ranges.ts";
import type { EvictionCandidate, ScanPolicy, SpillCost } from "./policy.ts";

export class PaperPolicy implements ScanPolicy {
  constructor(private readonly problem: AllocationProblem) {}

  /** The source of a move or a φ, or the result that it goes to, if that has a register already. */
  hints({ uses }: Interval): number[] {
    const hinted = new Set(uses.map(({ partner }) => registerOf(partner)));
    return this.problem.reserved.map((_, register) => Number(hinted.has(register)));
  }

  isUsefulUntil(): boolean {
    return true;
  }

  betterThanSplit(): EvictionCandidate[] {
    return [];
  }

  evictionCost(holders: readonly Interval[], current: Interval): SpillCost {
    const nextUse = Math.min(...holders.map((holder) => nextUseOf(holder, current.from)));
    return { nextUse, cost: 0, rank: -nextUse };
  }

  spillsCurrent(current: Interval, best: EvictionCandidate): boolean {
    const firstUse = nextUseOf(current, current.from);
    return firstUse === NEVER || firstUse > best.nextUse;
  }

  spillPosition(_: Interval, latest: number): number {
    return latest;
  }

  reloadPosition(spilled: Interval, after: number): number {
    return nextUseOf(spilled, after + 1);
  }
}

function nextUseOf({ life: { uses }, to }: Interval, position: number): number {
  for (let next = firstFrom(uses, position); next < uses.length && uses[next].from < to; next++) {
    if (uses[next].needsRegister) return uses[next].from;
  }
  return NEVER;
}
