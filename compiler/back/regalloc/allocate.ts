// The road that every allocator takes: lifetimes, then its own decisions, then resolution.
// While it works, `fn.intervals` and `fn.interference` show its own structures. Afterwards those are let go, since
// a plain build never looks at them, and the first look replays the work on a copy of the code.

import { present } from "../../core/invariant.ts";
import { drain, guided, type Walk } from "../../core/step.ts";
import type { Allocation, LiveIntervals } from "../../machine/allocation.ts";
import { cloneMachineFunction } from "../../machine/build.ts";
import type { MachineFunction, Register } from "../../machine/ir.ts";
import type { Target } from "../../machine/target/target.ts";
import type { Allocator } from "./allocators.ts";
import { InterferenceGraph } from "./colouring/graph.ts";
import { viewOf } from "./colouring/interference.ts";
import { Families } from "./intervals/families.ts";
import { lifetimesGuide } from "./intervals/lifetimes.explain.ts";
import { AllocationProblem, buildLifetimes, problemOf } from "./intervals/lifetimes.ts";
import { pictureOf } from "./intervals/picture.ts";
import { resolveGuide } from "./resolve/resolve.explain.ts";
import { resolve } from "./resolve/resolve.ts";
import { assignSlots } from "./resolve/slots.ts";

/** Sets `fn.intervals` to the whole lifetimes. */
export function* findIntervals(fn: MachineFunction, target: Target, pool: readonly Register[]): Walk {
  yield* sweep(fn, target, pool);
  fn.intervals = lazyPicture(replayOf(fn, (copy) => sweep(copy, target, pool)));
}

/** Leaves the code as it is, and sets `fn.intervals` to the split parts with their locations. */
export function* allocate(
  fn: MachineFunction,
  target: Target,
  pool: readonly Register[],
  allocator: Allocator,
): Walk<Allocation> {
  const allocation = yield* decide(fn, target, pool, allocator);
  const replayed = replayOf(fn, (copy) => decide(copy, target, pool, allocator));
  fn.intervals = lazyPicture(replayed);
  fn.interference = once(() => present(replayed().interference, "interference graph")());
  return allocation;
}

function* sweep(fn: MachineFunction, target: Target, pool: readonly Register[]): Walk {
  const problem = new AllocationProblem(fn, target, pool);
  let sweeping = true;
  fn.intervals = pictureOf(problem, { sweeping: () => sweeping });
  yield* guided(lifetimesGuide, buildLifetimes(problem));
  sweeping = false;
}

function* decide(
  fn: MachineFunction,
  target: Target,
  pool: readonly Register[],
  allocator: Allocator,
): Walk<Allocation> {
  const problem = problemOf(fn, target, pool);
  const families = new Families(problem);
  fn.intervals = pictureOf(problem, { slots: () => assignSlots(problem, families, allocator.thrifty) });
  fn.interference = () => viewOf(new InterferenceGraph(problem));
  yield* allocator.run(problem, families);
  return yield* guided(resolveGuide, resolve(problem, families, allocator.thrifty));
}

function replayOf(fn: MachineFunction, work: (copy: MachineFunction) => Walk<unknown>): () => MachineFunction {
  const copy = cloneMachineFunction({ ...fn, intervals: null, interference: undefined });
  return once(() => {
    drain(work(copy));
    return copy;
  });
}

function lazyPicture(replayed: () => MachineFunction): LiveIntervals {
  const picture = once((): LiveIntervals => ({ ...present(replayed().intervals, "intervals") }));
  const getter = (key: keyof LiveIntervals): PropertyDescriptor => ({ enumerable: true, get: () => picture()[key] });
  const keys = ["blocks", "blockRanges", "positions", "parts", "reserved"] as const;
  return Object.defineProperties({} as LiveIntervals, Object.fromEntries(keys.map((key) => [key, getter(key)])));
}

function once<T extends object>(make: () => T): () => T {
  let made: T | undefined;
  return () => {
    made ??= make();
    return made;
  };
}
