import type { Guide } from "../../../core/step.ts";
import { listOf } from "../../../core/words.ts";
import { firstFew, registerName, showRange } from "../phrases.ts";
import type { LifetimeEvent, Sweep } from "./lifetimes.ts";

export const lifetimesGuide: Guide<LifetimeEvent, Sweep> = {
  title: "Live intervals",
  pseudocode: `
    number the code, each loop in one piece
    for each block b, last to first
      open a range for each value live out @live-out
      for each instruction of b, last to first
        each def closes its value's range  @define
        reserve fixed, clobbered registers @reserve
        a use opens a range if none is open @last-use
      each φ closes its result's range
      close the other ranges at b's label`,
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
  state: ({ open }) => [{ title: "live", items: firstFew(open, ([life, end]) => `${life.value.name} until ${end}`) }],
};
