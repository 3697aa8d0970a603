import type { Guide } from "../core/step.ts";
import { listOf, namesOf } from "../core/words.ts";
import type { AnyBlock } from "./graph.ts";
import type { LoopEvent, LoopState } from "./loops.ts";

export const loopsGuide: Guide<LoopEvent<AnyBlock>, LoopState<AnyBlock>> = {
  title: "Natural loops",
  pseudocode: `
    for each block h, inner ones first
      if h dominates a predecessor, h is a header @back-edge
        walk back from those predecessors to h
          a block in no loop yet joins h's loop   @member
          a loop found earlier nests inside it    @nested`,
  words: {
    "back-edge": ({ header, latches }) =>
      `${header.label} dominates ${listOf(latches)}, from where an edge leads back to it, so it is the header of a loop.`,
    member: ({ header, block }) =>
      `${block.label} reaches a back edge without passing ${header.label}, so it is in that loop.`,
    nested: ({ header, inner }) =>
      `The walk meets the loop of ${inner.label}, so that whole loop nests inside the loop of ${header.label}.`,
  },
  tally: { "back-edge": "loops" },
  state: ({ innermost, worklist }) => [
    { title: "worklist", items: namesOf(worklist) },
    {
      title: "innermost loop",
      columns: ["block", "header"],
      rows: Array.from(innermost, ([block, loop]) => [block.label, loop.header.label]),
    },
  ],
};
