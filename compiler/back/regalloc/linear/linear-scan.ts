// LINEARSCAN, TRYALLOCATEFREEREG and ALLOCATEBLOCKEDREG, from Wimmer and Mössenböck, "Optimized Interval Splitting in a
// Linear Scan Register Allocator". Wimmer and Franz, "Linear Scan Register Allocation on SSA Form", use them unchanged.
// Needs intervals, in SSA form or not. Ensures that each has a register or is spilled, and is in a register wherever a
// use needs one. Where the papers choose, this asks a `ScanPolicy`: theirs is `paper-policy.ts`, and ours is in `tuned/`.
// It departs from them in one more way: an instruction has two moments, and no move fits between the two.
import type { Choose, Overruled } from "../../../core/chooser.ts";
import { present } from "../../../core/invariant.ts";
import { expose, type Steps } from "../../../core/step.ts";
import type { Register } from "../../../machine/ir.ts";
import { type Interval, SPILLED } from "../intervals/interval.ts";
import { gapOf } from "../intervals/numbering.ts";
import type { AllocationProblem } from "../intervals/problem.ts";
import { NEVER } from "../intervals/ranges.ts";
import type { EvictionCandidate, ScanPolicy } from "./policy.ts";
import { Unhandled } from "./unhandled.ts";

export type LinearEvent =
  | { kind: "expire"; intervals: Interval[] }
  | { kind: "hole"; interval: Interval }
  | { kind: "resume"; interval: Interval }
  | { kind: "assign"; interval: Interval; why: "hint" | "free" | "partly" | "evicted" }
  | { kind: "blocked"; interval: Interval; partly: boolean }
  | ({ kind: "split"; interval: Interval; rest: Interval; why: "taken" | "loop" | "reload" } & Overruled)
  | ({ kind: "spill"; interval: Interval; rival: Interval | null } & Overruled);

/** No register is free for `current`, and a student may say who is spilled. */
export interface EvictionChoice {
  readonly scan: LinearScan;
  readonly current: Interval;
}

type Scanning<R = void> = Steps<LinearEvent, LinearScan, R>;

export class LinearScan {
  readonly unhandled: Unhandled;
  active: Interval[] = [];
  /** They have a register, but are in a hole, where another interval may borrow it. */
  inactive: Interval[] = [];
  position = 0;
  // These four are about the current interval. The lists of numbers go by register.
  readonly freeUntil: number[];
  readonly blockedAt: number[];
  private hints: readonly number[] = [];
  candidates: readonly EvictionCandidate[] = [];

  constructor(
    readonly problem: AllocationProblem,
    readonly policy: ScanPolicy,
    private readonly choose?: Choose<EvictionChoice, EvictionCandidate | null>,
  ) {
    this.unhandled = new Unhandled(problem.intervals());
    this.freeUntil = problem.reserved.map(() => NEVER);
    this.blockedAt = problem.reserved.map(() => NEVER);
  }

  *run(): Scanning {
    yield expose(this);
    while (this.unhandled.nextStart !== NEVER) {
      this.candidates = [];
      if (this.unhandled.nextStart > this.position) yield* this.advanceTo(this.unhandled.nextStart);
      const current = present(this.unhandled.take(), "unhandled interval");
      this.hints = this.policy.hints(current);
      if (!(yield* this.tryAllocateFreeReg(current))) yield* this.allocateBlockedReg(current);
    }
  }

  /** Takes the register that is free the longest. Fails if none is free where `current` starts. */
  private *tryAllocateFreeReg(current: Interval): Scanning<boolean> {
    const { freeUntil, blockedAt, problem } = this;
    for (const register of problem.pool) {
      blockedAt[register] = current.firstOverlapWith(problem.reserved[register]);
      freeUntil[register] = blockedAt[register];
    }
    for (const { register } of this.active) freeUntil[register] = current.from;
    for (const other of this.inactive) {
      if (freeUntil[other.register] === current.from) continue;
      freeUntil[other.register] = Math.min(freeUntil[other.register], current.firstIntersection(other));
    }

    const register = this.freeLongest(current);
    if (register === null) return false;
    if (freeUntil[register] >= current.to) {
      yield* this.assign(current, register, this.hints[register] > 0 ? "hint" : "free");
      return true;
    }
    this.candidates = this.findCandidates(current);
    yield { kind: "blocked", interval: current, partly: true };
    const better = this.cheapest(this.policy.betterThanSplit(current, freeUntil[register], this.candidates));
    yield* better ? this.evict(better, current) : this.assign(current, register, "partly");
    return true;
  }

  /** Spills the holders of the register that is cheapest to clear, or else `current` itself. */
  private *allocateBlockedReg(current: Interval): Scanning {
    this.candidates = this.findCandidates(current);
    yield { kind: "blocked", interval: current, partly: false };
    let best = this.cheapest(this.candidates);
    if (current.life.needsRegisterAt(current.from))
      best = present(best, `register for ${current.value.name} at ${current.from}`);
    else if (best && this.policy.spillsCurrent(current, best)) best = null;
    if (this.choose) best = this.choose({ scan: this, current }, best);
    yield* best ? this.evict(best, current) : this.spill(current, null);
  }

  /** Drops the intervals that have ended, and moves others between `active` and `inactive`. */
  private *advanceTo(position: number): Scanning {
    this.position = position;
    const { active, inactive, policy } = this;
    if (policy.priority && this.problem.numbering.isLabel(position)) {
      this.unhandled.prioritize(position, policy.priority.bind(policy));
    }
    const ended: Interval[] = [];
    const changes: LinearEvent[] = [];
    this.active = [];
    this.inactive = [];
    for (const list of [active, inactive]) {
      for (const interval of list) {
        if (interval.to <= position) ended.push(interval);
        else if (interval.covers(position)) {
          this.active.push(interval);
          if (list === inactive) changes.push({ kind: "resume", interval });
        } else {
          this.inactive.push(interval);
          if (list === active) changes.push({ kind: "hole", interval });
        }
      }
    }
    if (ended.length > 0) yield { kind: "expire", intervals: ended };
    for (const change of changes) yield change;
  }

  private freeLongest(current: Interval): Register | null {
    const { freeUntil, hints } = this;
    let best: Register | null = null;
    let longest = 0;
    for (const register of this.problem.pool) {
      const until = freeUntil[register] === NEVER ? NEVER : gapOf(freeUntil[register]);
      if (until < longest || (best !== null && until === longest && hints[register] <= hints[best])) continue;
      if (!this.canUseUntil(current, freeUntil[register])) continue;
      best = register;
      longest = until;
    }
    return best;
  }

  /** Whether `current` can have a register that it loses at `lost`: there must be room to split it before that. */
  private canUseUntil(current: Interval, lost: number): boolean {
    if (lost >= current.to) return true;
    const cut = current.lastCut(lost);
    if (cut <= current.from) return false;
    if (current.life.needsRegisterAt(current.from)) return true;
    return gapOf(cut) > current.from && this.policy.isUsefulUntil(current, cut);
  }

  /** The papers' `nextUsePos`. A register that the present instruction needs for its holder is no candidate. */
  private findCandidates(current: Interval): EvictionCandidate[] {
    const intersecting = this.inactive.filter((other) => current.firstIntersection(other) !== NEVER);
    const inTheWay = this.active.concat(intersecting);
    const candidates: EvictionCandidate[] = [];
    for (const register of this.problem.pool) {
      const blockedAt = this.blockedAt[register];
      const holders = inTheWay.filter((other) => other.register === register);
      if (!this.canUseUntil(current, blockedAt)) continue;
      if (holders.some((holder) => holder.life.needsRegisterAt(this.position))) continue;
      const { nextUse, cost, rank } = this.policy.evictionCost(holders, current);
      candidates.push({ register, holders, blockedAt, nextUse, cost, rank });
    }
    return candidates;
  }

  private cheapest(candidates: readonly EvictionCandidate[]): EvictionCandidate | null {
    const { hints } = this;
    const isBetter = (a: EvictionCandidate, b: EvictionCandidate): boolean =>
      a.rank < b.rank || (a.rank === b.rank && hints[a.register] > hints[b.register]);
    return candidates.length === 0 ? null : candidates.reduce((best, other) => (isBetter(other, best) ? other : best));
  }

  /** Splits the active holder here and spills it, and splits each inactive one at the end of its hole. */
  private *evict({ register, holders, blockedAt }: EvictionCandidate, current: Interval): Scanning {
    for (const holder of holders) {
      if (holder.covers(this.position)) {
        this.active = this.active.filter((other) => other !== holder);
        const cut = this.policy.spillPosition(holder, holder.lastCut(this.position));
        yield* this.spill(cut > holder.from ? holder.splitAt(cut) : holder, current);
      } else {
        this.inactive = this.inactive.filter((other) => other !== holder);
        yield* this.split(holder, this.position, "taken");
      }
    }
    this.freeUntil[register] = blockedAt;
    yield* this.assign(current, register, "evicted");
  }

  /** Gives `current` the register, and splits it where that stops being free. */
  private *assign(current: Interval, register: Register, why: "hint" | "free" | "partly" | "evicted"): Scanning {
    this.problem.place(current, register);
    this.active.push(current);
    this.policy.assigned?.(current);
    yield { kind: "assign", interval: current, why };
    const lost = this.freeUntil[register];
    if (lost >= current.to) return;
    const gap = gapOf(lost);
    if (gap <= current.from) {
      // The instruction that reads the register also destroys it, and no move fits between the two.
      yield* this.spill(current.splitAt(lost), null, lost);
      return;
    }
    const early = this.policy.spillPosition(current, gap);
    const cut = early > current.from ? early : gap;
    yield* this.split(current, cut, cut < gap ? "loop" : "taken");
  }

  /** Puts an interval in its slot, and splits it where it wants a register again. */
  private *spill(interval: Interval, rival: Interval | null, after = this.position): Scanning {
    this.problem.place(interval, SPILLED);
    yield { kind: "spill", interval, rival };
    const reload = this.policy.reloadPosition(interval, after);
    if (reload < interval.to) yield* this.split(interval, reload, "reload");
  }

  private *split(interval: Interval, position: number, why: "taken" | "loop" | "reload"): Scanning {
    const rest = interval.splitAt(position);
    this.unhandled.add(rest);
    yield { kind: "split", interval, rest, why };
  }
}
