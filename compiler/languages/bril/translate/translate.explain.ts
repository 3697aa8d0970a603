import type { Guide } from "../../../core/step.ts";
import type { IrFunction } from "../../../ir/ir.ts";
import { showInstr } from "../../../ir/print.ts";
import { edgeTable, edgeWords } from "../../../tree/build-cfg.explain.ts";
import type { BrilInstr } from "../bril.ts";
import { showBrilItem } from "../print.ts";
import type { BrilEvent } from "./translate.ts";

const REMARKS: Readonly<Partial<Record<BrilInstr["op"], string>>> = {
  not: "A bool is 0 or 1, so this flips it.",
  ptradd: "Bril counts in cells, and the IR in bytes.",
  print: "Each call prints one value, and then a space (32) or the end of the line (10).",
  char2int: "A character is its code already.",
  int2char: "The library traps on a number that is no character.",
  set: "A shadow variable is a variable like any other, with a prime on its name.",
  get: "The ssa pass will put a φ where two sets meet.",
};

export const brilCfgGuide: Guide<BrilEvent, IrFunction> = {
  title: "From Bril to the control-flow graph",
  pseudocode: `
    start a block at each label, and after each jump
    for each block
      if nothing leads to it, leave it out  @unreachable
      translate each instruction            @instruction
      add an edge to each place it can go   @edge`,
  words: {
    unreachable: ({ label }) => `Nothing leads to ${label}, so it is left out.`,
    instruction: ({ written, instrs }) => {
      const code = instrs.length === 0 ? "needs no code" : `becomes ${instrs.map(showInstr).join(", then ")}`;
      return `\`${showBrilItem(written)}\` ${code}. ${REMARKS[written.op] ?? ""}`.trimEnd();
    },
    edge: (event) =>
      event.terminator.op === "unreachable"
        ? `${event.block.label} ends the function without returning its result, so no correct run gets there.`
        : edgeWords(event),
  },
  tally: { instruction: "instructions translated", edge: "blocks", unreachable: "blocks left out" },
  state: edgeTable,
};
