// The simplest way to spill, which all the allocators that never split share: the value lives in its slot, and each
// use that needs a register gets a tiny interval of its own, with a load before it or a store after it.
import { type Interval, type Lifetime, SPILLED, UNASSIGNED } from "./interval.ts";
import type { AllocationProblem } from "./problem.ts";

/** Takes a lifetime that is in one piece, and returns its tiny intervals, which still need registers. */
export function spillEverywhere(problem: AllocationProblem, life: Lifetime): Interval[] {
  const tiny: Interval[] = [];
  let rest: Interval | null = life.parts[0];
  problem.place(rest, SPILLED);
  for (const { from, needsRegister } of life.uses) {
    if (!needsRegister || !rest || from < rest.from) continue;
    const part: Interval = from > rest.from ? rest.splitAt(from) : rest;
    const to = from + (from % 2 === 0 && life.needsRegisterAt(from + 1) ? 2 : 1);
    rest = to < part.to ? part.splitAt(to) : null;
    part.register = UNASSIGNED;
    if (rest) rest.register = SPILLED;
    tiny.push(part);
  }
  life.spilledEverywhere = true;
  return tiny;
}
