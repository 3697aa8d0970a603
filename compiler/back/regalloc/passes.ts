// The passes of register allocation.
import { type MachinePass, onMachine } from "../../machine/pass.ts";
import { allocate, findIntervals } from "./allocate.ts";
import { ALLOCATORS, allocatorFor, PAPER_LINEAR } from "./allocators.ts";
import { checkAllocation } from "./checker.ts";
import { intervalsGuide, onePassGuide } from "./intervals/build-intervals.explain.ts";
import { poolOf } from "./intervals/needs.ts";
import { applyAllocation } from "./resolve/apply.ts";
import { resolveGuide } from "./resolve/resolve.explain.ts";
import { outcomeReasons } from "./why-not/outcome.reasons.ts";

export const intervalsPass: MachinePass = {
  name: "intervals",
  summary: "find where each value is live",
  about:
    "Lays the blocks in a line, numbers the instructions, and gives each value the ranges in which it is live, with holes between them. Two values can share a register only if their ranges do not meet. Calls and divisions reserve registers with fixed intervals.",
  paper: "Wimmer and Franz, Linear Scan Register Allocation on SSA Form",
  preview: true,
  guides: [intervalsGuide, onePassGuide],
  ...onMachine((edit, { setting }) =>
    findIntervals(edit, poolOf(edit.target, setting("registers")), allocatorFor(setting)),
  ),
};

export const regallocPass: MachinePass = {
  name: "regalloc",
  summary: "give each value a register or a stack slot",
  about:
    "Fits any number of values into the machine's few registers. Values that do not fit are spilled to stack slots, and moves are inserted where a value changes place. Whichever allocator is chosen, one symbolic checker proves that every instruction still reads the right values.",
  paper: "Wimmer and Franz, Linear Scan Register Allocation on SSA Form",
  scope: {
    because: "regalloc places values, and here none is computed, copied, spilled or reloaded.",
    remedy: "Ask about a variable by its name, as in :why not regalloc x.",
  },
  choices: [
    {
      key: "regalloc",
      values: Object.fromEntries(Object.entries(ALLOCATORS).map(([name, { summary }]) => [name, summary])),
    },
    {
      key: "linear",
      values: {
        tuned: "linear scan weighs uses by how often they run, and moves splits out of loops",
        paper: "linear scan as published: intervals in one pass, and the farthest next use is spilled",
      },
    },
  ],
  guides: [...[...Object.values(ALLOCATORS), PAPER_LINEAR].flatMap(({ guides }) => guides), resolveGuide],
  ...onMachine(function* (edit, context) {
    const { setting, options } = context;
    const pool = poolOf(edit.target, setting("registers"));
    const inquiry = context.inquiry(outcomeReasons);
    const allocation = yield* allocate(edit, pool, allocatorFor(setting), inquiry, context.chooser());
    if (options.verify) checkAllocation(edit.fn, edit.target, pool, allocation);
    applyAllocation(edit, allocation);
  }),
};
