// The allocators that `--set regalloc=NAME` chooses from.
import { type AnyGuide, guided, type Walk } from "../../core/step.ts";
import { chordalGuide } from "./colouring/chordal.explain.ts";
import { colourChordal } from "./colouring/chordal.ts";
import { ircGuide } from "./colouring/irc.explain.ts";
import { iteratedCoalescing } from "./colouring/irc.ts";
import type { Families } from "./intervals/families.ts";
import type { AllocationProblem } from "./intervals/lifetimes.ts";
import { linearScanGuide } from "./linear/linear-scan.explain.ts";
import { LinearScan } from "./linear/linear-scan.ts";
import { polettoGuide } from "./linear/poletto.explain.ts";
import { scanWholeIntervals } from "./linear/poletto.ts";
import { localGuide } from "./local/local.explain.ts";
import { Scoreboard } from "./local/local.ts";
import { spillAllGuide } from "./local/spill-all.explain.ts";
import { spillAll } from "./local/spill-all.ts";

export interface Allocator {
  readonly summary: string;
  /** It is meant for SSA form, and leaves that by itself. The others run after `unssa`. */
  readonly onSsa: boolean;
  /** It loads constants again rather than spill them, and stores no value twice. */
  readonly thrifty: boolean;
  readonly guides: readonly AnyGuide[];
  /** Gives every interval a register or spills it. */
  readonly run: (problem: AllocationProblem, families: Families) => Walk;
}

export const ALLOCATORS: Readonly<Record<string, Allocator>> = {
  linear: {
    summary: "linear scan on SSA form, with holes, splitting and hints",
    onSsa: true,
    thrifty: true,
    guides: [linearScanGuide],
    run: (problem, families) => guided(linearScanGuide, new LinearScan(problem, families).run()),
  },
  poletto: {
    summary: "the first linear scan: whole intervals, never split",
    onSsa: false,
    thrifty: false,
    guides: [polettoGuide],
    run: (problem) => guided(polettoGuide, scanWholeIntervals(problem)),
  },
  irc: {
    summary: "graph colouring with iterated coalescing",
    onSsa: false,
    thrifty: true,
    guides: [ircGuide],
    run: (problem) => guided(ircGuide, iteratedCoalescing(problem)),
  },
  chordal: {
    summary: "greedy colouring of the chordal graph of SSA form",
    onSsa: true,
    thrifty: true,
    guides: [chordalGuide],
    run: (problem) => guided(chordalGuide, colourChordal(problem)),
  },
  local: {
    summary: "one block at a time, spilling the farthest next use",
    onSsa: false,
    thrifty: false,
    guides: [localGuide],
    run: (problem) => guided(localGuide, new Scoreboard(problem).run()),
  },
  "spill-all": {
    summary: "every value lives on the stack",
    onSsa: false,
    thrifty: false,
    guides: [spillAllGuide],
    run: (problem) => guided(spillAllGuide, spillAll(problem)),
  },
};
