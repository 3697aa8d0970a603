import type { Guide, StateTable } from "../../core/step.ts";
import { type Grammar, isToken, showRule, showSymbols, showTokens, tokenNames } from "./grammar.ts";
import type { FirstEvent, FollowEvent, NullableEvent, SetRoundEvent, Sets } from "./sets.ts";

/** With ε, if the symbol is nullable. */
export function firstNames({ grammar, nullable, first }: Sets, symbol: number): string[] {
  return [...tokenNames(grammar, first[symbol]), ...(nullable[symbol] ? ["ε"] : [])];
}

/** The sets that have been begun, or with `isBrief` only the last of them. */
export function setsTable(sets: Sets, current?: number, isBrief = false): StateTable {
  const { grammar, nullable, first, follow } = sets;
  const all: [name: string, cell: (symbol: number) => string][] = [
    ["nullable", (symbol) => (nullable[symbol] ? "yes" : "no")],
  ];
  if (first.length > 0) all.push(["FIRST", (symbol) => firstNames(sets, symbol).join(" ")]);
  if (follow.length > 0) all.push(["FOLLOW", (symbol) => tokenNames(grammar, follow[symbol]).join(" ")]);
  const shown = isBrief ? all.slice(-1) : all;
  return {
    title: "sets",
    columns: ["", ...shown.map(([name]) => name)],
    rows: grammar.nonterminals.map((symbol) => [grammar.names[symbol], ...shown.map(([, cell]) => cell(symbol))]),
    current: current === undefined ? undefined : grammar.nonterminals.indexOf(current),
  };
}

const IN_ROUNDS = {
  state: (sets: Sets, event: NullableEvent | FirstEvent | FollowEvent): StateTable[] => [
    setsTable(sets, "states" in event ? event.states[0] : undefined, true),
  ],
  departures: "Nullable, FIRST and FOLLOW each have a loop of their own.",
};

const ROUND_WORDS = {
  round: ({ round }: SetRoundEvent): string =>
    round === 1
      ? "Round 1 goes through the rules in their order."
      : `The last round changed something, on which an earlier rule may depend. So round ${round} goes through them again.`,
  "fixed-point": ({ round }: SetRoundEvent): string =>
    `Round ${round} changed nothing, so no further one would: this is the fixed point.`,
};

function vanishing(grammar: Grammar, symbols: readonly number[]): string {
  return `${showSymbols(grammar, symbols)} can be empty`;
}

export const nullableGuide: Guide<NullableEvent, Sets> = {
  title: "Nullable",
  pseudocode: `
    repeat, for each rule A → X1 … Xn:      @round
      if every Xi is nullable, so is A      @nullable
    until a round changes nothing           @fixed-point`,
  words: {
    ...ROUND_WORDS,
    nullable: ({ rule }, { grammar }) =>
      `${grammar.names[rule.left]} is nullable, by ${showRule(grammar, rule)}${rule.right.length > 0 ? `: ${vanishing(grammar, rule.right)}` : ""}.`,
  },
  tally: { round: "rounds" },
  ...IN_ROUNDS,
};

export const firstGuide: Guide<FirstEvent, Sets> = {
  title: "FIRST",
  pseudocode: `
    FIRST(t) = {t}, for each token t
    repeat, for each rule A → X1 … Xn:      @round
      for each Xi with only nullables before it
        add FIRST(Xi) to FIRST(A)           @first
    until a round changes nothing           @fixed-point`,
  words: {
    ...ROUND_WORDS,
    first({ rule, item: { dot, next }, added }, { grammar }) {
      const { names } = grammar;
      const before = dot > 0 ? `${vanishing(grammar, rule.right.slice(0, dot))}, so ` : "";
      const source = isToken(grammar, next) ? "" : `, from FIRST(${names[next]})`;
      return `In ${showRule(grammar, rule)}, ${before}${names[next]} can come first. FIRST(${names[rule.left]}) gains ${showTokens(grammar, added)}${source}.`;
    },
  },
  tally: { round: "rounds" },
  ...IN_ROUNDS,
};

export const followGuide: Guide<FollowEvent, Sets> = {
  title: "FOLLOW",
  pseudocode: `
    FOLLOW(start) = {$}                     @follow-end
    repeat, for each rule A → α B β:        @round
      add FIRST(β) to FOLLOW(B)             @follow-next
      if β is nullable
        add FOLLOW(A) to FOLLOW(B)          @follow-left
    until a round changes nothing           @fixed-point`,
  words: {
    ...ROUND_WORDS,
    "follow-end": ({ states: [start] }, { grammar }) =>
      `The input ends after the start symbol, so FOLLOW(${grammar.names[start]}) holds $.`,
    "follow-next"({ rule, item: { dot, next }, added }, { grammar }) {
      const after = showSymbols(grammar, rule.right.slice(dot + 1));
      return `In ${showRule(grammar, rule)}, ${after} comes after ${grammar.names[next]}. FOLLOW(${grammar.names[next]}) gains what that can start with: ${showTokens(grammar, added)}.`;
    },
    "follow-left"({ rule, item: { dot, next }, added }, { grammar }) {
      const [name, left, after] = [grammar.names[next], grammar.names[rule.left], rule.right.slice(dot + 1)];
      const why = after.length > 0 ? `${vanishing(grammar, after)}, so ${name} can come last` : `${name} comes last`;
      return `In ${showRule(grammar, rule)}, ${why}. What follows ${left} can then follow ${name}: FOLLOW(${name}) gains ${showTokens(grammar, added)}.`;
    },
  },
  tally: { round: "rounds" },
  ...IN_ROUNDS,
};
