import type { Guide, StateTable } from "../../../core/step.ts";
import { listOf } from "../../../core/words.ts";
import type { Interval } from "../intervals/interval.ts";
import { registerOf } from "../intervals/interval.ts";
import { firstFew, registerName, showCost, showHolder, showInterval, showPosition, showRange } from "../phrases.ts";
import type { LinearEvent, LinearScan } from "./linear-scan.ts";

export const linearScanGuide: Guide<LinearEvent, LinearScan> = {
  title: "Linear scan",
  departures:
    "It spills what is cheapest by estimated frequency, not the farthest next use, and may evict a holder rather than take a register that is free for only a while. Hints are scored from all copies, not from one. linear=paper makes the choices of the paper.",
  pseudocode: `
    for each unhandled interval, by its start
      drop the intervals that have ended     @expire
      active ones in a hole become inactive  @hole
      inactive ones past it become active    @resume
      find until when each register is free
      if none is free for the whole interval @blocked
        settle for one that is free at first, or
        compare next uses, weighted by loops, and
        spill it or a register's holder      @spill
      give it the register; prefer a hint    @assign
      split off what must wait for another   @split`,
  words: {
    expire: ({ intervals }, { problem, position }) => {
      const registers = new Set(intervals.map(({ register }) => registerName(problem, register)));
      return `The scan reaches ${position}. ${listOf(intervals.map(showInterval))} ${intervals.length === 1 ? "has ended, and gives" : "have ended, and give"} back ${listOf(registers)}.`;
    },
    hole: ({ interval }, { problem, position }) =>
      `${interval.value.name} is not live at ${position}, but will be again: it becomes inactive, and others may borrow ${registerName(problem, interval.register)} during the hole.`,
    resume: ({ interval }, { problem, position }) =>
      `${interval.value.name} is live again at ${position}, so it is active once more, still in ${registerName(problem, interval.register)}.`,
    assign: ({ interval, why }, { problem, freeUntil }) => {
      const gets = `${interval.value.name} ${showRange(interval)} gets ${registerName(problem, interval.register)}`;
      if (why === "hint") return `${gets}, which is free for the whole interval. ${hintOf(interval)}.`;
      if (why === "evicted") return `${gets}, which has just been cleared for it.`;
      if (why === "partly") return `${gets}, which stays free the longest: until ${freeUntil[interval.register]}.`;
      const survives = problem.target.convention.calleeSaved.includes(interval.register);
      return `${gets}, which is free for the whole interval${survives ? " and survives calls" : ""}.`;
    },
    blocked: ({ interval, partly }) =>
      partly
        ? `No register is free for all of ${interval.value.name} ${showRange(interval)}. It can have one for a while, unless another's holder is much cheaper to spill.`
        : `No register is free for long enough to serve ${interval.value.name} ${showRange(interval)}, so the next uses decide who goes to the stack.`,
    split: ({ interval, rest, why }, { problem }) => {
      const split = `${interval.value.name} is split at ${rest.from}`;
      if (why === "reload") {
        const where = problem.numbering.isLabel(rest.from)
          ? "where a reload runs less often than at"
          : "just in time for";
        return `${split}, ${where} its next use. The rest is unhandled, and will ask for a register again.`;
      }
      const lost = `${registerName(problem, interval.register)} is needed for something else`;
      return why === "loop"
        ? `${split}, before the loop in which ${lost}, so that no move runs inside the loop.`
        : `${split}, as ${lost} from there. The rest is unhandled, and will ask again.`;
    },
    spill: spillWords("it is the cheapest to do without until its next use", "more"),
  },
  tally: { assign: "intervals given a register", split: "splits", spill: "spills" },
  state: (scan, event) => scanTables(scan, event, true),
};

export const paperScanGuide: Guide<LinearEvent, LinearScan> = {
  ...linearScanGuide,
  title: "Linear scan, as published",
  departures:
    "Splits stay as late as they can, and are not moved to loop or block boundaries. A hint only settles a tie between registers.",
  pseudocode: `
    for each unhandled interval, by its start
      drop the intervals that have ended     @expire
      active ones in a hole become inactive  @hole
      inactive ones past it become active    @resume
      tryAllocateFreeReg: reg = highest freeUntilPos
      if it is not free for the whole interval @blocked
        if it is not free at all
          allocateBlockedReg: reg = highest nextUsePos
          spill current if its first use is later,
          else the holder of reg             @spill
      current gets reg, unless it was spilled @assign
      split where reg is lost, or before a use @split`,
  words: {
    ...linearScanGuide.words,
    blocked: ({ interval, partly }) =>
      partly
        ? `No register is free for all of ${interval.value.name} ${showRange(interval)}, so tryAllocateFreeReg takes the one that is free the longest.`
        : `No register is free where ${interval.value.name} ${showRange(interval)} starts, so allocateBlockedReg compares next uses.`,
    spill: spillWords("its next use is the farthest away", "no later"),
  },
  state: (scan, event) => scanTables(scan, event, false),
};

/** The policy's reasons: why a holder is spilled, and how the others need their registers if none is. */
function spillWords(whyHolder: string, howNeeded: string): (event: LinearEvent & { kind: "spill" }) => string {
  return ({ interval: { value, life, from }, rival, overruled }) => {
    const room = rival ? ` to make room for ${rival.value.name}` : "";
    const spill = `${value.name} ${life.constant ? "is dropped" : "goes to the stack"} at ${from}${room}`;
    if (overruled) return `${spill}.`;
    return rival
      ? `${spill}: of all the holders, ${whyHolder}.`
      : `${spill}: each register is about to be overwritten, or holds a value that needs it ${howNeeded}.`;
  };
}

function scanTables(scan: LinearScan, event: LinearEvent, showsCosts: boolean): StateTable[] {
  return [
    { title: "active", items: scan.active.map((interval) => showHolder(scan.problem, interval)) },
    {
      title: "inactive",
      items: firstFew(scan.inactive, (interval) => showHolder(scan.problem, interval)),
      isIdle: scan.inactive.length === 0,
    },
    { title: "unhandled", items: firstFew(scan.unhandled, showInterval) },
    ...(["expire", "hole", "resume"].includes(event.kind) ? [] : [registerTable(scan, event, showsCosts)]),
  ];
}

/** Names the most frequent copy that the interval's register makes vanish. */
function hintOf({ value: { name }, uses, register }: Interval): string {
  const [copy] = uses.filter(({ partner }) => registerOf(partner) === register).sort((a, b) => b.weight - a.weight);
  if (!copy || copy.partner === null) return "It is the hint: a related value was there, which may save a move";
  const lead = "It is the hint, and saves a move:";
  if (typeof copy.partner === "number")
    return `${lead} ${copy.defines ? `${name} arrives` : `the instruction at ${copy.to} wants ${name}`} there`;
  return `${lead} ${name} ${copy.defines ? "is made from" : "becomes"} ${copy.partner.life.value.name}, which is there`;
}

function registerTable(scan: LinearScan, event: LinearEvent, showsCosts: boolean): StateTable {
  const { problem, freeUntil, candidates, position } = scan;
  const width = candidates.length === 0 ? 2 : showsCosts ? 4 : 3;
  const columns = ["register", "free until", "next use", "spill cost"].slice(0, width);
  const rows = problem.pool.map((register) => {
    const candidate = candidates.find((one) => one.register === register);
    const isGiven = event.kind === "assign" && event.interval.register === register;
    const until = freeUntil[register] > position ? showPosition(freeUntil[register]) : "taken";
    const free = isGiven ? `${until}, now taken` : until;
    const ifEvicted = candidate?.holders.length
      ? [showPosition(candidate.nextUse), showCost(candidate.cost)]
      : ["", ""];
    return [registerName(problem, register), free, ...ifEvicted].slice(0, columns.length);
  });
  const current = event.kind === "assign" ? problem.pool.indexOf(event.interval.register) : undefined;
  return { title: "registers", columns, rows, current };
}
