// Wimmer and Franz, "Linear Scan Register Allocation on SSA Form", with the scan itself from Wimmer and Mössenböck,
// "Optimized Interval Splitting in a Linear Scan Register Allocator". Needs lifetimes, in SSA form or not.
// Ensures that every interval has a register or is spilled, and is in a register wherever a use needs one.

import { invariant, present } from "../../../core/invariant.ts";
import { expose, type Steps } from "../../../core/step.ts";
import type { Register } from "../../../machine/ir.ts";
import type { Families } from "../intervals/families.ts";
import { type Interval, SPILLED } from "../intervals/interval.ts";
import type { AllocationProblem } from "../intervals/lifetimes.ts";
import { gapOf } from "../intervals/numbering.ts";
import { NEVER } from "../intervals/ranges.ts";
import { Hints } from "./hints.ts";
import { comeback, lastCut, nextUseOf, type SpillCost, spillCost, spillPosition } from "./split-positions.ts";
import { Unhandled } from "./unhandled.ts";

export type LinearEvent =
  | { kind: "expire"; intervals: Interval[] }
  | { kind: "hole"; interval: Interval }
  | { kind: "resume"; interval: Interval }
  | { kind: "assign"; interval: Interval; why: "hint" | "free" | "partly" | "evicted" }
  | { kind: "blocked"; interval: Interval; partly: boolean }
  | { kind: "split"; interval: Interval; rest: Interval; why: "taken" | "loop" | "reload" }
  | { kind: "spill"; interval: Interval; rival: Interval | null };

type Scanning<R = void> = Steps<LinearEvent, LinearScan, R>;

/** What it would take to have a register. */
interface Offer extends SpillCost {
  readonly register: Register;
  readonly holders: readonly Interval[];
  /** When an instruction reserves it. */
  readonly reservedAt: number;
}

export class LinearScan {
  readonly unhandled: Unhandled;
  active: Interval[] = [];
  /** They have a register, but are in a hole, where another interval may borrow it. */
  inactive: Interval[] = [];
  position = 0;
  /** By register, for the interval in hand. */
  readonly freeUntil: number[];
  offers: Offer[] = [];
  private readonly reservedAt: number[];
  private readonly hints: Hints;

  constructor(
    readonly problem: AllocationProblem,
    families: Families,
  ) {
    this.unhandled = new Unhandled(problem.intervals());
    this.freeUntil = problem.reserved.map(() => NEVER);
    this.reservedAt = problem.reserved.map(() => NEVER);
    this.hints = new Hints(problem, families);
  }

  *run(): Scanning {
    yield expose(this);
    while (this.unhandled.nextStart !== NEVER) {
      this.offers = [];
      if (this.unhandled.nextStart > this.position) yield* this.advance(this.unhandled.nextStart);
      const current = present(this.unhandled.take(), "unhandled interval");
      this.findFreeUntil(current);
      const scores = this.hints.scoresFor(current);
      const register = this.bestFree(current, scores);
      if (register !== null && this.freeUntil[register] >= current.to) {
        yield* this.assign(current, register, scores[register] > 0 ? "hint" : "free");
      } else yield* this.allocateContested(current, register, scores);
    }
  }

  private *advance(position: number): Scanning {
    this.position = position;
    // A φ that cannot stay where its argument is must not take the register of one that can.
    if (this.problem.numbering.isLabel(position)) {
      this.unhandled.prioritize(position, (interval) => this.hints.stakeOf(interval));
    }
    const { active, inactive } = this;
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
    yield* changes;
  }

  private findFreeUntil(current: Interval): void {
    const { freeUntil, reservedAt, problem } = this;
    for (const register of problem.pool) {
      reservedAt[register] = current.firstOverlapWith(problem.reserved[register]);
      freeUntil[register] = reservedAt[register];
    }
    for (const { register } of this.active) freeUntil[register] = current.from;
    for (const other of this.inactive) {
      if (freeUntil[other.register] === current.from) continue;
      freeUntil[other.register] = Math.min(freeUntil[other.register], current.firstIntersection(other));
    }
  }

  /** The register that is free longest, and among those the one that saves the most moves. */
  private bestFree(current: Interval, scores: readonly number[]): Register | null {
    let best: Register | null = null;
    let longest = 0;
    for (const register of this.problem.pool) {
      const until = this.freeUntil[register] === NEVER ? NEVER : gapOf(this.freeUntil[register]);
      if (until < longest || (best !== null && until === longest && scores[register] <= scores[best])) continue;
      if (!this.isWorthHaving(current, this.freeUntil[register])) continue;
      best = register;
      longest = until;
    }
    return best;
  }

  /** A register that is lost again at `until` is of no use if the value would only wait in it. */
  private isWorthHaving(current: Interval, until: number): boolean {
    if (until >= current.to) return true;
    const cut = lastCut(current, until);
    if (cut <= current.from) return false;
    if (current.life.needsRegisterAt(current.from)) return true;
    if (gapOf(cut) <= current.from) return false;
    const { numbering } = this.problem;
    const first = current.life.firstUseFrom(current.from);
    const next = nextUseOf(numbering, current.life, first?.defines ? first.from + 1 : current.from);
    if (!next || next.position < cut) return true;
    // The register may still serve the paths that go round the place where it is lost.
    const loop = numbering.loopAt(cut);
    if (loop && loop.from >= current.from && next.position >= loop.to) return false;
    return numbering.blockAt(cut) !== numbering.blockAt(current.from);
  }

  /** No register is free for all of `current`: it makes do with `partial`, takes one from others, or is spilled. */
  private *allocateContested(current: Interval, partial: Register | null, scores: readonly number[]): Scanning {
    const { numbering } = this.problem;
    this.offers = this.findOffers(current);
    yield { kind: "blocked", interval: current, partly: partial !== null };
    if (partial !== null) {
      const { cost } = spillCost(numbering, current, this.freeUntil[partial]);
      // A holder gives way only if it is clearly cheaper, since it may lose its register for longer than it need.
      const worth = cost / 2;
      const bargain = cheapest(
        this.offers.filter((offer) => offer.reservedAt === NEVER && offer.cost < worth),
        scores,
      );
      yield* bargain ? this.evictFor(current, bargain) : this.assign(current, partial, "partly");
      return;
    }
    const best = cheapest(this.offers, scores);
    const mustHaveOne = current.life.needsRegisterAt(current.from);
    invariant(best || !mustHaveOne, () => `no register for ${current.value.name} at ${current.from}`);
    if (best && (mustHaveOne || best.rate < spillCost(numbering, current, current.from).rate)) {
      yield* this.evictFor(current, best);
    } else yield* this.spill(current, null);
  }

  private findOffers(current: Interval): Offer[] {
    const { numbering, pool } = this.problem;
    const rivals = this.active.concat(this.inactive.filter((other) => current.firstIntersection(other) !== NEVER));
    const offers: Offer[] = [];
    for (const register of pool) {
      const reservedAt = this.reservedAt[register];
      const holders = rivals.filter((rival) => rival.register === register);
      if (!this.isWorthHaving(current, reservedAt)) continue;
      if (holders.some((holder) => holder.life.needsRegisterAt(this.position))) continue;
      let [nextUse, cost, rate] = [NEVER, 0, 0];
      for (const holder of holders) {
        const one = spillCost(numbering, holder, current.firstIntersection(holder));
        nextUse = Math.min(nextUse, one.nextUse);
        cost += one.cost;
        rate += one.rate;
      }
      offers.push({ register, holders, reservedAt, nextUse, cost, rate });
    }
    return offers;
  }

  private *evictFor(current: Interval, { register, holders, reservedAt }: Offer): Scanning {
    for (const holder of holders) {
      if (holder.covers(this.position)) {
        this.active = this.active.filter((other) => other !== holder);
        const cut = spillPosition(this.problem.numbering, holder, lastCut(holder, this.position));
        yield* this.spill(cut > holder.from ? holder.splitAt(cut) : holder, current);
      } else {
        this.inactive = this.inactive.filter((other) => other !== holder);
        yield* this.postpone(holder, this.position, "taken");
      }
    }
    this.freeUntil[register] = reservedAt;
    yield* this.assign(current, register, "evicted");
  }

  /** Gives `current` the register for as long as that is free. */
  private *assign(current: Interval, register: Register, why: "hint" | "free" | "partly" | "evicted"): Scanning {
    current.register = register;
    this.active.push(current);
    this.hints.record(current);
    yield { kind: "assign", interval: current, why };
    const lost = this.freeUntil[register];
    if (lost >= current.to) return;
    const gap = gapOf(lost);
    if (gap <= current.from) {
      // The instruction that reads the register also destroys it, and no move fits between the two.
      yield* this.spill(current.splitAt(lost), null, lost);
      return;
    }
    const early = spillPosition(this.problem.numbering, current, gap);
    const cut = early > current.from ? early : gap;
    yield* this.postpone(current, cut, cut < gap ? "loop" : "taken");
  }

  /** Puts an interval in its slot, until it is worth a register again. */
  private *spill(interval: Interval, rival: Interval | null, after = this.position): Scanning {
    interval.register = SPILLED;
    yield { kind: "spill", interval, rival };
    const back = comeback(this.problem.numbering, interval, after);
    if (back < interval.to) yield* this.postpone(interval, back, "reload");
  }

  private *postpone(interval: Interval, position: number, why: "taken" | "loop" | "reload"): Scanning {
    const rest = interval.splitAt(position);
    this.unhandled.add(rest);
    yield { kind: "split", interval, rest, why };
  }
}

function cheapest(offers: readonly Offer[], scores: readonly number[]): Offer | null {
  let best: Offer | null = null;
  for (const offer of offers) {
    if (!best || (offer.rate - best.rate || scores[best.register] - scores[offer.register]) < 0) best = offer;
  }
  return best;
}
