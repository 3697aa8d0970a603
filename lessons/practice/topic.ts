// What a topic of practice and homework consists of.

import type { Random } from "../../compiler/core/random.ts";
import type { Source } from "../../compiler/core/source.ts";
import type { Unit } from "../../compiler/pipeline/unit.ts";

/** Apart from the topics themselves, so that completing a name does not load them. Earlier ones win an abbreviation. */
export const TOPIC_NAMES = [
  "dominators",
  "frontiers",
  "phis",
  "renaming",
  "liveness",
  "colouring",
  "linear-scan",
  "reaching",
  "first-follow",
  "lr",
  "subsets",
  "constants",
  "value-numbering",
] as const;

export type TopicName = (typeof TOPIC_NAMES)[number];

export const DIFFICULTIES = [1, 2, 3] as const;

export type Difficulty = (typeof DIFFICULTIES)[number];

/** A question about one function, graph, grammar or regular expression. */
export interface Drill {
  /** Its kind and arguments, as a lesson writes them. */
  readonly question: string;
  /** The step to stop before. */
  readonly until?: string;
  /** How much work it is, such as the size of its answer. Drills of one kind, variant and size are equally hard. */
  readonly size: number;
  readonly variant?: string;
  /** Worth asking only where the problem cannot be chosen. */
  readonly isEasy?: boolean;
}

export interface Topic {
  /** Other words for it. */
  readonly aliases: readonly string[];
  readonly reminder: string;
  readonly panes: string;
  /** As `:set` takes them. All else is as at -O0. */
  readonly settings?: Readonly<Record<string, string>>;
  /** Where the debugger stands, as `:goto` takes it, and the pass whose result the drills are found in. */
  readonly place: string;
  readonly pass: string;
  /** An interference graph has no such pass, and is asked about as it is read. */
  readonly isForGraphs?: true;
  /** Makes up a problem. The ending of its path gives the language, and a program has one function. */
  invent(random: Random, level: Difficulty): Source;
  /** Whether a made-up problem fits its pane. */
  fits?(unit: Unit, fn: string): boolean;
  drills(unit: Unit, fn: string, level: Difficulty): Drill[];
}

/** The rows of a pane at 80x24. */
export const PANE_ROWS = 15;
