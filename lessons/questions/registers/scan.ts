// Questions about Poletto and Sarkar's scan, on the bare intervals: no register is reserved for an instruction or a
// call, so each answer follows from the figure alone. Where a tie would decide, a question cannot be asked.
import { problemOf } from "../../../compiler/back/regalloc/intervals/build-intervals.ts";
import type { AllocationProblem } from "../../../compiler/back/regalloc/intervals/problem.ts";
import { scanWholeIntervals } from "../../../compiler/back/regalloc/linear/poletto.ts";
import { showRange } from "../../../compiler/back/regalloc/phrases.ts";
import { UserError } from "../../../compiler/core/errors.ts";
import { counted, listOf, namesOf } from "../../../compiler/core/words.ts";
import type { LiveRange } from "../../../compiler/machine/allocation.ts";
import { MachineEditor } from "../../../compiler/machine/editor.ts";
import type { CompilerQueries } from "../../driver.ts";
import { memberOf, nameKey, numberKey, type Question, setQuestion, type Universe } from "../question.ts";
import { machineCodeOf } from "./value-sites.ts";

interface WholeInterval extends LiveRange {
  readonly name: string;
}

/** What the scan finds when it comes to an interval, with registers for all. */
export interface Arrival extends WholeInterval {
  readonly expired: readonly WholeInterval[];
  /** After those have gone, and before it joins. */
  readonly active: readonly WholeInterval[];
  /** Another starts at the same position, so their order is a matter of taste. */
  readonly isTied: boolean;
}

type Subject = Pick<CompilerQueries, "unit" | "fn">;

const FIGURE_WIDTH = 37;
/** One instruction may need as many. */
export const FEWEST_REGISTERS = 3;

function bareProblem({ unit, fn: name }: Subject, registers?: number): AllocationProblem {
  const { fn, target } = machineCodeOf(unit, name);
  if (fn.phase === "allocated" || fn.phase === "framed")
    throw new UserError("the intervals have registers already; ask at :goto intervals");
  const problem = problemOf(new MachineEditor(fn, target), target.allocatable.slice(0, registers));
  for (const ranges of problem.reserved) ranges.length = 0;
  return problem;
}

function intervalsOf(problem: AllocationProblem): WholeInterval[] {
  return problem.intervals().map(({ value, from, to }) => ({ name: value.name, from, to }));
}

export function arrivalsOf(subject: Subject): Arrival[] {
  const problem = bareProblem(subject);
  const all = intervalsOf(problem);
  if (all.length === 0) throw new UserError(`no value of ${subject.fn} has an interval`);
  const arrivals: Arrival[] = [];
  let [active, expired]: WholeInterval[][] = [[], []];
  for (const event of scanWholeIntervals(problem)) {
    if (event.kind === "spill") throw new UserError("more intervals overlap than the target has registers");
    if (event.kind !== "expire" && event.kind !== "assign") continue;
    const [interval] = all.filter(({ name }) => name === event.interval.value.name);
    if (event.kind === "expire") {
      [active, expired] = [active.filter((other) => other !== interval), [...expired, interval]];
      continue;
    }
    const isTied = all.some((other) => other !== interval && other.from === interval.from);
    arrivals.push({ ...interval, expired, active, isTied });
    [active, expired] = [[...active, interval], []];
  }
  return arrivals;
}

/** A mark of a bar stands for one position. Where the bars do not fit, the numbers must do. */
function figureOf(all: readonly WholeInterval[]): Question["figure"] {
  const widest = (texts: readonly string[]): number => Math.max(...texts.map(({ length }) => length));
  const [nameWidth, rangeWidth] = [widest(namesOf(all)), widest(all.map(showRange))];
  const column = (position: number): number => position - all[0].from;
  const hasBars = nameWidth + rangeWidth + 2 + Math.max(...all.map(({ to }) => column(to))) <= FIGURE_WIDTH;
  const lines = all.map((interval) => {
    const [start, end] = [column(interval.from), column(interval.to)];
    const bar = hasBars ? "·".repeat(start) + "─".repeat(end - start) : "";
    return `${interval.name.padEnd(nameWidth)} ${showRange(interval).padEnd(rangeWidth)} ${bar}`.trimEnd();
  });
  return { title: "intervals, by start", lines };
}

function universeOf(all: readonly WholeInterval[]): Universe {
  return { noun: "interval", names: namesOf(all) };
}

function arrivalNamed(arrivals: readonly Arrival[], name: string): Arrival {
  return arrivals[namesOf(arrivals).indexOf(memberOf(universeOf(arrivals), name))];
}

function untiedArrival(arrivals: readonly Arrival[], name: string): Arrival {
  const arrival = arrivalNamed(arrivals, name);
  if (arrival.isTied) throw new UserError(`another interval starts at ${arrival.from}, as ${name} does`);
  return arrival;
}

/** Why an interval is, or is not, active when the scan comes to `current`. */
function standing({ name, from, to }: WholeInterval, current: WholeInterval): string {
  if (name === current.name) return `${name} is the new one: it is not active until it has a register.`;
  if (from > current.from) return `${name} starts only at ${from}, and the scan is at ${current.from}.`;
  if (to > current.from)
    return `${name} has begun at ${from} and lasts until ${to}, so it is active at ${current.from}.`;
  if (to === current.from) return `${name} is ${showRange({ from, to })}, which leaves out ${to}: it has just ended.`;
  return `${name} has ended at ${to}, before ${current.name} starts at ${current.from}.`;
}

export function activeAt(compiler: CompilerQueries, [name]: readonly string[]): Question {
  const arrivals = arrivalsOf(compiler);
  const current = untiedArrival(arrivals, name);
  const question = setQuestion(universeOf(arrivals), namesOf(current.active), {
    reason: (other) => standing(arrivalNamed(arrivals, other), current),
    pointer: () => `Look at each interval that starts before ${current.from}: does it end after that?`,
    prompt: `Nothing is spilled. Which other intervals are active when ${name} gets its register?`,
    hints: [`${name} starts at ${current.from}. Which intervals have that position in them?`],
    why: `Each starts before ${current.from} and ends after it.`,
  });
  return { ...question, figure: figureOf(arrivals) };
}

export function expiredAt(compiler: CompilerQueries, [name]: readonly string[]): Question {
  const arrivals = arrivalsOf(compiler);
  const current = untiedArrival(arrivals, name);
  function reason(other: string): string {
    const interval = arrivalNamed(arrivals, other);
    const when = arrivals.find(({ expired }) => namesOf(expired).includes(other));
    return when && when.from < current.from
      ? `${other} ends at ${interval.to}, so it has expired already, when the scan came to ${when.name} at ${when.from}.`
      : standing(interval, current);
  }
  const question = setQuestion(universeOf(arrivals), namesOf(current.expired), {
    reason,
    pointer: () => `Which were still active at the start before this one, but do not reach past ${current.from}?`,
    prompt: `Nothing is spilled. Which intervals expire just as the scan comes to ${name}?`,
    hints: [`They end after the start of the interval before ${name}, and no later than ${current.from}.`],
    why: `Those, and no others, end after the previous start and no later than ${current.from}.`,
  });
  return { ...question, figure: figureOf(arrivals) };
}

export function registersNeeded(compiler: CompilerQueries): Question {
  const arrivals = arrivalsOf(compiler);
  const peak = arrivals.reduce((most, each) => (each.active.length > most.active.length ? each : most));
  const together = ({ active, name }: Arrival): string => listOf([...active, name]);
  function reason(given: bigint): string {
    const crowded = arrivals.find(({ active }) => active.length >= given);
    if (crowded) return `${given} will not do: at ${crowded.from}, there must be room for ${together(crowded)}.`;
    return `Fewer will do: no position lies in ${given} intervals. One that ends at a position has freed its register for one that starts there.`;
  }
  return {
    ...numberKey(BigInt(peak.active.length + 1), reason),
    prompt: "What is the least number of registers with which nothing is spilled?",
    hints: ["At each start, count the intervals that have that position in them.", `Look at ${peak.from}.`],
    why: `At ${peak.from} there must be room for ${together(peak)}, and nowhere for more.`,
    figure: figureOf(arrivals),
  };
}

export interface FirstSpill {
  readonly current: Arrival;
  readonly spilled: string;
}

/** Null if nothing is spilled, or if the paper's rule alone does not say what. */
export function firstSpillOf(subject: Subject, arrivals: readonly Arrival[], registers: number): FirstSpill | null {
  for (const event of scanWholeIntervals(bareProblem(subject, registers))) {
    if (event.kind !== "spill") continue;
    const current = arrivalNamed(arrivals, (event.rival ?? event).value.name);
    const lastToEnd = [...current.active, current].filter(({ to }) => to >= event.end);
    const isPlain = !current.isTied && current.active.length === registers;
    return isPlain && namesOf(lastToEnd).join() === event.value.name ? { current, spilled: event.value.name } : null;
  }
  return null;
}

export function firstSpilled(compiler: CompilerQueries, [count]: readonly string[]): Question {
  if (!/^\d+$/.test(count) || Number(count) < FEWEST_REGISTERS)
    throw new UserError(`the number of registers is ${FEWEST_REGISTERS} or more, not ${count}`);
  const [arrivals, registers] = [arrivalsOf(compiler), counted(Number(count), "register")];
  const spill = firstSpillOf(compiler, arrivals, Number(count));
  if (!spill) throw new UserError(`with ${registers}, nothing is spilled, or a tie decides what`);
  const { current, spilled } = spill;
  const full = `The registers first run out at ${current.from}`;
  function reason(name: string): string {
    const { from, to } = arrivalNamed(arrivals, name);
    if (from > current.from) return `${name} starts only at ${from}, and the registers run out before that.`;
    if (to <= current.from) return `${name} ends at ${to}, and until then a register is free for each new interval.`;
    return `${full}. ${name} ends at ${to}, and another that wants a register there ends later.`;
  }
  return {
    ...nameKey(universeOf(arrivals), spilled, reason),
    prompt: `With ${registers}, which interval is spilled first?`,
    hints: [
      `Find the first interval that starts while ${count} others are active.`,
      `${full}. The new interval counts too.`,
    ],
    why: `${full}. Of ${listOf([...current.active, current])}, the last to end is ${spilled}.`,
    figure: figureOf(arrivals),
  };
}
