// The allocators that `--set regalloc=NAME` chooses from.
import type { Chooser } from "../../core/chooser.ts";
import type { Settings } from "../../core/pass.ts";
import { type AnyGuide, guided, type Walk } from "../../core/step.ts";
import { COLOURERS } from "./colouring/colourers.ts";
import { colouringReasons } from "./colouring/colouring.reasons.ts";
import { onePassGuide } from "./intervals/build-intervals.explain.ts";
import { buildIntervalsInOnePass } from "./intervals/build-intervals.ts";
import type { CopyGroups } from "./intervals/copy-groups.ts";
import type { AllocationProblem } from "./intervals/problem.ts";
import { linearScanGuide, paperScanGuide } from "./linear/linear-scan.explain.ts";
import { paperScanReasons, tunedScanReasons } from "./linear/linear-scan.reasons.ts";
import { LinearScan } from "./linear/linear-scan.ts";
import { PaperPolicy } from "./linear/paper-policy.ts";
import { polettoGuide, polettoReasons } from "./linear/poletto.explain.ts";
import { scanWholeIntervals } from "./linear/poletto.ts";
import { paperEvictions, tunedEvictions, wholeIntervalSpills } from "./linear/scan.choices.ts";
import { TunedPolicy } from "./linear/tuned/tuned-policy.ts";
import { localGuide, localReasons } from "./local/local.explain.ts";
import { LocalAllocator } from "./local/local.ts";
import { spillAllGuide, spillAllReasons } from "./local/spill-all.explain.ts";
import { spillAll } from "./local/spill-all.ts";
import type { AllocatorReasons } from "./why-not/notes.ts";

export interface Allocator {
  readonly summary: string;
  /** It is meant for SSA form, and leaves that by itself. The others run after `unssa`. */
  readonly onSsa: boolean;
  /** It loads constants again rather than spill them, and stores no value twice. */
  readonly optimizesSpills: boolean;
  readonly guides: readonly AnyGuide[];
  readonly reasons: AllocatorReasons;
  /** If it does not build its intervals as the others do. */
  readonly buildIntervals?: (problem: AllocationProblem) => Walk;
  /** It asks a chooser, so a student can play it. */
  readonly isPlayable?: boolean;
  /** Gives every interval a register or spills it. */
  readonly run: (problem: AllocationProblem, groups: CopyGroups, chooser: Chooser | null) => Walk;
}

export const ALLOCATORS: Readonly<Record<string, Allocator>> = {
  linear: {
    summary: "linear scan on SSA form, with holes, splitting and hints",
    onSsa: true,
    optimizesSpills: true,
    guides: [linearScanGuide],
    reasons: tunedScanReasons,
    isPlayable: true,
    run: (problem, groups, chooser) =>
      guided(
        linearScanGuide,
        new LinearScan(problem, new TunedPolicy(problem, groups), chooser?.among(tunedEvictions)).run(),
      ),
  },
  poletto: {
    summary: "the first linear scan: whole intervals, never split",
    onSsa: false,
    optimizesSpills: false,
    guides: [polettoGuide],
    reasons: polettoReasons,
    isPlayable: true,
    run: (problem, _, chooser) =>
      guided(polettoGuide, scanWholeIntervals(problem, chooser?.among(wholeIntervalSpills))),
  },
  irc: {
    summary: "graph colouring with iterated coalescing",
    onSsa: false,
    optimizesSpills: true,
    ...COLOURERS.irc,
    reasons: colouringReasons,
  },
  briggs: {
    summary: "Chaitin-Briggs graph colouring: coalesce, then simplify and select",
    onSsa: false,
    optimizesSpills: true,
    ...COLOURERS.briggs,
    reasons: colouringReasons,
  },
  chordal: {
    summary: "greedy colouring of the chordal graph of SSA form",
    onSsa: true,
    optimizesSpills: true,
    ...COLOURERS.chordal,
    reasons: colouringReasons,
  },
  local: {
    summary: "one block at a time, spilling the farthest next use",
    onSsa: false,
    optimizesSpills: false,
    guides: [localGuide],
    reasons: localReasons,
    run: (problem) => guided(localGuide, new LocalAllocator(problem).run()),
  },
  "spill-all": {
    summary: "every value lives on the stack",
    onSsa: false,
    optimizesSpills: false,
    guides: [spillAllGuide],
    reasons: spillAllReasons,
    run: (problem) => guided(spillAllGuide, spillAll(problem)),
  },
};

/** What `--set linear=paper` makes of `linear`. */
export const PAPER_LINEAR: Allocator = {
  ...ALLOCATORS.linear,
  guides: [paperScanGuide],
  reasons: paperScanReasons,
  buildIntervals: (problem) => guided(onePassGuide, buildIntervalsInOnePass(problem)),
  run: (problem, _, chooser) =>
    guided(paperScanGuide, new LinearScan(problem, new PaperPolicy(problem), chooser?.among(paperEvictions)).run()),
};

export function allocatorFor(setting: Settings): Allocator {
  const allocator = ALLOCATORS[setting("regalloc")];
  return allocator === ALLOCATORS.linear && setting("linear") === "paper" ? PAPER_LINEAR : allocator;
}
