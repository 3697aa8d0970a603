// The graph colourers, each with its guide. They colour a function's graph in rounds, and a book's graph once.
import type { Chooser } from "../../../core/chooser.ts";
import { type AnyGuide, type Event, type Guide, guided, type Walk } from "../../../core/step.ts";
import type { CopyGroups } from "../intervals/copy-groups.ts";
import type { AllocationProblem } from "../intervals/problem.ts";
import { briggsGuide } from "./briggs.explain.ts";
import { ChaitinBriggs } from "./briggs.ts";
import { chordalGuide } from "./chordal.explain.ts";
import { colourChordal } from "./chordal.ts";
import { type ColouringRound, colourInRounds, type RoundEvent } from "./colouring.ts";
import type { InterferenceGraph } from "./graph.ts";
import { nodeAlternatives } from "./irc.choices.ts";
import { ircGuide } from "./irc.explain.ts";
import { Coalescer } from "./irc.ts";

export interface Colourer {
  readonly guides: readonly AnyGuide[];
  readonly run: (problem: AllocationProblem, groups: CopyGroups, chooser: Chooser | null) => Walk;
  readonly colour: (graph: InterferenceGraph, chooser?: Chooser | null) => Walk;
  readonly isPlayable: boolean;
}

function colourer<E extends Event, S>(
  guide: Guide<E | RoundEvent, S>,
  roundFor: (chooser?: Chooser | null) => ColouringRound<E, S>,
  isPlayable: boolean,
): Colourer {
  return {
    guides: [guide],
    run: (problem, _, chooser) => guided(guide, colourInRounds(problem, roundFor(chooser))),
    colour: (graph, chooser) => guided(guide, roundFor(chooser)(graph, 1)),
    isPlayable,
  };
}

function simplifying(guide: typeof ircGuide, Algorithm: typeof Coalescer): Colourer {
  return colourer(
    guide,
    (chooser) => (graph, round) => new Algorithm(graph, chooser?.among(nodeAlternatives)).run(round),
    true,
  );
}

export const COLOURERS = {
  irc: simplifying(ircGuide, Coalescer),
  briggs: simplifying(briggsGuide, ChaitinBriggs),
  chordal: colourer(chordalGuide, () => colourChordal, false),
};
