// The allocators that `--set regalloc=NAME` chooses from.
import { type AnyGuide, guided, type Walk } from "../step.ts";
import { chordalGuide } from "./chordal.explain.ts";
import { colourChordal } from "./chordal.ts";
import type { Families } from "./families.ts";
import { ircGuide } from "./irc.explain.ts";
import { iteratedCoalescing } from "./irc.ts";
import type { Problem } from "./lifetimes.ts";
import { linearScanGuide } from "./linear-scan.explain.ts";
import { LinearScan } from "./linear-scan.ts";
import { localGuide } from "./local.explain.ts";
import { Scoreboard } from "./local.ts";
import { polettoGuide } from "./poletto.explain.ts";
import { scanWholeIntervals } from "./poletto.ts";
import { spillAllGuide } from "./spill-all.explain.ts";
import { spillAll } from "./spill-all.ts";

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
