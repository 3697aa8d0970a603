// The canonical collection of LR(0) or LR(1) item sets (Aho, Lam, Sethi and Ullman, "Compilers", sections 4.6.2 and
// 4.7.2), numbered as in the book. Items that differ only in their lookahead are kept as one, with a set.
import type { BitSet } from "../../../core/bit-set.ts";
import { addTo, entryFor } from "../../../core/maps.ts";
import { expose, type Steps } from "../../../core/step.ts";
import { limitStates } from "../../problem.ts";
import { advanced, type Grammar, type Item, isToken, NO_SYMBOL } from "../grammar.ts";
import { noTokens, type Sets, type Start, startOf } from "../sets.ts";

export interface Entry {
  readonly item: Item;
  /** Null in an LR(0) item. */
  readonly lookahead: BitSet | null;
}

export interface LrState {
  readonly id: number;
  readonly kernel: readonly Entry[];
  /** The kernel and then, once it has been taken, the rest of its closure. */
  entries: readonly Entry[];
  /** By symbol. */
  readonly moves: Map<number, number>;
  /** The symbols on a shortest way to it. */
  readonly path: readonly number[];
}

export interface LrAutomaton {
  readonly sets: Sets;
  readonly name: "LR(0)" | "LALR(1)" | "LR(1)";
  readonly states: LrState[];
}

export type ItemsEvent =
  | { readonly kind: "start-state" | "closure"; readonly states: readonly [number] }
  | { readonly kind: "new-state" | "known-state"; readonly states: readonly [number, number]; readonly symbol: number };

export type Closure = (kernel: readonly Entry[]) => Entry[];

export function closureFor(sets: Sets): Closure {
  const { grammar } = sets;
  const starts = new Map<Item, Start>();
  return (kernel) => {
    // All rules of a nonterminal get the same lookaheads.
    const added = new Map<number, BitSet | null>();
    const work = new Set<number>();
    function spread(item: Item, lookahead: BitSet | null): void {
      if (isToken(grammar, item.next)) return;
      if (!added.has(item.next)) {
        added.set(item.next, lookahead && noTokens(grammar));
        work.add(item.next);
      }
      const set = added.get(item.next);
      if (!set || !lookahead) return;
      const { tokens, isNullable } = entryFor(starts, item, () => startOf(sets, advanced(item)));
      if (set.absorb(tokens)) work.add(item.next);
      if (isNullable && set.absorb(lookahead)) work.add(item.next);
    }
    for (const { item, lookahead } of kernel) spread(item, lookahead);
    for (const symbol of work) {
      work.delete(symbol);
      for (const { items } of grammar.rulesOf[symbol]) spread(items[0], added.get(symbol) ?? null);
    }
    const entries = [...kernel];
    for (const [symbol, lookahead] of added)
      for (const { items } of grammar.rulesOf[symbol]) entries.push({ item: items[0], lookahead });
    return entries;
  };
}

/** Equal for two states that have the same items, whatever their lookaheads. */
export function coreOf({ kernel }: Pick<LrState, "kernel">): string {
  return kernel.map(({ item }) => item.id).join();
}

export function endOnly(grammar: Grammar): BitSet {
  const tokens = noTokens(grammar);
  tokens.add(grammar.end);
  return tokens;
}

export function* buildItemSets(automaton: LrAutomaton): Steps<ItemsEvent, LrAutomaton> {
  const { sets, states, name } = automaton;
  const { grammar } = sets;
  const closure = closureFor(sets);
  const known = new Map<string, number>();
  const keys = new Map<BitSet, string>();
  let entryCount = 0;
  yield expose(automaton);

  function stateFor(kernel: Entry[], before: readonly number[], symbol?: number): number {
    kernel.sort((a, b) => a.item.id - b.item.id);
    const lookaheads = kernel.map(({ lookahead }) => lookahead && entryFor(keys, lookahead, () => lookahead.key()));
    return entryFor(known, `${coreOf({ kernel })} ${lookaheads.join(" ")}`, () => {
      const path = symbol === undefined ? before : [...before, symbol];
      return states.push({ id: states.length, kernel, entries: kernel, moves: new Map(), path }) - 1;
    });
  }

  const first = { item: grammar.rules[0].items[0], lookahead: name === "LR(1)" ? endOnly(grammar) : null };
  yield { kind: "start-state", states: [stateFor([first], [])] };
  for (const state of states) {
    state.entries = closure(state.kernel);
    entryCount += state.entries.length;
    limitStates(`${name} automaton`, states.length, entryCount);
    if (state.entries.length > state.kernel.length) yield { kind: "closure", states: [state.id] };
    const kernels = new Map<number, Entry[]>();
    for (const { item, lookahead } of state.entries)
      if (item.next !== NO_SYMBOL) addTo(kernels, item.next, { item: advanced(item), lookahead });
    for (const [symbol, kernel] of kernels) {
      const count = states.length;
      const to = stateFor(kernel, state.path, symbol);
      state.moves.set(symbol, to);
      yield { kind: to === count ? "new-state" : "known-state", states: [to, state.id], symbol };
    }
  }
}
