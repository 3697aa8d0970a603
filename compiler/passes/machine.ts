import type { MachineFunction } from "../machine/ir.ts";
import { layoutGuide } from "../machine/opt/layout.explain.ts";
import { layOutBlocks } from "../machine/opt/layout.ts";
import { machineLicmGuide, pressureGuide } from "../machine/opt/licm.explain.ts";
import { EVERYTHING, hoistInvariants } from "../machine/opt/licm.ts";
import { peepholeGuide } from "../machine/opt/peephole.explain.ts";
import { peephole } from "../machine/opt/peephole.ts";
import { hoistUnderPressure } from "../machine/opt/pressure.ts";
import { scheduleGuide } from "../machine/opt/schedule.explain.ts";
import { schedule } from "../machine/opt/schedule.ts";
import { hasWideConstant, wideConstantsThatFit } from "../machine/opt/wide-constants.ts";
import { callerSaved, type Target } from "../machine/target.ts";
import { onMachine, type Pass, type PassContext } from "../pass.ts";
import { allocate } from "../regalloc/allocate.ts";
import { ALLOCATORS } from "../regalloc/allocators.ts";
import { applyAllocation } from "../regalloc/apply.ts";
import { poolOf } from "../regalloc/needs.ts";
import { leaveSsa } from "../regalloc/unssa.ts";
import { drain, guided, type Walk } from "../step.ts";

function* hoist(fn: MachineFunction, target: Target, { setting }: PassContext): Walk {
  const pool = poolOf(target, setting("registers"));
  const allocator = ALLOCATORS[setting("regalloc")];
  function allocateOnTrial(copy: MachineFunction): void {
    if (!allocator.onSsa) drain(leaveSsa(copy));
    applyAllocation(copy, drain(allocate(copy, target, pool, allocator)));
  }
  if (setting("licm") === "pressure") yield* guided(pressureGuide, hoistUnderPressure(fn, target, allocateOnTrial));
  else if (setting("licm") === "low") yield* guided(machineLicmGuide, hoistInvariants(fn, target, EVERYTHING));
  else if (hasWideConstant(fn)) {
    yield* guided(machineLicmGuide, hoistInvariants(fn, target, wideConstantsThatFit(fn, pool.length)));
  }
}

/** Any more would have to be saved and restored, which costs more than a better order gains. */
function freeRegisters(target: Target, { setting }: PassContext): number {
  return Math.min(poolOf(target, setting("registers")).length, callerSaved(target).length);
}

export const MACHINE_PASSES: readonly Pass[] = [
  {
    name: "licm",
    summary: "move machine instructions that are the same on every trip out of loops",
    about:
      "After selection there is more to hoist than the IR shows, such as constants that need a register. But each hoisted value holds a register all the way round the loop. With licm=pressure the allocator is tried on a copy, and hoists that cause spills are taken back.",
    paper:
      "Považan, Krnjetin, Đukić and Popović, Implementation of Invariant Code Motion Optimization in an Embedded Processor Oriented Compiler Infrastructure",
    optional: true,
    independentSteps: true,
    choices: [
      {
        key: "constants",
        values: {
          stay: "with licm=high, 64-bit constants are loaded where they are used",
          hoist: "with licm=high, they leave inner loops that have registers to spare",
        },
        fastest: "hoist",
      },
    ],
    when: (setting) => setting("licm") !== "high" || setting("constants") === "hoist",
    guides: [machineLicmGuide, pressureGuide],
    ...onMachine(hoist),
  },
  {
    name: "schedule",
    summary: "reorder each block so that slow instructions start early",
    about:
      "A load or a product takes several cycles, in which independent instructions can run. A dependence graph says which orders are allowed, and the instruction on the longest path goes first. Early starts make values live longer, so when registers are short it frees them instead.",
    paper:
      "Gibbons and Muchnick, Efficient Instruction Scheduling for a Pipelined Architecture; Goodman and Hsu, Code Scheduling and Register Allocation in Large Basic Blocks",
    optional: true,
    independentSteps: true,
    guides: [scheduleGuide],
    ...onMachine((fn, target, context) => guided(scheduleGuide, schedule(fn, target, freeRegisters(target, context)))),
  },
  {
    name: "layout",
    summary: "order blocks so that the likely path needs no jumps",
    about:
      "Guesses how often each edge is taken, and chains blocks along the heaviest edges so that they fall through. Each loop stays in one piece and ends in its test, and paths that trap go last. Jumps to jumps and jumps to a short return disappear.",
    paper: "Pettis and Hansen, Profile Guided Code Positioning; Ball and Larus, Branch Prediction for Free",
    optional: true,
    independentSteps: true,
    guides: [layoutGuide],
    ...onMachine((fn) => guided(layoutGuide, layOutBlocks(fn))),
  },
  {
    name: "peephole",
    summary: "tidy neighbouring instructions by a table of rules",
    about:
      "A small window slides over the finished code, and each rule replaces one wasteful pattern, such as a reload right after a spill. It finds much after regalloc=spill-all or local, and little after a good allocator.",
    paper: "McKeeman, Peephole Optimization",
    optional: true,
    independentSteps: true,
    guides: [peepholeGuide],
    ...onMachine((fn, target) => guided(peepholeGuide, peephole(fn, target))),
  },
];
