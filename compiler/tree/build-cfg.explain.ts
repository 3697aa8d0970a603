import type { IrFunction } from "../ir/ir.ts";
import { showInstr } from "../ir/print.ts";
import type { Guide } from "../step.ts";
import { namesOf } from "../support/words.ts";
import type { CfgEvent } from "./build-cfg.ts";
import { brief } from "./print.ts";

export const cfgGuide: Guide<CfgEvent, IrFunction> = {
  title: "Building the control-flow graph",
  pseudocode: `
    make a block for each label
    for each statement
      give each inner node of its tree a temporary,
        and an instruction of its own             @flatten
      a jump or the next label ends the block,
        with an edge to each place it can go      @edge`,
  words: {
    flatten: ({ stmt, instrs }) =>
      instrs.length === 1
        ? `${brief(stmt)} has one operation, so it is one instruction: ${showInstr(instrs[0])}.`
        : `${brief(stmt)} has ${instrs.length} operations. Each becomes an instruction, and temporaries carry the results between them.`,
    edge: ({ block, terminator, succs, fallsThrough }) => {
      if (succs.length === 0) return `${block.label} returns, so no edge leaves it.`;
      if (succs.length === 1)
        return `${block.label} ${fallsThrough ? "falls into" : "jumps to"} ${succs[0].label}: one edge.`;
      return `${block.label} ends in a test, ${showInstr(terminator)}, so it gets two edges: the first is taken when the test holds.`;
    },
  },
  tally: { flatten: "statements flattened", edge: "blocks" },
  state: ({ blocks }) => [
    {
      title: "edges",
      columns: ["block", "successors"],
      rows: blocks.map((block) => [block.label, namesOf(block.succs).join(", ")]),
    },
  ],
};
