// Groups values that are copied into one another (by φs, moves and tied operands) and are never live together.
// If a group keeps to one register, or one slot, those copies vanish. The most frequent copies are joined first.
import type { LiveRange } from "../../../machine/allocation.ts";
import type { Lifetime } from "./interval.ts";
import type { AllocationProblem } from "./problem.ts";
import { addRange, firstOverlap, NEVER } from "./ranges.ts";

export interface CopyGroup {
  readonly members: Lifetime[];
  /** When some member is live. */
  readonly ranges: LiveRange[];
}

export class CopyGroups {
  /** By value id. */
  private readonly byMember: (CopyGroup | undefined)[];

  constructor({ lifetimes, edit }: AllocationProblem) {
    this.byMember = new Array(edit.fn.names.valueCount).fill(undefined);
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

  of(life: Lifetime): CopyGroup {
    let group = this.byMember[life.value.id];
    if (!group) {
      group = { members: [life], ranges: [...life.ranges] };
      this.byMember[life.value.id] = group;
    }
    return group;
  }

  private join(a: CopyGroup, b: CopyGroup): void {
    if (a === b || firstOverlap(a.ranges, b.ranges) !== NEVER) return;
    const [small, large] = a.members.length < b.members.length ? [a, b] : [b, a];
    for (const range of small.ranges) addRange(large.ranges, range);
    for (const member of small.members) {
      large.members.push(member);
      this.byMember[member.value.id] = large;
    }
  }
}
