import { type Guide, guided } from "../core/step.ts";
import { counted, listOf, namesOf } from "../core/words.ts";
import { onTrees, type TreePass } from "./pass.ts";
import { formTraces, type TraceEvent, type TraceState } from "./traces.ts";

const tracesGuide: Guide<TraceEvent, TraceState> = {
  title: "Basic blocks and traces",
  departures: "A join waits for the predecessors written before it, so that blocks keep the order of the source.",
  pseudocode: `
    cut the code at labels and jumps            @blocks
    drop the blocks that nothing reaches        @unreachable
    while some block b is not placed
      start a trace with b                      @trace
      while a successor s of b is free to go
        place s next, and fall into it; b ← s   @extend
      end the trace with an explicit jump       @end-trace`,
  words: {
    blocks: ({ blocks }) =>
      `A basic block is entered only at its top and left only at its bottom. Cutting at labels and jumps gives ${counted(blocks.length, "block")}: ${listOf(blocks)}.`,
    unreachable: ({ block }) => `No path from the entry reaches ${block.label}, so it is dropped.`,
    trace: ({ block }) => `${block.label} is the first block not yet placed, so a new trace starts with it.`,
    extend: ({ block, next, fix }) =>
      ({
        dropped: `${next.label} goes right after ${block.label}, so the jump between them is dropped.`,
        kept: `${next.label} goes right after ${block.label}, whose test already falls into it when false.`,
        negated: `${next.label} goes right after ${block.label}. A machine falls through when a test is false, so the test is negated.`,
      })[fix],
    "end-trace": ({ block, waiting, added }) => {
      const jump = added ? ` Its test needs somewhere to fall, so ${added} is added.` : "";
      if (block.succs.length === 0) return `${block.label} returns, so the trace ends.`;
      if (waiting.length === 0)
        return `The trace ends: ${block.label} leads only to ${listOf(block.succs)}, placed already.${jump}`;
      return `The trace ends at ${block.label}: ${listOf(waiting)} must wait for an earlier block that leads there too.${jump}`;
    },
  },
  tally: { trace: "traces", extend: "fall-throughs", unreachable: "blocks dropped" },
  state: ({ traces, unplaced }) => [
    { title: "not placed", items: namesOf(unplaced) },
    {
      title: "traces",
      columns: ["trace", "blocks"],
      rows: traces.map((trace, index) => [String(index + 1), namesOf(trace).join(" → ")]),
      current: traces.length - 1,
    },
  ],
};

export const tracesPass: TreePass = {
  name: "traces",
  summary: "cut into basic blocks, and order them to fall through",
  about:
    "A trace is a run of blocks that can follow each other without a jump. Tests are negated where needed, so that the false side always comes next.",
  paper: "Appel, Modern Compiler Implementation, chapter 8",
  guides: [tracesGuide],
  ...onTrees((fn) => guided(tracesGuide, formTraces(fn))),
};
