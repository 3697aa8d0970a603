// From a grammar to its parse table and its conflicts.
import type { BitSet } from "../../core/bit-set.ts";
import { present } from "../../core/invariant.ts";
import { atOnce, type Choice, type PassOver, type Settings } from "../../core/pass.ts";
import type { Source } from "../../core/source.ts";
import { guided } from "../../core/step.ts";
import type { OwnForms } from "../own-form.ts";
import { formOf } from "../problem.ts";
import { conflictsGuide } from "./conflicts/conflicts.explain.ts";
import { explainLlConflicts, explainLrConflicts } from "./conflicts/conflicts.ts";
import { type Construction, GrammarForm } from "./form.ts";
import { llTableGuide } from "./ll/table.explain.ts";
import { emptyLlTable, fillLlTable } from "./ll/table.ts";
import { itemsGuide, lookaheadsGuide } from "./lr/automaton.explain.ts";
import { buildItemSets } from "./lr/automaton.ts";
import { propagateLookaheads, withEmptyLookaheads } from "./lr/lookaheads.ts";
import { lrTableGuide } from "./lr/table.explain.ts";
import { emptyAutomaton, fillTable, type LrMethod } from "./lr/table.ts";
import { readPlainGrammar } from "./read/plain.ts";
import { resolveGrammar } from "./read/resolve.ts";
import { readYacc } from "./read/yacc.ts";
import { firstGuide, followGuide, nullableGuide } from "./sets.explain.ts";
import { findFirst, findFollow, findNullable, type Sets } from "./sets.ts";

export const PARSER_CHOICE: Choice = {
  key: "parser",
  values: {
    lalr: "for a grammar: the LR(0) states, with the lookaheads of LR(1), as in yacc",
    ll1: "top-down, with one token of lookahead",
    lr0: "bottom-up, reducing whatever comes next",
    slr: "the LR(0) states, reducing on FOLLOW",
    lr1: "canonical LR(1): states are told apart by their lookaheads too",
  },
};

const ON_GRAMMAR = { from: "own", to: "own" } as const;
const DRAGON_BOOK = "Aho, Lam, Sethi and Ullman, Compilers";
const APPEL = "Appel, Modern Compiler Implementation, section 3.2";

function isTopDown(setting: Settings): boolean {
  return setting("parser") === "ll1";
}

function read(source: Source): GrammarForm {
  const grammar = resolveGrammar(/\.y$/i.test(source.path) ? readYacc(source) : readPlainGrammar(source));
  return new GrammarForm({ sets: { grammar, nullable: [], first: [], follow: [] } });
}

function builtIn(unit: OwnForms): Construction {
  return formOf(unit, GrammarForm).built;
}

/** Adds parts to the form before they are filled in, so that a pass which is paused shows its work so far. */
function extend<Parts extends Partial<Construction>>(unit: OwnForms, parts: Parts): Parts {
  unit.own = new GrammarForm({ ...builtIn(unit), ...parts });
  return parts;
}

function extendSets(unit: OwnForms, parts: Partial<Sets>): Sets {
  return extend(unit, { sets: { ...builtIn(unit).sets, ...parts } }).sets;
}

export const GRAMMAR_PASSES: readonly PassOver<OwnForms>[] = [
  {
    name: "read",
    summary: "read the grammar",
    about:
      "Whatever has rules is a nonterminal. A rule 0 is added around the start symbol, and rules that derive no string are left out.",
    ...atOnce("source", "own", ({ source }) => read(source)),
  },
  {
    name: "nullable",
    summary: "find the symbols that can be empty",
    about:
      "A nonterminal is nullable if all the symbols of one of its rules are. One finding can lead to another, so the rules are gone through until nothing changes.",
    paper: APPEL,
    ...ON_GRAMMAR,
    guides: [nullableGuide],
    run(unit) {
      const nullable: boolean[] = [];
      return guided(nullableGuide, findNullable(extendSets(unit, { nullable }), nullable));
    },
  },
  {
    name: "first",
    summary: "find the tokens that each symbol can start with",
    about: "FIRST(A) holds each token that starts some string that A derives. It is shown with ε if A is nullable.",
    paper: APPEL,
    ...ON_GRAMMAR,
    guides: [firstGuide],
    run(unit) {
      const first: BitSet[] = [];
      return guided(firstGuide, findFirst(extendSets(unit, { first }), first));
    },
  },
  {
    name: "follow",
    summary: "find the tokens that can come after each symbol",
    about:
      "FOLLOW(A) holds each token that stands right after an A in some derivation from the start symbol. `$` is the end of the input.",
    paper: APPEL,
    ...ON_GRAMMAR,
    guides: [followGuide],
    run(unit) {
      const follow: BitSet[] = [];
      return guided(followGuide, findFollow(extendSets(unit, { follow }), follow));
    },
  },
  {
    name: "items",
    summary: "build the LR automaton",
    about:
      "An item is a rule with a dot, and a state is the set of all items that the symbols read so far could lie in. Under `parser=lr1`, items carry the tokens that may follow them.",
    paper: "Knuth, On the Translation of Languages from Left to Right",
    ...ON_GRAMMAR,
    when: (setting) => !isTopDown(setting),
    guides: [itemsGuide],
    run(unit, { setting }) {
      const { automaton } = extend(unit, {
        automaton: emptyAutomaton(builtIn(unit).sets, setting("parser") as LrMethod),
      });
      return guided(itemsGuide, buildItemSets(automaton));
    },
  },
  {
    name: "lookaheads",
    summary: "give the LR(0) items their lookaheads",
    about:
      "Lookaheads arise in closures and travel with the dot. Where several ways lead into a state, their lookaheads are merged: that makes LALR(1) smaller than LR(1), and weaker.",
    paper: `${DRAGON_BOOK}, section 4.7.5`,
    ...ON_GRAMMAR,
    when: (setting) => setting("parser") === "lalr",
    guides: [lookaheadsGuide],
    run(unit) {
      const { automaton } = extend(unit, {
        automaton: withEmptyLookaheads(present(builtIn(unit).automaton, "item sets")),
      });
      return guided(lookaheadsGuide, propagateLookaheads(automaton));
    },
  },
  {
    name: "table",
    summary: "fill the parse table",
    about:
      "An LL(1) table gives the rule for each nonterminal and next token. An LR table tells each state whether to shift or to reduce. A cell with two entries is a conflict.",
    paper: `${DRAGON_BOOK}, chapter 4`,
    ...ON_GRAMMAR,
    choices: [PARSER_CHOICE],
    guides: [llTableGuide, lrTableGuide],
    *run(unit, { setting }) {
      const { sets, automaton } = builtIn(unit);
      if (automaton) {
        const { lr } = extend(unit, { lr: { method: setting("parser") as LrMethod, automaton, rows: [] } });
        yield* guided(lrTableGuide, fillTable(lr));
      } else {
        const { ll } = extend(unit, { ll: emptyLlTable(sets) });
        extend(unit, { llConflicts: yield* guided(llTableGuide, fillLlTable(ll)) });
      }
    },
  },
  {
    name: "conflicts",
    summary: "find the cause of each conflict, and an example",
    about:
      "A conflict comes from an ambiguous grammar, or from a parser that sees too little. A search looks for a shortest string that has both readings, and else gives one for each.",
    paper: "Isradisaikul and Myers, Finding Counterexamples from Parsing Conflicts",
    ...ON_GRAMMAR,
    guides: [conflictsGuide],
    *run(unit) {
      const { sets, lr, ll, llConflicts = [] } = builtIn(unit);
      const diagnosis = { grammar: sets.grammar, obstacles: [], conflicts: [] };
      extend(unit, { soFar: diagnosis });
      const steps = lr
        ? explainLrConflicts(lr, diagnosis)
        : explainLlConflicts(present(ll, "table"), llConflicts, diagnosis);
      yield* guided(conflictsGuide, steps);
      extend(unit, { diagnosis });
    },
  },
];
