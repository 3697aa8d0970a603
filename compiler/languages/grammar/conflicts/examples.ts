// Finds the example for a conflict, within a budget that all the conflicts of a table share.
import type { Item } from "../grammar.ts";
import type { LrAutomaton } from "../lr/automaton.ts";
import { Contexts } from "./contexts.ts";
import { type Derivation, derivationsOf, shapeOf } from "./derivation.ts";
import { type Answer, search } from "./search.ts";

/** In configurations, and not in seconds, so that the answer is the same on every machine. */
const BUDGET = { forOne: 30_000, forAll: 300_000 };
/** No search gets more of what is left, so that a few hard conflicts do not starve the easy ones after them. */
const LARGEST_SHARE = 1 / 8;

/** The items that take the first action, and those that take the second. */
export type Rivals = readonly [readonly Item[], readonly Item[]];

export interface Evidence {
  /** `distinct`: the search ended, and no string has both readings. */
  readonly verdict: "ambiguous" | "distinct" | "unknown";
  /** Of one string if it is ambiguous, and else of one each. Null where none was found. */
  readonly readings: readonly (Derivation | null)[];
}

export class ExampleFinder {
  private readonly contexts: Contexts;
  private left = BUDGET.forAll;

  constructor(private readonly automaton: LrAutomaton) {
    this.contexts = new Contexts(automaton);
  }

  /** `mayBeAmbiguous` is false where the conflict is known to have another cause. */
  find(states: readonly number[], token: number, rivals: Rivals, mayBeAmbiguous: boolean): Evidence {
    const pairs = rivals[0].flatMap((first) => rivals[1].map((second) => [first, second]));
    const both = mayBeAmbiguous ? this.ask(states, token, pairs) : null;
    if (both?.example) return { verdict: "ambiguous", readings: both.example };
    const readings = rivals.map(
      (items) =>
        this.ask(
          states,
          token,
          items.map((item) => [item]),
        ).example?.[0] ?? null,
    );
    return { verdict: both?.gaveUp ? "unknown" : "distinct", readings };
  }

  private ask(
    states: readonly number[],
    token: number,
    beginnings: readonly (readonly Item[])[],
  ): Answer<Derivation[]> {
    const question = {
      token,
      states: this.contexts.setOf(states),
      beginnings,
      budget: Math.min(BUDGET.forOne, this.left * LARGEST_SHARE),
    };
    const answer = search(this.contexts, question, (moves) => {
      const readings = derivationsOf(this.automaton.sets.grammar, moves, token);
      return new Set(readings.map(shapeOf)).size === readings.length ? readings : null;
    });
    this.left -= answer.spent;
    return answer;
  }
}
