// The choices that linear scan leaves open. Any answers give a correct allocation; they decide how good it is.
import type { Register } from "../../../machine/ir.ts";
import type { Interval } from "../intervals/interval.ts";

/** What it costs to spill the intervals that hold a register, or the one that wants it. */
export interface SpillCost {
  readonly nextUse: number;
  /** The loads and stores that the spill adds, by how often they run. */
  readonly cost: number;
  /** The lowest is spilled. */
  readonly rank: number;
}

/** A register that the current interval could take from others. */
export interface EvictionCandidate extends SpillCost {
  readonly register: Register;
  readonly holders: readonly Interval[];
  /** The papers' `blockPos`: where a fixed interval takes it in any case. */
  readonly blockedAt: number;
}

export interface ScanPolicy {
  /** Of the intervals that start at one label, the highest is allocated first. */
  priority?(interval: Interval): number;
  /** By register, a score that settles ties. Above 0, the register is a hint. */
  hints(current: Interval): readonly number[];
  /** Hears of each interval that gets a register. */
  assigned?(interval: Interval): void;
  /** Whether a register is worth taking, if it must be given up again at `cut`. */
  isUsefulUntil(current: Interval, cut: number): boolean;
  /** `current` can have a free register until `lost`. These are the candidates that it would rather evict. */
  betterThanSplit(
    current: Interval,
    lost: number,
    candidates: readonly EvictionCandidate[],
  ): readonly EvictionCandidate[];
  /** Of taking a register from all that hold it, for `current`. */
  evictionCost(holders: readonly Interval[], current: Interval): SpillCost;
  /** Whether `current` goes to the stack itself, rather than evict the best candidate. */
  spillsCurrent(current: Interval, best: EvictionCandidate): boolean;
  /** Where to give up a register that is lost at `latest`. */
  spillPosition(interval: Interval, latest: number): number;
  /** Where a spilled interval asks for a register again: after `after`, and in time for any use that needs one. */
  reloadPosition(spilled: Interval, after: number): number;
}
