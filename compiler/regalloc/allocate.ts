// The road that every allocator takes: lifetimes, then its own decisions, then resolution.
import type { Allocation } from "../machine/allocation.ts";
import type { MachineFunction, Register } from "../machine/ir.ts";
import type { Target } from "../machine/target.ts";
import { guided, type Walk } from "../step.ts";
import type { Allocator } from "./allocators.ts";
import { Families } from "./families.ts";
import { InterferenceGraph } from "./graph.ts";
import { viewOf } from "./interference.ts";
import { lifetimesGuide } from "./lifetimes.explain.ts";
import { buildLifetimes, Problem, problemOf } from "./lifetimes.ts";
import { pictureOf, settled } from "./picture.ts";
import { resolveGuide } from "./resolve.explain.ts";
import { resolve } from "./resolve.ts";
import { assignSlots } from "./slots.ts";

/** Sets `fn.intervals` to the whole lifetimes. */
export function* findIntervals(fn: MachineFunction, target: Target, pool: readonly Register[]): Walk {
  const problem = new Problem(fn, target, pool);
  let sweeping = true;
  const picture = pictureOf(problem, { sweeping: () => sweeping });
  fn.intervals = picture;
  yield* guided(lifetimesGuide, buildLifetimes(problem));
  sweeping = false;
  fn.intervals = settled(picture);
}

/** Leaves the code as it is. `fn.intervals` and `fn.interference` follow the allocator as it goes. */
export function* allocate(
  fn: MachineFunction,
  target: Target,
  pool: readonly Register[],
  allocator: Allocator,
): Walk<Allocation> {
  const problem = problemOf(fn, target, pool);
  const families = new Families(problem);
  const picture = pictureOf(problem, { slots: () => assignSlots(problem, families, allocator.thrifty) });
  fn.intervals = picture;
  fn.interference = () => viewOf(new InterferenceGraph(problem));
  yield* allocator.run(problem, families);
  const allocation = yield* guided(resolveGuide, resolve(problem, families, allocator.thrifty));
  fn.intervals = settled(picture);
  return allocation;
}
