// The subset construction (Aho, Lam, Sethi and Ullman, "Compilers", algorithm 3.20). Ensures a DFA whose state after a
// text is the set of all states that the NFA can be in. It moves on classes of characters, and the empty set is no state.

import { addTo, entryFor } from "../../core/maps.ts";
import { expose, type Steps } from "../../core/step.ts";
import { reachableFrom } from "../../graph/graph.ts";
import { limitStates } from "../problem.ts";
import type { CharacterSet } from "./characters.ts";
import { type DfaState, letterName } from "./dfa.ts";
import type { Patterns } from "./read.ts";
import type { NfaState } from "./thompson.ts";

export type SubsetEvent =
  | { readonly kind: "start-state"; readonly states: readonly [number] }
  | {
      readonly kind: "new-state" | "known-state";
      /** Where the move starts and ends. */
      readonly states: readonly [number, number];
      readonly on: number;
      readonly moved: readonly number[];
    };

export interface Determinizing {
  readonly patterns: Patterns;
  readonly dfa: readonly DfaState[];
}

export function epsilonClosure(nfa: readonly NfaState[], seeds: readonly number[]): number[] {
  const closure = reachableFrom(seeds, (state) => nfa[state].edges.flatMap(({ set, to }) => (set ? [] : to)));
  return [...closure].sort((a, b) => a - b);
}

export function* subsets(
  patterns: Patterns,
  nfa: readonly NfaState[],
  dfa: DfaState[],
): Steps<SubsetEvent, Determinizing> {
  yield expose({ patterns, dfa });
  const known = new Map<string, number>();
  const classes = new Map<CharacterSet, number[]>();
  let memberCount = 0;

  // No ε-edge enters a state that a character leads to, so two closures are equal only if their seeds are.
  function stateFor(seeds: readonly number[]): number {
    memberCount += seeds.length;
    limitStates("DFA", dfa.length, memberCount);
    return entryFor(known, seeds.join(), () => {
      const members = epsilonClosure(nfa, seeds);
      memberCount += members.length;
      limitStates("DFA", dfa.length + 1, memberCount);
      const accepts = members.flatMap((member) => nfa[member].accepts ?? []);
      return dfa.push({ name: letterName(dfa.length), members, accepts, moves: new Map() }) - 1;
    });
  }

  yield { kind: "start-state", states: [stateFor([0])] };
  for (const [from, { members, moves }] of dfa.entries()) {
    const targets = new Map<number, number[]>();
    for (const member of members) {
      for (const { set, to } of nfa[member].edges) {
        if (set)
          for (const on of entryFor(classes, set, () => patterns.alphabet.classesIn(set))) addTo(targets, on, to);
      }
    }
    for (const [on, moved] of [...targets].sort(([a], [b]) => a - b)) {
      const count = dfa.length;
      const to = stateFor(moved);
      moves.set(on, to);
      yield { kind: to === count ? "new-state" : "known-state", states: [from, to], on, moved };
    }
  }
}
