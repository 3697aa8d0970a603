// Hands out stack slots. A copy group shares one for as long as it lives, and then the slot serves another.
import { entryFor } from "../../../core/maps.ts";
import type { LiveRange } from "../../../machine/allocation.ts";
import type { Location } from "../../../machine/ir.ts";
import type { CopyGroup, CopyGroups } from "../intervals/copy-groups.ts";
import { byStart, type Lifetime, SPILLED } from "../intervals/interval.ts";
import type { AllocationProblem } from "../intervals/problem.ts";
import { addRange, firstOverlap, NEVER } from "../intervals/ranges.ts";

export interface Slots {
  readonly count: number;
  readonly locations: ReadonlyMap<Lifetime, Location>;
  /** The constants that are spilled, but need no slot because no instruction reads them there. */
  readonly rematerialized: ReadonlySet<Lifetime>;
}

export function assignSlots(problem: AllocationProblem, groups: CopyGroups, rematerialize: boolean): Slots {
  const taken: LiveRange[][] = [];
  function take({ ranges }: CopyGroup): Location {
    let slot = taken.findIndex((held) => firstOverlap(held, ranges) === NEVER);
    if (slot < 0) slot = taken.push([]) - 1;
    for (const range of ranges) addRange(taken[slot], range);
    return { kind: "slot", slot };
  }

  const byGroup = new Map<CopyGroup, Location>();
  const locations = new Map<Lifetime, Location>();
  const rematerialized = new Set<Lifetime>();
  const spilled = problem.lifetimes.flatMap((life) => life.parts.find((part) => part.register === SPILLED) ?? []);
  for (const { life } of spilled.sort(byStart)) {
    const group = groups.of(life);
    if (rematerialize && life.constant && !isReadFromSlot(life)) rematerialized.add(life);
    else
      locations.set(
        life,
        entryFor(byGroup, group, () => take(group)),
      );
  }
  return { count: taken.length, locations, rematerialized };
}

function isReadFromSlot(life: Lifetime): boolean {
  // The uses at odd positions are copies, which can load the constant instead.
  return life.uses.some(
    ({ from, to, defines }) => !defines && from % 2 === 0 && life.partAt(to - 1).register === SPILLED,
  );
}
