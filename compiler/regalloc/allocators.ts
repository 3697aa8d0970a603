// The allocators that `--set regalloc=NAME` chooses from.
import { type AnyGuide, guided, type Walk } from "../step.ts";
import type { Families } from "./families.ts";
import type { Problem } from "./lifetimes.ts";
import { linearScanGuide } from "./linear-scan.explain.ts";
import { LinearScan } from "./linear-scan.ts";

export interface Allocator {
  readonly summary: string;
  /** It is meant for SSA form, and leaves that by itself. The others run after `unssa`. */
  readonly onSsa: boolean;
  /** It loads constants again rather than spill them, and stores no value twice. */
  readonly thrifty: boolean;
  readonly guides: readonly AnyGuide[];
  /** Gives every interval a register or spills it. */
  readonly run: (problem: Problem, families: Families) => Walk;
}

export const ALLOCATORS: Readonly<Record<string, Allocator>> = {
  linear: {
    summary: "linear scan on SSA form, with holes, splitting and hints",
    onSsa: true,
    thrifty: true,
    guides: [linearScanGuide],
    run: (problem, families) => guided(linearScanGuide, new LinearScan(problem, families).run()),
  },
};
