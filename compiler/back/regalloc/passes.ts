// The passes of register allocation.

import { guided } from "../../core/step.ts";
import { type MachinePass, onMachine } from "../../machine/pass.ts";
import { unssaGuide } from "../unssa/unssa.explain.ts";
import { leaveSsa, MISTAKES } from "../unssa/unssa.ts";
import { allocate, findIntervals } from "./allocate.ts";
import { ALLOCATORS } from "./allocators.ts";
import { checkAllocation } from "./checker.ts";
import { lifetimesGuide } from "./intervals/lifetimes.explain.ts";
import { poolOf } from "./intervals/needs.ts";
import { applyAllocation } from "./resolve/apply.ts";
import { resolveGuide } from "./resolve/resolve.explain.ts";

export const unssaPass: MachinePass = {
  name: "unssa",
  summary: "leave SSA form: turn φs into copies",
  about:
    "Replaces each φ by a copy on every edge into its block. A critical edge first gets a block of its own, and the copies of one edge are ordered so that none overwrites another's source. The allocators that work on SSA form do without this pass.",
  paper: "Briggs, Cooper, Harvey and Simpson, Practical Improvements to the Construction and Destruction of SSA Form",
  bugs: {
    "lost-copy": "leave SSA form without splitting critical edges",
    swap: "leave SSA form as if a block's φs ran one after the other",
  },
  when: (setting) => !ALLOCATORS[setting("regalloc")].onSsa || MISTAKES.some((name) => name === setting("bug")),
  guides: [unssaGuide],
  ...onMachine((fn, _, context) =>
    guided(
      unssaGuide,
      leaveSsa(
        fn,
        MISTAKES.find((name) => context.hasBug(name)),
      ),
    ),
  ),
};

export const intervalsPass: MachinePass = {
  name: "intervals",
  summary: "find where each value is live",
  about:
    "Lays the blocks in a line, numbers the instructions, and gives each value the ranges in which it is live, with holes between them. Two values can share a register only if their ranges do not meet. Calls and divisions reserve registers with fixed intervals.",
  paper: "Wimmer and Franz, Linear Scan Register Allocation on SSA Form",
  preview: true,
  guides: [lifetimesGuide],
  ...onMachine((fn, target, context) => findIntervals(fn, target, poolOf(target, context.setting("registers")))),
};

export const regallocPass: MachinePass = {
  name: "regalloc",
  summary: "give each value a register or a stack slot",
  about:
    "Fits any number of values into the machine's few registers. Values that do not fit are spilled to stack slots, and moves are inserted where a value changes place. Whichever allocator is chosen, one symbolic checker proves that every instruction still reads the right values.",
  paper: "Wimmer and Franz, Linear Scan Register Allocation on SSA Form",
  choices: [
    {
      key: "regalloc",
      values: Object.fromEntries(Object.entries(ALLOCATORS).map(([name, { summary }]) => [name, summary])),
    },
  ],
  guides: [...new Set(Object.values(ALLOCATORS).flatMap(({ guides }) => guides)), resolveGuide],
  ...onMachine(function* (fn, target, context) {
    const pool = poolOf(target, context.setting("registers"));
    const allocation = yield* allocate(fn, target, pool, ALLOCATORS[context.setting("regalloc")]);
    if (context.options.verify) checkAllocation(fn, target, pool, allocation);
    applyAllocation(fn, allocation);
  }),
};
