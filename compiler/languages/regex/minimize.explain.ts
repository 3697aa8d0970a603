import type { Guide } from "../../core/step.ts";
import { counted } from "../../core/words.ts";
import { showMembers } from "./dfa.ts";
import type { MinimizeEvent, Refining } from "./minimize.ts";

const GROUPS_SHOWN = 100;

function show(group: Iterable<number>, { dfa }: Refining): string {
  return showMembers([...group], (state) => dfa[state].name);
}

export const minimizeGuide: Guide<MinimizeEvent, Refining> = {
  title: "Hopcroft's minimization",
  departures:
    "Our DFA has no moves into a dead state. So dead states are dropped first, and every first group is a splitter, and not only the smaller.",
  pseudocode: `
    drop the states that can never accept     @dead-states
    group the states by what they accept      @first-groups
    while a group S waits to be a splitter:
      for each symbol a, and each group G:
        if only part of G enters S on a
          split G; the smaller half waits     @split-group
      else all stay as they are               @no-split
    each group becomes one state              @merge-states`,
  words: {
    "dead-states": ({ states }, working) =>
      `No text leads from ${show(states, working)} to an accepting state, so they are dropped.`,
    "first-groups": (_, { groups, patterns }) =>
      `The empty text tells states apart only by ${patterns.isScanner ? "the token that" : "whether"} they accept. That gives ${counted(groups.length, "group")} to start from.`,
    "split-group": ({ states, others, splitter, on }, working) =>
      `On ${working.patterns.alphabet.show([on])}, ${show(states, working)} ${states.length > 1 ? "go" : "goes"} into ${show(splitter, working)} and ${show(others, working)} ${others.size > 1 ? "do" : "does"} not. So some text tells them apart, and their group is split.`,
    "no-split": ({ states }, working) =>
      `On each symbol, either all of a group goes into ${show(states, working)} or none of it does, so this splits nothing.`,
    "merge-states": ({ states }, working) =>
      `No text tells ${show(states, working)} apart, so they become one state, ${working.dfa[states[0]].name}.`,
  },
  state: (working) => [
    { title: "groups", items: working.groups.slice(0, GROUPS_SHOWN).map((group) => show(group, working)) },
    { title: "splitters", items: [...working.splitters].slice(0, GROUPS_SHOWN).map((group) => show(group, working)) },
  ],
};
