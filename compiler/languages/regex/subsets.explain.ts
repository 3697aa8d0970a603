import type { Guide } from "../../core/step.ts";
import { listOf, namesOf } from "../../core/words.ts";
import { type DfaState, showMembers, transitionTable } from "./dfa.ts";
import type { Patterns } from "./read.ts";
import type { Determinizing, SubsetEvent } from "./subsets.ts";

function acceptance({ accepts }: DfaState, { list, isScanner }: Patterns): string {
  if (accepts.length === 0) return "";
  if (!isScanner) return " It holds the NFA's accepting state, so it accepts.";
  const names = accepts.map((index) => list[index].name);
  return ` It accepts ${names[0]}${names.length > 1 ? `, which is listed before ${listOf(names.slice(1))}` : ""}.`;
}

function moveOf(
  { states: [from, to], on, moved }: Extract<SubsetEvent, { on: number }>,
  { dfa, patterns }: Determinizing,
): string {
  return `On ${patterns.alphabet.show([on])}, the states in ${dfa[from].name} move to ${showMembers(moved)}, whose ε-closure is ${showMembers(dfa[to].members)}.`;
}

export const subsetsGuide: Guide<SubsetEvent, Determinizing> = {
  title: "The subset construction",
  departures:
    "Characters that no expression tells apart are one symbol. The empty set is no state: the DFA has no move there.",
  pseudocode: `
    the start is ε-closure({0})                @start-state
    for each unmarked state T: mark it
      for each symbol a:
        U = ε-closure(move(T, a))
        if U is new, add it, unmarked          @new-state
        on a, T goes to U                      @known-state`,
  words: {
    "start-state": (_, { dfa: [start], patterns }) =>
      `Before it reads anything, the NFA can be in 0 and wherever ε-edges lead from there: ${showMembers(start.members)}. That set is the state A.${acceptance(start, patterns)}`,
    "new-state"(event, working) {
      const state = working.dfa[event.states[1]];
      return `${moveOf(event, working)} That is a new state, ${state.name}.${acceptance(state, working.patterns)}`;
    },
    "known-state": (event, working) => `${moveOf(event, working)} That is ${working.dfa[event.states[1]].name} again.`,
  },
  state: ({ dfa, patterns }, { kind, states: [from] }) => [
    { title: "unmarked", items: namesOf(dfa.slice(kind === "start-state" ? 0 : from + 1)) },
    transitionTable(dfa, patterns, String, from),
  ],
};
