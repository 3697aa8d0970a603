// How the allocators' guides name things.
import { showOperand } from "../../ir/operand.ts";
import type { LiveRange, Move } from "../../machine/allocation.ts";
import type { Register } from "../../machine/ir.ts";
import { showLocation } from "../../machine/print.ts";
import type { Target } from "../../machine/target/target.ts";
import type { Interval } from "./intervals/interval.ts";
import type { AllocationProblem } from "./intervals/problem.ts";
import { NEVER } from "./intervals/ranges.ts";

export function registerName({ target }: AllocationProblem, register: Register): string {
  return target.registerNames[register];
}

export function showPlace(target: Target, place: Move["from"]): string {
  return place.kind === "register" || place.kind === "slot" ? showLocation(place, target) : showOperand(place);
}

export function showRange({ from, to }: LiveRange): string {
  return `[${from}, ${to})`;
}

/** The value's name, with the interval's start if the value has several. */
export function showInterval({ value, life, from }: Interval): string {
  return life.parts.length > 1 ? `${value.name}@${from}` : value.name;
}

/** "x:rax" */
export function showHolder(problem: AllocationProblem, interval: Interval): string {
  return `${interval.value.name}:${registerName(problem, interval.register)}`;
}

export function showPosition(position: number): string {
  return position === NEVER ? "∞" : String(position);
}

export function showCost(cost: number): string {
  return cost === NEVER ? "∞" : String(Number(cost.toPrecision(2)));
}

const LONGEST_ROW = 40;

/** The first items of a list that may have thousands. */
export function firstFew<T>(items: Iterable<T>, show: (item: T) => string): string[] {
  const all = [...items];
  const shown = all.slice(0, LONGEST_ROW).map(show);
  return all.length > LONGEST_ROW ? [...shown, `… ${all.length - LONGEST_ROW} more`] : shown;
}
