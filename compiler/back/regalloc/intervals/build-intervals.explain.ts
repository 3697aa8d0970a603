import type { Guide, StateTable } from "../../../core/step.ts";
import { listOf } from "../../../core/words.ts";
import { firstFew, registerName, showRange } from "../phrases.ts";
import type { IntervalEvent, OnePassEvent, Sweep } from "./build-intervals.ts";

const SWEEP_BLOCK = `
      give each of live a range over all of b @live-out
      for each instruction of b, last to first
        a def cuts its range; drop it from live @define
        reserve fixed and clobbered registers @reserve
        a use adds a range from the top of b  @last-use
      drop the results of b's φs from live`;

export const intervalsGuide: Guide<IntervalEvent, Sweep> = {
  title: "Live intervals",
  departures:
    "What is live out of each block comes from liveness analysis, so loops need no step of their own, and any graph will do. linear=paper builds intervals as the paper does.",
  pseudocode: `
    number the code, each loop in one piece
    for each block b, last to first
      live = what is live out of b${SWEEP_BLOCK}`,
  words: {
    "live-out": ({ block, values }, { problem }) => {
      const where = `${block.label} spans ${showRange(problem.numbering.blockRanges[block.id])}.`;
      if (values.length === 0) return `${where} Nothing is needed after it, so its sweep starts with no value live.`;
      return `${where} Later code needs ${listOf(values)}, so the sweep starts with ${values.length === 1 ? "that" : "those"} live at its end.`;
    },
    "last-use": ({ value, instr, block }, { problem }) =>
      `${instr.opcode} at ${problem.numbering.positions[instr.id]} reads ${value.name} for the last time on the way through ${block.label}, so a range of ${value.name} ends here.`,
    define: ({ value, instr, dead }, { problem }) => {
      const by = `${"opcode" in instr ? instr.opcode : "a φ"} at ${problem.numbering.positions[instr.id]}`;
      return dead
        ? `${value.name} is defined by ${by} and never read, so it needs a place for just that moment.`
        : `${value.name} is defined by ${by}, so its range starts here: just above, its register is free for others.`;
    },
    reserve: ({ instr, registers }, { problem }) =>
      `${instr.opcode} at ${problem.numbering.positions[instr.id]} needs or overwrites ${listOf(registers.map((register) => registerName(problem, register)))}: a fixed interval keeps other values out at that moment.`,
  },
  tally: { define: "definitions", reserve: "instructions that reserve registers" },
  state: liveTable,
};

export const onePassGuide: Guide<OnePassEvent, Sweep> = {
  title: "Live intervals in one pass",
  departures: "At a cycle with two ways in, it asks liveness analysis, where the paper relies on extra φs.",
  pseudocode: `
    for each block b, last to first
      live = liveIn of b's successors, and φ inputs
        (ask liveness at a cycle that is no loop) @unswept${SWEEP_BLOCK}
      if b is a loop header
        extend each of live over the whole loop @loop-header
      liveIn of b = live`,
  words: {
    ...intervalsGuide.words,
    "live-out": ({ block, values }, { problem: { numbering } }) => {
      const found = `${block.label} spans ${showRange(numbering.blockRanges[block.id])}. Its successors are known to need ${listOf(values)}.`;
      const header = block.succs.find((succ) => numbering.start(succ) <= numbering.start(block));
      return header ? `${found} ${header.label} is not swept yet, so more may follow.` : found;
    },
    "loop-header": ({ block, values, end }) =>
      values.length === 0
        ? `${block.label} heads a loop, but no value from before the loop is live here, so there is no range to extend.`
        : `${block.label} heads a loop, so what is live here is needed on the next trip too: ${listOf(values)} must live to the loop's end, at ${end}.`,
    unswept: ({ block, successor, values }) =>
      `${block.label} goes back to ${successor.label}, which the step for loops does not cover. Liveness analysis says that it needs ${listOf(values)}.`,
  },
  tally: { ...intervalsGuide.tally, "loop-header": "loop headers" },
  state: liveTable,
};

function liveTable({ live }: Sweep): StateTable[] {
  return [{ title: "live", items: firstFew(live, ({ value, ranges }) => `${value.name} until ${ranges.at(-1)?.to}`) }];
}
