import type { Guide, StateTable } from "../../../core/step.ts";
import { showRule, showSymbols, showTokens } from "../grammar.ts";
import { gridOf } from "../grid.ts";
import { setsTable } from "../sets.explain.ts";
import type { LlTable, PredictEvent } from "./table.ts";

/** With more, the rules' numbers stand for their right sides. */
const TOKENS_FOR_RIGHT_SIDES = 8;

export function predictionTable({ sets: { grammar }, rows }: LlTable, current?: number): StateTable {
  const isSmall = grammar.end < TOKENS_FOR_RIGHT_SIDES;
  return gridOf(grammar, `the ${isSmall ? "right side" : "rule"} to expand by`, {
    corner: "",
    rows: grammar.nonterminals.filter((symbol) => symbol !== grammar.rules[0].left),
    nameOf: (symbol) => grammar.names[symbol],
    cellsOf: (symbol) =>
      Array.from(rows[symbol], ([token, rules]) => [
        token,
        rules.map(({ right, number }) => (isSmall ? showSymbols(grammar, right) : number)).join(" | "),
      ]),
    columns: [...Array(grammar.end + 1).keys()],
    current,
  });
}

export const llTableGuide: Guide<PredictEvent, LlTable> = {
  title: "Filling the LL(1) table",
  departures: "A cell with a conflict keeps all its rules, and the parser takes the first.",
  pseudocode: `
    for each rule A → α:
      enter it in row A, under FIRST(α)       @by-first
      if α is nullable, under FOLLOW(A) too   @by-follow
      two rules in one cell are a conflict    @conflict`,
  words: {
    "by-first": ({ rule, tokens }, { sets: { grammar } }) =>
      `${showSymbols(grammar, rule.right)} can start with ${showTokens(grammar, tokens)}, so there the parser predicts ${showRule(grammar, rule)}.`,
    "by-follow": ({ rule, tokens }, { sets: { grammar } }) =>
      `${showRule(grammar, rule)} can be empty. The next token is then one that follows ${grammar.names[rule.left]}, so it is predicted on ${showTokens(grammar, tokens)}.`,
    conflict: ({ conflict: { token, winner, loser } }, { sets: { grammar } }) =>
      `A conflict: on ${grammar.names[token]}, both ${showRule(grammar, winner)} and ${showRule(grammar, loser)} are predicted. The parser will take the first.`,
  },
  state: ({ sets }, { states: [symbol] }) => [setsTable(sets, symbol)],
};
