// Poletto and Sarkar, "Linear Scan Register Allocation": an interval runs from a value's first position to its last,
// with no holes, and has one register throughout or none. When registers run out, the interval that ends last is spilled.
// The paper keeps registers back for spilled operands; here those are tiny intervals that join the scan.
import type { Choose, Overruled } from "../../../core/chooser.ts";
import { present } from "../../../core/invariant.ts";
import { expose, type Steps } from "../../../core/step.ts";
import type { Value } from "../../../ir/operand.ts";
import type { Register } from "../../../machine/ir.ts";
import type { Interval } from "../intervals/interval.ts";
import type { AllocationProblem } from "../intervals/problem.ts";
import { firstOverlap, NEVER } from "../intervals/ranges.ts";
import { spillEverywhere } from "../intervals/spill-everywhere.ts";
import { Unhandled } from "./unhandled.ts";

export type PolettoEvent =
  | { kind: "expire"; interval: Interval }
  | { kind: "assign"; interval: Interval }
  | ({ kind: "spill"; value: Value; end: number; rival: Interval | null; usable: number } & Overruled);

export interface PolettoState {
  readonly problem: AllocationProblem;
  readonly unhandled: Unhandled;
  /** By their end. */
  readonly active: Interval[];
}

/** None of the `usable` registers is free for `current`, and a student may say who is spilled. */
export interface PolettoChoice {
  readonly state: PolettoState;
  readonly current: Interval;
  readonly usable: readonly Register[];
}

export function* scanWholeIntervals(
  problem: AllocationProblem,
  choose?: Choose<PolettoChoice, Interval>,
): Steps<PolettoEvent, PolettoState> {
  const state: PolettoState = { problem, unhandled: new Unhandled(problem.intervals()), active: [] };
  const { unhandled, active } = state;
  yield expose(state);
  for (let current = unhandled.take(); current; current = unhandled.take()) {
    while (active.length > 0 && active[0].to <= current.from)
      yield { kind: "expire", interval: active.splice(0, 1)[0] };
    const { from, to } = current;
    const usable = problem.pool.filter((one) => firstOverlap([{ from, to }], problem.reserved[one]) === NEVER);
    let register = usable.find((one) => active.every((other) => other.register !== one));
    if (register === undefined) {
      const usual = chooseSpill(active, current, usable);
      const spilled = choose?.({ state, current, usable }, usual) ?? usual;
      const { value, to: end } = spilled;
      register = spilled.register;
      spill(state, spilled, from);
      yield { kind: "spill", value, end, rival: spilled === current ? null : current, usable: usable.length };
      if (spilled === current) continue;
    }
    problem.place(current, register);
    active.splice(active.findLastIndex((other) => other.to <= to) + 1, 0, current);
    yield { kind: "assign", interval: current };
  }
}

export function canGiveWay({ register, life }: Interval, current: Interval, usable: readonly Register[]): boolean {
  return usable.includes(register) && !life.needsRegisterAt(current.from);
}

function chooseSpill(active: readonly Interval[], current: Interval, usable: readonly Register[]): Interval {
  const last = active.findLast((holder) => canGiveWay(holder, current, usable));
  if (current.life.spilledEverywhere) return present(last, `register for ${current.value.name}`);
  return last && last.to > current.to ? last : current;
}

/** The uses that the scan has passed keep the register, which was the interval's own until now. */
function spill({ problem, active, unhandled }: PolettoState, interval: Interval, position: number): void {
  const { register } = interval;
  if (active.includes(interval)) active.splice(active.indexOf(interval), 1);
  for (const tiny of spillEverywhere(problem, interval.life)) {
    if (tiny.from < position) tiny.register = register;
    else unhandled.add(tiny);
  }
}
