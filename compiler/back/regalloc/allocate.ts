// The steps that all allocators share: number the code, build intervals, allocate, resolve.
// While one works, `fn.intervals` and `fn.interference` show its own structures. Afterwards those are let go, since
// a plain build never looks at them, and the first look replays the work on a copy of the code.
import { type Chooser, played } from "../../core/chooser.ts";
import type { Inquiry } from "../../core/inquiry.ts";
import { present } from "../../core/invariant.ts";
import { once } from "../../core/once.ts";
import { drain, guided, type Walk } from "../../core/step.ts";
import { type Allocation, type LiveIntervals, lazyIntervals } from "../../machine/allocation.ts";
import type { MachineEditor } from "../../machine/editor.ts";
import type { MachineFunction, Register } from "../../machine/ir.ts";
import type { Allocator } from "./allocators.ts";
import { interferenceIn } from "./colouring/interference.ts";
import { IntervalGraph } from "./colouring/interval-graph.ts";
import { intervalsGuide } from "./intervals/build-intervals.explain.ts";
import { buildIntervals } from "./intervals/build-intervals.ts";
import { CopyGroups } from "./intervals/copy-groups.ts";
import { liveIntervalsOf } from "./intervals/live-parts.ts";
import { AllocationProblem } from "./intervals/problem.ts";
import { resolveGuide } from "./resolve/resolve.explain.ts";
import { resolve } from "./resolve/resolve.ts";
import { assignSlots } from "./resolve/slots.ts";
import { type AllocationOutcome, answering } from "./why-not/outcome.ts";

/** Sets `fn.intervals` to the whole lifetimes. */
export function* findIntervals(edit: MachineEditor, pool: readonly Register[], allocator: Allocator): Walk {
  function* sweep(own: MachineEditor): Walk {
    const problem = new AllocationProblem(own, pool);
    own.set({ intervals: liveIntervalsOf(problem, { isSweeping: true }) });
    yield* intervalsFor(problem, allocator);
    own.set({ intervals: liveIntervalsOf(problem, {}) });
  }
  yield* sweep(edit);
  edit.set({ intervals: intervalsOf(replayOf(edit, sweep)) });
}

/** Leaves the code as it is, and sets `fn.intervals` to the split parts with their locations. */
export function* allocate(
  edit: MachineEditor,
  pool: readonly Register[],
  allocator: Allocator,
  inquiry: Inquiry<AllocationOutcome> | null = null,
  chooser: Chooser | null = null,
): Walk<Allocation> {
  function* decide(own: MachineEditor): Walk<Allocation> {
    const problem = new AllocationProblem(own, pool);
    drain(intervalsFor(problem, allocator));
    const groups = new CopyGroups(problem);
    const { optimizesSpills } = allocator;
    own.set({
      intervals: liveIntervalsOf(problem, { slots: () => assignSlots(problem, groups, optimizesSpills) }),
      interference: () => interferenceIn(new IntervalGraph(problem)),
    });
    const ownChooser = chooser && own !== edit ? chooser.again() : chooser;
    const steps = played(ownChooser, allocator.run(problem, groups, ownChooser));
    yield* inquiry && own === edit ? answering(steps, problem, allocator.reasons, inquiry) : steps;
    return yield* guided(resolveGuide, resolve(problem, groups, optimizesSpills));
  }
  const allocation = yield* decide(edit);
  const replayed = replayOf(edit, decide);
  const interference = once(() => present(replayed().interference, "interference graph")());
  edit.set({ intervals: intervalsOf(replayed), interference });
  return allocation;
}

function intervalsFor(problem: AllocationProblem, allocator: Allocator): Walk {
  return allocator.buildIntervals?.(problem) ?? guided(intervalsGuide, buildIntervals(problem));
}

function replayOf(edit: MachineEditor, work: (copy: MachineEditor) => Walk<unknown>): () => MachineFunction {
  const copy = edit.copy();
  copy.set({ intervals: null, interference: undefined });
  return once(() => {
    drain(work(copy));
    return copy.fn;
  });
}

function intervalsOf(replayed: () => MachineFunction): LiveIntervals {
  return lazyIntervals(() => present(replayed().intervals, "intervals"));
}
