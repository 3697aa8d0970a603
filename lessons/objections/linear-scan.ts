// Why linear scan, ours or Poletto and Sarkar's, does not do what a student expects.
import { byStart, type Interval, SPILLED } from "../../compiler/back/regalloc/intervals/interval.ts";
import type { AllocationProblem } from "../../compiler/back/regalloc/intervals/problem.ts";
import { firstOverlap, NEVER } from "../../compiler/back/regalloc/intervals/ranges.ts";
import { linearScanGuide, paperScanGuide } from "../../compiler/back/regalloc/linear/linear-scan.explain.ts";
import type { LinearEvent, LinearScan } from "../../compiler/back/regalloc/linear/linear-scan.ts";
import { polettoGuide } from "../../compiler/back/regalloc/linear/poletto.explain.ts";
import { registerName } from "../../compiler/back/regalloc/phrases.ts";
import { listOf } from "../../compiler/core/words.ts";
import type { Register } from "../../compiler/machine/ir.ts";
import { type ValueSite, valueSitesOf } from "../questions/registers/value-sites.ts";
import { type Guess, objectionsOf } from "./objection.ts";

/** What a student has named: a value, or a variable of the source with all its versions. */
class Named {
  readonly intervals: readonly Interval[];
  private readonly isVariable: boolean;
  private readonly reads: readonly ValueSite[];

  constructor(
    private readonly problem: AllocationProblem,
    readonly name: string,
  ) {
    const all = problem.intervals();
    this.isVariable = !all.some(({ value }) => value.name === name);
    this.intervals = all.filter(({ value }) => (this.isVariable ? value.variable : value.name) === name);
    this.reads = valueSitesOf(problem.numbering, problem.target).filter(({ reads }) =>
      this.intervals.some(({ value }) => reads.includes(value.name)),
    );
  }

  among(intervals: readonly Interval[]): Interval | undefined {
    return intervals.find((interval) => this.intervals.includes(interval));
  }

  readIn(from: number, to: number): ValueSite[] {
    return this.reads.filter(({ position }) => from <= position && position < to);
  }

  /** Who speaks of variables is looking at the source. */
  at({ position, quoted, instr }: ValueSite): string {
    if (!this.isVariable) return `at ${position}, by ${quoted}`;
    return instr?.span.line ? `on line ${instr.span.line}` : "on the way to another block";
  }

  /** Why it has no register to give up at `position`. */
  absence(position: number): string | null {
    const { name, intervals, problem } = this;
    if (intervals.length === 0) return null;
    if (intervals.some((each) => each.register === SPILLED && each.from <= position && position < each.to))
      return `${name} is on the stack already, so it has no register to give up.`;
    const [start, end] = [intervals[0].from, Math.max(...intervals.map(({ to }) => to))];
    const line = problem.numbering.instrAt(position)?.span.line;
    const here = !this.isVariable ? ` at ${position}` : line ? ` on line ${line}` : "";
    if (start > position) return `${name} does not exist yet when the registers run out${here}.`;
    return end <= position ? `${name} is dead by the time the registers run out${here}.` : null;
  }
}

/** The register of the pool that has this name, or why the interval cannot have it. */
function freeRegister(
  problem: AllocationProblem,
  interval: Interval,
  active: readonly Interval[],
  given: string,
): Register | string {
  const register = problem.pool.find((each) => registerName(problem, each) === given);
  if (register === undefined)
    return `${given} is not among the ${problem.pool.length} registers that the allocator may use here.`;
  const holder = active.find((other) => other !== interval && other.register === register);
  if (!holder) return register;
  return `${holder.value.name} holds ${given} until ${holder.to}, and ${interval.value.name} starts at ${interval.from}.`;
}

function reservation({ numbering }: AllocationProblem, { value }: Interval, given: string, position: number): string {
  return `The ${numbering.instrAt(position)?.opcode} at ${position & ~1} needs or overwrites ${given}, and ${value.name} lasts beyond that.`;
}

/** Why an interval is not among those that expire at `position`. */
function whyNotExpired(named: Named, position: number): string | null {
  const { name, intervals } = named;
  const current = intervals.findLast(({ from }) => from < position);
  if (!current) return intervals.length > 0 ? `${name} is not active: it starts only at ${intervals[0].from}.` : null;
  if (current.register === SPILLED) return `${name} is on the stack, so it has no register to give back.`;
  if (current.to <= position) return `${name} has ended at ${current.to}, and has left the active list already.`;
  const read = named.readIn(position, current.to + 1).at(-1);
  return `${name} has not ended at ${position}: ${read ? `it is read ${named.at(read)}` : `it lasts until ${current.to}`}.`;
}

type Spill = LinearEvent & { kind: "spill" };

function whyNotSpilled({ interval, rival }: Spill, scan: LinearScan, { about, given }: Guess): string | null {
  if (about !== "interval" && about !== "words") return null;
  const { problem, position, candidates } = scan;
  const named = new Named(problem, given);
  const holder = named.among(scan.active);
  if (rival && named.among([rival]) && rival.life.needsRegisterAt(rival.from))
    return `${given} is the one that asks for a register, and its instruction cannot do without. Another must make room.`;
  if (!holder) return named.absence(position);
  if (holder.life.needsRegisterAt(position)) return `The instruction at hand needs ${given} in its register.`;
  const [own, chosen] = [holder, interval].map(({ life }) =>
    candidates.find(({ holders }) => holders.some((each) => each.life === life)),
  );
  const read = named.readIn(position + 1, NEVER).at(0);
  if (!own || !chosen || !read || own.nextUse >= chosen.nextUse) return null;
  return `${given} is read again ${named.at(read)}. Another value that holds a register can wait longer.`;
}

/** Only our policy weighs uses by how often they run. */
function readInLoop({ interval }: Spill, { problem, position }: LinearScan, { about, given }: Guess): string | null {
  if (about !== "interval" && about !== "words") return null;
  const { numbering } = problem;
  const [named, spilled] = [given, interval.value.variable].map((name) => new Named(problem, name));
  if (named.absence(position)) return null;
  const read = named.readIn(numbering.loopAt(position)?.from ?? position, NEVER).find((site) => {
    const loop = numbering.loopAt(site.position);
    return site.instr && loop && spilled.readIn(loop.from, loop.to).length === 0;
  });
  if (!read) return null;
  return `${given} is read inside a loop, ${named.at(read)}, where a spill would be paid for again and again. That loop has no use for one of the others.`;
}

const TUNED_SCAN = objectionsOf([linearScanGuide], {
  spill(event, scan, guess) {
    const isNewcomer = event.rival?.value.name === guess.given;
    return (isNewcomer ? null : readInLoop(event, scan, guess)) ?? whyNotSpilled(event, scan, guess);
  },
});

const EITHER_SCAN = objectionsOf([linearScanGuide, paperScanGuide], {
  assign({ interval }, { problem, active, inactive, blockedAt, freeUntil }, { about, given }) {
    if (about !== "interval.register") return null;
    const register = freeRegister(problem, interval, active, given);
    if (typeof register === "string") return register;
    if (blockedAt[register] !== NEVER) return reservation(problem, interval, given, blockedAt[register]);
    const owner = inactive.find((other) => other.register === register && interval.firstIntersection(other) !== NEVER);
    if (owner)
      return `${owner.value.name} is in a hole, and wants ${given} back at ${interval.firstIntersection(owner)}, while ${interval.value.name} is live.`;
    if (freeUntil[register] !== NEVER) return null;
    return `${given} is free too, and would do. Of such registers the scan takes one that may save a move, or else the first.`;
  },
  expire(_, { problem, position }, { about, given, isMissing }) {
    if (about !== "intervals") return null;
    if (!isMissing) return whyNotExpired(new Named(problem, given), position);
    return `The scan is at ${position}. Which active value is needed neither there nor later?`;
  },
  blocked({ interval }, { problem }, { about, given }) {
    const [first] = about === "interval" ? new Named(problem, given).intervals : [];
    if (!first) return null;
    if (byStart(first, interval) > 0) return `${given} starts at ${first.from}. The registers run out before its turn.`;
    if (first.register < 0) return null;
    const others = problem
      .intervals()
      .filter((other) => other.register >= 0 && other.covers(first.from) && byStart(other, first) < 0);
    const held = others.length > 0 ? `only ${listOf(others.map(({ value }) => value))} before it` : "nothing before it";
    return `When ${given} starts, at ${first.from}, ${held} ${others.length > 1 ? "hold" : "holds"} a register, and it gets ${registerName(problem, first.register)}.`;
  },
  spill: (event, scan, guess) => whyNotSpilled(event, scan, guess),
});

const POLETTO = objectionsOf([polettoGuide], {
  assign({ interval }, { problem, active }, { about, given }) {
    if (about !== "interval.register") return null;
    const register = freeRegister(problem, interval, active, given);
    if (typeof register === "string") return register;
    const taken = firstOverlap([interval], problem.reserved[register]);
    if (taken !== NEVER) return reservation(problem, interval, given, taken);
    return `${given} is free too, and would do, but the scan takes the first free register.`;
  },
  expire({ interval }, { problem, active }, { about, given }) {
    const other = about === "interval" ? new Named(problem, given).among(active) : undefined;
    if (!other || other.to === interval.to) return null;
    return `${given} lasts until ${other.to}. Another active interval ends sooner, and goes first.`;
  },
  spill({ value, end, rival }, { problem, active }, { about, given }) {
    if (about !== "value" && about !== "words") return null;
    const named = new Named(problem, given);
    const other = named.among(rival ? [...active, rival] : active);
    if (!other) return named.absence((rival ?? problem.lifetimeOf(value).parts[0]).from);
    if (other.to >= end) return null;
    const read = named.readIn(other.to - 2, other.to + 1).at(-1);
    const ends = read ? `is last read ${named.at(read)}` : "is not the last to end";
    return `${given} ${ends}. Another is still needed after that, and only the ends count.`;
  },
});

/** The first that has a kind of step speaks for it. */
export const LINEAR_SCAN_OBJECTIONS = [TUNED_SCAN, EITHER_SCAN, POLETTO];
