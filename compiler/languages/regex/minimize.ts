// Hopcroft's minimization ("An n log n algorithm for minimizing states in a finite automaton"). Ensures the smallest
// DFA that accepts the same tokens. The paper's DFA has every move; ours lacks those into a dead state, so every
// first group is a splitter (Béal and Crochemore), and states that can reach no accepting one are dropped first.

import { addTo, groupBy } from "../../core/maps.ts";
import { expose, type Steps } from "../../core/step.ts";
import { reachableFrom } from "../../graph/graph.ts";
import type { Dfa } from "./dfa.ts";
import type { Patterns } from "./read.ts";

export type MinimizeEvent =
  | { readonly kind: "dead-states" | "first-groups" | "merge-states"; readonly states: readonly number[] }
  | { readonly kind: "no-split"; readonly states: readonly number[] }
  | {
      readonly kind: "split-group";
      /** Those that go into the splitter, and now have a group of their own. */
      readonly states: readonly number[];
      readonly others: ReadonlySet<number>;
      readonly splitter: readonly number[];
      readonly on: number;
    };

export interface Refining {
  readonly patterns: Patterns;
  readonly dfa: Dfa;
  readonly groups: readonly ReadonlySet<number>[];
  readonly splitters: ReadonlySet<ReadonlySet<number>>;
}

export function* minimize(patterns: Patterns, dfa: Dfa): Steps<MinimizeEvent, Refining, Dfa> {
  const incoming = dfa.map((): [on: number, from: number][] => []);
  for (const [from, { moves }] of dfa.entries()) for (const [on, to] of moves) incoming[to].push([on, from]);
  const accepting = [...dfa.keys()].filter((state) => dfa[state].accepts.length > 0);
  const live = reachableFrom(accepting, (state) => incoming[state].map(([, from]) => from));

  const states = [...live].sort((a, b) => a - b);
  const tokenAt = (state: number): string | undefined => patterns.list[dfa[state].accepts[0]]?.name;
  const groups = Array.from(groupBy(states, tokenAt).values(), (members) => new Set(members));
  const groupOf = new Map(groups.flatMap((group) => Array.from(group, (state) => [state, group] as const)));
  const splitters = new Set(groups);
  yield expose({ patterns, dfa, groups, splitters });
  if (live.size < dfa.length)
    yield { kind: "dead-states", states: [...dfa.keys()].filter((state) => !live.has(state)) };
  yield { kind: "first-groups", states: [] };

  for (const next of splitters) {
    splitters.delete(next);
    const [splitter, groupCount] = [[...next], groups.length];
    const sources = new Map<number, number[]>();
    for (const state of splitter) for (const [on, from] of incoming[state]) addTo(sources, on, from);
    for (const [on, entering] of sources) {
      for (const [group, inside] of groupBy(entering, (state) => groupOf.get(state))) {
        if (!group || inside.length === group.size) continue;
        const part = new Set(inside.sort((a, b) => a - b));
        for (const state of part) {
          group.delete(state);
          groupOf.set(state, part);
        }
        groups.push(part);
        // Splitting by a group and by one half of it does the work of the other half too.
        splitters.add(splitters.has(group) || part.size <= group.size ? part : group);
        yield { kind: "split-group", states: inside, others: group, splitter, on };
      }
    }
    if (groups.length === groupCount) yield { kind: "no-split", states: splitter };
  }

  const merged = groups.map((group) => [...group]).sort(([a], [b]) => a - b);
  for (const members of merged) if (members.length > 1) yield { kind: "merge-states", states: members };
  const numbers = new Map(merged.flatMap((members, number) => members.map((state) => [state, number] as const)));
  return merged.map((members) => {
    const first = dfa[members[0]];
    const moves = new Map<number, number>();
    for (const [on, to] of first.moves) if (live.has(to)) moves.set(on, numbers.get(to) ?? 0);
    return { ...first, members, moves };
  });
}
