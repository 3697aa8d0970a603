// Walks an LR automaton backwards, a set of states at a time.
import { addAt, addTo, entryFor } from "../../../core/maps.ts";
import type { Item } from "../grammar.ts";
import type { LrAutomaton } from "../lr/automaton.ts";

/** The states that the parser may have been in at one place of an example. Equal sets are one object. */
export interface StateSet {
  readonly id: number;
  readonly members: readonly number[];
  /** The fewest symbols that lead to one of them. */
  readonly depth: number;
}

interface Parent {
  readonly item: Item;
  readonly states: StateSet;
}

export class Contexts {
  private readonly predecessors: number[][] = [];
  private readonly known = new Map<string, StateSet>();
  private readonly earlier = new Map<StateSet, StateSet>();
  private readonly parents = new Map<string, Parent[]>();

  constructor(readonly automaton: LrAutomaton) {
    for (const { id, moves } of automaton.states) for (const to of moves.values()) addAt(this.predecessors, to, id);
  }

  setOf(ids: Iterable<number>): StateSet {
    const members = [...new Set(ids)].sort((a, b) => a - b);
    return entryFor(this.known, members.join(), () => ({
      id: this.known.size,
      members,
      // States are numbered breadth first.
      depth: this.automaton.states[members[0]].path.length,
    }));
  }

  /** One symbol earlier. */
  before(states: StateSet): StateSet {
    return entryFor(this.earlier, states, () => this.setOf(states.members.flatMap((id) => this.predecessors[id])));
  }

  /** The items whose dot stands before a nonterminal, each with those of the states that have it. */
  parentsOf(states: StateSet, symbol: number): readonly Parent[] {
    return entryFor(this.parents, `${states.id} ${symbol}`, () => {
      const holders = new Map<Item, number[]>();
      for (const id of states.members)
        for (const { item } of this.automaton.states[id].entries) if (item.next === symbol) addTo(holders, item, id);
      return Array.from(holders, ([item, ids]) => ({ item, states: this.setOf(ids) }));
    });
  }
}
