// LALR(1) lookaheads, by propagation along the LR(0) automaton (Aho, Lam, Sethi and Ullman, "Compilers", algorithm
// 4.63). Ensures the sets that merging the LR(1) states of one core would give. The book first tabulates where
// lookaheads arise and where they pass; here a worklist takes a state's closure again whenever its kernel has grown.
import type { BitSet } from "../../../core/bit-set.ts";
import { present } from "../../../core/invariant.ts";
import { expose, type Steps } from "../../../core/step.ts";
import { advanced, type Item, NO_SYMBOL } from "../grammar.ts";
import { grow, noTokens } from "../sets.ts";
import { closureFor, endOnly, type LrAutomaton } from "./automaton.ts";

export type LookaheadEvent =
  | { readonly kind: "seed"; readonly states: readonly [number] }
  | {
      readonly kind: "propagate";
      /** Where they go, and where they come from. */
      readonly states: readonly [number, number];
      readonly item: Item;
      readonly added: BitSet;
    };

export interface Propagating {
  readonly automaton: LrAutomaton;
  readonly work: ReadonlySet<number>;
}

/** The same states, with no lookaheads yet. */
export function withEmptyLookaheads({ sets, states }: LrAutomaton): LrAutomaton {
  const copies = states.map((state) => {
    const kernel = state.kernel.map(({ item }) => ({
      item,
      lookahead: (state.id === 0 ? endOnly : noTokens)(sets.grammar),
    }));
    return { ...state, kernel, entries: [...kernel, ...state.entries.slice(kernel.length)] };
  });
  return { sets, name: "LALR(1)", states: copies };
}

export function* propagateLookaheads(automaton: LrAutomaton): Steps<LookaheadEvent, Propagating> {
  const { sets, states } = automaton;
  const closure = closureFor(sets);
  const work = new Set(states.keys());
  yield expose({ automaton, work });
  yield { kind: "seed", states: [0] };
  for (const id of work) {
    work.delete(id);
    const state = states[id];
    state.entries = closure(state.kernel);
    for (const { item, lookahead } of state.entries) {
      if (item.next === NO_SYMBOL || !lookahead) continue;
      const [target, moved] = [states[state.moves.get(item.next) ?? -1], advanced(item)];
      const known = present(
        target.kernel.find((entry) => entry.item === moved)?.lookahead,
        "lookaheads of a kernel item",
      );
      const added = grow(known, lookahead);
      if (!added) continue;
      work.add(target.id);
      yield { kind: "propagate", states: [target.id, id], item, added };
    }
  }
}
