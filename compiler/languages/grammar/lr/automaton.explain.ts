import type { AutomatonFigure } from "../../../core/figure.ts";
import type { Guide, StateTable } from "../../../core/step.ts";
import { counted, listOf } from "../../../core/words.ts";
import { type Grammar, isToken, showItem, showSymbols, showTokens } from "../grammar.ts";
import { coreOf, type Entry, type ItemsEvent, type LrAutomaton, type LrState } from "./automaton.ts";
import type { LookaheadEvent, Propagating } from "./lookaheads.ts";

const NUMBERS_SHOWN = 100;

function showEntry(grammar: Grammar, { item, lookahead }: Entry): string {
  return showItem(grammar, item) + (lookahead ? `  ${showTokens(grammar, lookahead)}` : "");
}

export function itemSetsFigure({ sets: { grammar }, name, states }: LrAutomaton): AutomatonFigure {
  const [, accepting] = grammar.rules[0].items;
  const figures = states.map(({ id, kernel, entries, moves }) => ({
    name: String(id),
    accepts: kernel[0].item === accepting,
    contents: {
      length: entries.length,
      at: (k: number) => (k < kernel.length ? "" : "  ") + showEntry(grammar, entries[k]),
    },
    edges: () => Array.from(moves, ([symbol, to]) => ({ label: grammar.names[symbol], to })),
  }));
  return { title: `${name} item sets`, states: figures };
}

function kernelOf(grammar: Grammar, { kernel }: LrState): string {
  const more = kernel.length > 2 ? [counted(kernel.length - 2, "more item")] : [];
  return listOf([...kernel.slice(0, 2).map((entry) => showEntry(grammar, entry)), ...more]);
}

function gotoWords(
  { states: [to, from], symbol }: ItemsEvent & { readonly symbol: number },
  { sets: { grammar }, states }: LrAutomaton,
): string {
  return `From state ${from}, moving the dot over ${grammar.names[symbol]} gives ${kernelOf(grammar, states[to])}.`;
}

function pathTable(grammar: Grammar, { id, path }: LrState): StateTable {
  return { title: `state ${id} is reached by`, items: [showSymbols(grammar, path)] };
}

export const itemsGuide: Guide<ItemsEvent, LrAutomaton> = {
  title: "The item sets",
  departures:
    "Items that differ only in their lookahead are one, with a set. There is no state for after the end of the input.",
  pseudocode: `
    state 0 has the kernel S' → • S           @start-state
    for each state I, in turn:
      for each A → α • B β in I: add B → • γ  @closure
        in LR(1), with FIRST(β lookahead)
      for each symbol X after a dot:
        J = those items, with the dot past X
        if no state has that kernel, add one  @new-state
        on X, I goes to J                     @known-state`,
  words: {
    "start-state": (_, { sets: { grammar }, states }) =>
      `State 0 starts from ${kernelOf(grammar, states[0])}: nothing has been read, and a whole ${grammar.names[grammar.rules[0].right[0]]} is to come.`,
    closure({ states: [id] }, { sets: { grammar }, states, name }) {
      const { kernel, entries } = states[id];
      const direct = new Set(kernel.map(({ item }) => item.next).filter((symbol) => !isToken(grammar, symbol)));
      const further = new Set(
        entries.slice(kernel.length).flatMap(({ item: { rule } }) => (direct.has(rule.left) ? [] : rule.left)),
      );
      const namesIn = (symbols: Iterable<number>): string =>
        listOf(Array.from(symbols, (symbol) => grammar.names[symbol]));
      const chain = further.size > 0 ? ` They start with ${namesIn(further)}, whose rules join too.` : "";
      const lookaheads = name === "LR(1)" ? " Each gets the tokens that can follow it here." : "";
      return `In state ${id} a dot stands before ${namesIn(direct)}, so any of ${direct.size > 1 ? "their" : "its"} rules may start here.${chain}${lookaheads}`;
    },
    "new-state"(event, automaton) {
      const state = automaton.states[event.states[0]];
      const twin =
        automaton.name === "LR(1)" &&
        automaton.states.find((other) => other !== state && coreOf(other) === coreOf(state));
      return `${gotoWords(event, automaton)} That is a new state, ${state.id}${twin ? `: state ${twin.id} has these items, but other lookaheads` : ""}.`;
    },
    "known-state": (event, automaton) => `${gotoWords(event, automaton)} That is state ${event.states[0]} again.`,
  },
  state({ sets: { grammar }, states }, event) {
    const turn = event.states[1] ?? event.states[0];
    const waiting = states.slice(event.kind === "start-state" ? 0 : turn + 1).slice(0, NUMBERS_SHOWN);
    return [
      { title: "still to do", items: waiting.map(({ id }) => String(id)) },
      pathTable(grammar, states[event.states[0]]),
    ];
  },
};

export const lookaheadsGuide: Guide<LookaheadEvent, Propagating> = {
  title: "LALR(1) lookaheads",
  departures:
    "The book first tabulates where lookaheads arise and where they pass. Here a worklist takes a state's closure again whenever its kernel has grown.",
  pseudocode: `
    S' → • S gets $; every state waits        @seed
    while a state I waits:
      take I's LR(1) closure
      for each A → α • X β in it:
        pass its lookaheads on to A → α X • β
        if those grow, that state waits       @propagate`,
  words: {
    seed: () =>
      "The states are those of LR(0). At first only one lookahead is known: the input ends after the start symbol.",
    propagate(
      { states: [to, from], item, added },
      {
        automaton: {
          sets: { grammar },
        },
      },
    ) {
      const origin =
        item.dot === 0 && from + item.rule.number > 0
          ? `can follow ${grammar.names[item.rule.left]} in state ${from}`
          : `has reached state ${from}`;
      return `${showTokens(grammar, added)} ${origin}, as lookahead of ${showItem(grammar, item)}. It goes with the dot over ${grammar.names[item.next]}, into state ${to}.`;
    },
  },
  state: ({ automaton, work }, { states: [id] }) => [
    { title: "waiting", items: [...work].slice(0, NUMBERS_SHOWN).map(String) },
    pathTable(automaton.sets.grammar, automaton.states[id]),
  ],
};
