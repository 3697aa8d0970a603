import type { Guide, StateTable } from "../../../core/step.ts";
import { listOf } from "../../../core/words.ts";
import { type Grammar, isToken, showItem, showRule, showTokens } from "../grammar.ts";
import { gridOf } from "../grid.ts";
import type { Actions, LrConflict, LrTable, TableEvent } from "./table.ts";

export const METHOD_TITLES = { ll1: "LL(1)", lr0: "LR(0)", slr: "SLR(1)", lalr: "LALR(1)", lr1: "LR(1)" } as const;

function showActions({ shift, reduces, isError }: Actions): string {
  const shifts = shift === null ? [] : [shift === "accept" ? "acc" : `s${shift}`];
  return isError ? "err" : [...shifts, ...reduces.map(({ number }) => `r${number}`)].join("/");
}

export function actionTable(
  {
    automaton: {
      sets: { grammar },
      states,
    },
    rows,
  }: LrTable,
  current?: number,
): StateTable {
  function cellsOf(id: number): [number, string][] {
    const gotos = [...states[id].moves].filter(([symbol]) => !isToken(grammar, symbol));
    return [
      ...Array.from(rows[id], ([token, actions]): [number, string] => [token, showActions(actions)]),
      ...gotos.map(([symbol, to]): [number, string] => [symbol, String(to)]),
    ];
  }
  const columns = [
    ...Array(grammar.end + 1).keys(),
    ...grammar.nonterminals.filter((symbol) => symbol !== grammar.rules[0].left),
  ];
  return gridOf(grammar, "ACTION and GOTO (s: shift to a state, r: reduce by a rule)", {
    corner: "state",
    rows: [...rows.keys()],
    nameOf: String,
    cellsOf,
    columns,
    current,
  });
}

export function choicesIn(grammar: Grammar, { token, winner, loser }: LrConflict): [string, string] {
  const first = winner ? `reduce by ${showRule(grammar, winner)}` : token === grammar.end ? "accept" : "shift";
  return [first, `reduce by ${showRule(grammar, loser)}`];
}

export const lrTableGuide: Guide<TableEvent, LrTable> = {
  title: "Filling the LR table",
  departures:
    "As in Bison, precedence settles conflicts, a conflict that is left goes to the shift or the earlier rule, and a state that precedence cuts off does not count.",
  pseudocode: `
    for each state:
      an edge is a shift, or a goto           @shifts
      for each finished item A → α •, reduce  @reduces
        LR(0): on every token
        SLR: on FOLLOW(A)
        LALR, LR(1): on the item's lookaheads
      a shift and a reduce with precedence:
        the higher wins, else associativity   @precedence
      two actions in one cell are a conflict  @conflict`,
  words: {
    shifts(
      { states: [id] },
      {
        automaton: {
          sets: { grammar },
          states,
        },
        rows,
      },
    ) {
      const edges = (ofTokens: boolean): string[] =>
        [...states[id].moves]
          .filter(([symbol]) => isToken(grammar, symbol) === ofTokens)
          .map(([symbol, to]) => `${grammar.names[symbol]} to ${to}`);
      const [shifts, gotos] = [edges(true), edges(false)];
      const parts = [
        rows[id].get(grammar.end)?.shift === "accept" && "accepts on $",
        shifts.length > 0 && `shifts ${listOf(shifts)}`,
        gotos.length > 0 && `goes on ${listOf(gotos)}, when a reduction uncovers it`,
      ];
      return `State ${id} ${parts.filter(Boolean).join("; it ")}.`;
    },
    reduces(
      { states: [id], rule, tokens },
      {
        method,
        automaton: {
          sets: { grammar },
        },
      },
    ) {
      const set = showTokens(grammar, tokens);
      const on =
        method === "lr0"
          ? "every token, since LR(0) does not look ahead"
          : method === "slr"
            ? `FOLLOW(${grammar.names[rule.left]}) = ${set}`
            : `its lookaheads, ${set}`;
      return `State ${id} has the finished item ${showItem(grammar, rule.items[rule.right.length])}, so it reduces by rule ${rule.number} on ${on}.`;
    },
    precedence(
      { states: [id], rule, token, settlement },
      {
        automaton: {
          sets: { grammar },
        },
      },
    ) {
      const [name, own] = [grammar.names[token], grammar.precedences.get(token)];
      const why =
        own?.level === rule.precedence?.level
          ? `Both have level ${own?.level}, which is %${own?.associativity}`
          : `${name} has level ${own?.level} and the rule ${rule.precedence?.level}`;
      return `On ${name}, state ${id} could shift, or reduce by ${showRule(grammar, rule)}. ${why}, so ${settlement === "error" ? "it does neither: that is an error" : `it ${settlement}s`}.`;
    },
    conflict(
      { states: [id], conflict },
      {
        automaton: {
          sets: { grammar },
        },
      },
    ) {
      const [first, second] = choicesIn(grammar, conflict);
      return `A conflict: on ${grammar.names[conflict.token]}, state ${id} can ${first}, or ${second}. The parser will do the first.`;
    },
  },
  tally: { precedence: "settled by precedence" },
  state: (
    {
      automaton: {
        sets: { grammar },
        states,
      },
    },
    { states: [id] },
  ) => [{ title: `kernel of ${id}`, items: states[id].kernel.map(({ item }) => showItem(grammar, item)) }],
};
