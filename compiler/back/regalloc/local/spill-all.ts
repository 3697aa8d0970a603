// The allocator of a first compiler: every value lives in a slot, and visits a register for one instruction at a time.
import { present } from "../../../core/invariant.ts";
import { expose, type Steps } from "../../../core/step.ts";
import type { Value } from "../../../ir/operand.ts";
import type { Interval } from "../intervals/interval.ts";
import { byStart } from "../intervals/interval.ts";
import type { AllocationProblem } from "../intervals/problem.ts";
import { NEVER } from "../intervals/ranges.ts";
import { spillEverywhere } from "../intervals/spill-everywhere.ts";

export type SpillAllEvent = { kind: "spill"; value: Value; visits: number } | { kind: "assign"; interval: Interval };

export interface SpillAllState {
  readonly problem: AllocationProblem;
  active: Interval[];
}

export function* spillAll(problem: AllocationProblem): Steps<SpillAllEvent, SpillAllState> {
  const state: SpillAllState = { problem, active: [] };
  yield expose(state);
  const visits: Interval[] = [];
  for (const { life, value } of problem.intervals()) {
    const tiny = spillEverywhere(problem, life);
    for (const interval of tiny) visits.push(interval);
    yield { kind: "spill", value, visits: tiny.length };
  }
  for (const interval of visits.sort(byStart)) {
    state.active = state.active.filter((other) => other.to > interval.from);
    const free = problem.pool.find(
      (register) =>
        interval.firstOverlapWith(problem.reserved[register]) === NEVER &&
        state.active.every((other) => other.register !== register),
    );
    problem.place(interval, present(free, `register for ${interval.value.name}`));
    state.active.push(interval);
    yield { kind: "assign", interval };
  }
}
