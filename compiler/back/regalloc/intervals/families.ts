// Groups values that are copied into one another (by φs, moves and tied operands) and are never live together.
// If a family keeps to one register, or one slot, those copies vanish. The most frequent copies are joined first.
import type { LiveRange } from "../../../machine/allocation.ts";
import type { Lifetime } from "./interval.ts";
import type { AllocationProblem } from "./lifetimes.ts";
import { addRange, firstOverlap, NEVER } from "./ranges.ts";

export interface Family {
  readonly members: Lifetime[];
  /** When some member is live. */
  readonly ranges: LiveRange[];
}

export class Families {
  private readonly byMember = new Map<Lifetime, Family>();

  constructor({ lifetimes }: AllocationProblem) {
    const copies: { weight: number; result: Lifetime; source: Lifetime }[] = [];
    for (const result of lifetimes) {
      for (const { defines, partner, weight } of result.uses) {
        if (defines && partner !== null && typeof partner !== "number") {
          copies.push({ weight, result, source: partner.life });
        }
      }
    }
    copies.reverse().sort((a, b) => b.weight - a.weight);
    for (const { result, source } of copies) this.join(this.of(result), this.of(source));
  }

  of(life: Lifetime): Family {
    let family = this.byMember.get(life);
    if (!family) {
      family = { members: [life], ranges: [...life.ranges] };
      this.byMember.set(life, family);
    }
    return family;
  }

  private join(a: Family, b: Family): void {
    if (a === b || firstOverlap(a.ranges, b.ranges) !== NEVER) return;
    const [small, large] = a.members.length < b.members.length ? [a, b] : [b, a];
    for (const range of small.ranges) addRange(large.ranges, range);
    for (const member of small.members) {
      large.members.push(member);
      this.byMember.set(member, large);
    }
  }
}
