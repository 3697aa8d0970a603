// From a regular expression to its minimal DFA.
import { present } from "../../core/invariant.ts";
import { atOnce, type PassOver } from "../../core/pass.ts";
import { guided } from "../../core/step.ts";
import type { OwnForms } from "../own-form.ts";
import { formOf } from "../problem.ts";
import type { DfaState } from "./dfa.ts";
import { RegexForm } from "./form.ts";
import { minimizeGuide } from "./minimize.explain.ts";
import { minimize } from "./minimize.ts";
import { readPatterns } from "./read.ts";
import { subsetsGuide } from "./subsets.explain.ts";
import { subsets } from "./subsets.ts";
import { thompsonGuide } from "./thompson.explain.ts";
import { type NfaState, thompson } from "./thompson.ts";

export const REGEX_PASSES: readonly PassOver<OwnForms>[] = [
  {
    name: "read",
    summary: "read the regular expressions",
    about: "The file holds one regular expression, or a scanner: a token's name and an expression on each line.",
    ...atOnce("source", "own", ({ source }) => new RegexForm(readPatterns(source))),
  },
  {
    name: "nfa",
    summary: "build an NFA by Thompson's construction",
    about:
      "Each operator becomes a few states and ε-edges around the automata of its operands. The NFA is only as large as the expression, but it can be in many states at once.",
    paper: "Thompson, Regular Expression Search Algorithm",
    from: "own",
    to: "own",
    guides: [thompsonGuide],
    run(unit) {
      const { patterns } = formOf(unit, RegexForm);
      const nfa: NfaState[] = [];
      unit.own = new RegexForm(patterns, nfa);
      return guided(thompsonGuide, thompson(patterns, nfa));
    },
  },
  {
    name: "subsets",
    summary: "make the NFA deterministic",
    about:
      "Each state of the DFA is a set of states that the NFA can be in at once. Only sets that some text leads to are made, but those can be exponentially many.",
    paper: "Rabin and Scott, Finite Automata and Their Decision Problems",
    from: "own",
    to: "own",
    guides: [subsetsGuide],
    run(unit) {
      const { patterns, nfa } = formOf(unit, RegexForm);
      const dfa: DfaState[] = [];
      unit.own = new RegexForm(patterns, nfa, dfa);
      return guided(subsetsGuide, subsets(patterns, present(nfa, "NFA"), dfa));
    },
  },
  {
    name: "minimize",
    summary: "merge the states that no text tells apart",
    about:
      "States start in groups by what they accept, and a group is split when one symbol takes its states to different groups. What stays together can be one state.",
    paper: "Hopcroft, An n log n Algorithm for Minimizing States in a Finite Automaton",
    from: "own",
    to: "own",
    guides: [minimizeGuide],
    *run(unit) {
      const { patterns, nfa, dfa } = formOf(unit, RegexForm);
      unit.own = new RegexForm(
        patterns,
        nfa,
        dfa,
        yield* guided(minimizeGuide, minimize(patterns, present(dfa, "DFA"))),
      );
    },
  },
];
