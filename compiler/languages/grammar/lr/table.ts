// The ACTION table (Aho, Lam, Sethi and Ullman, "Compilers", algorithms 4.46 and 4.56). The four methods differ only in
// the tokens on which a finished item reduces. Precedence settles conflicts, and the rest are counted, as in Bison:
// accepting is a shift of the end of the input, and a state that precedence cuts off does not count.

import { BitSet } from "../../../core/bit-set.ts";
import { entryFor } from "../../../core/maps.ts";
import { drain, expose, type Steps } from "../../../core/step.ts";
import { reachableFrom } from "../../../graph/graph.ts";
import { isToken, NO_SYMBOL, type Precedence, type Production } from "../grammar.ts";
import type { Sets } from "../sets.ts";
import { buildItemSets, type Entry, type LrAutomaton, type LrState } from "./automaton.ts";
import { propagateLookaheads, withEmptyLookaheads } from "./lookaheads.ts";

/** Each settles all that the one before it does. */
export const LR_METHODS = ["lr0", "slr", "lalr", "lr1"] as const;
export type LrMethod = (typeof LR_METHODS)[number];

/** All that a state may do on a token. The parser shifts if it may, and else takes the first rule. */
export interface Actions {
  shift: number | "accept" | null;
  readonly reduces: Production[];
  /** By `%nonassoc`. */
  isError: boolean;
}

export interface LrTable {
  readonly method: LrMethod;
  readonly automaton: LrAutomaton;
  /** By state, and then by token. */
  readonly rows: Map<number, Actions>[];
}

export interface LrConflict {
  readonly state: LrState;
  readonly token: number;
  /** The rule that the parser would reduce by, or null where it would shift. */
  readonly winner: Production | null;
  readonly loser: Production;
}

export type Settlement = "shift" | "reduce" | "error";

export type TableEvent = { readonly states: readonly [number] } & (
  | { readonly kind: "shifts" }
  | { readonly kind: "reduces"; readonly rule: Production; readonly tokens: BitSet }
  | { readonly kind: "precedence"; readonly rule: Production; readonly token: number; readonly settlement: Settlement }
  | { readonly kind: "conflict"; readonly conflict: LrConflict }
);

function reducingTokens({ method, automaton: { sets } }: LrTable, { item, lookahead }: Entry): BitSet {
  return lookahead ?? (method === "slr" ? sets.follow[item.rule.left] : BitSet.full(sets.grammar.end + 1));
}

function settle(rule?: Precedence, token?: Precedence): Settlement | null {
  if (!rule || !token) return null;
  if (rule.level !== token.level) return rule.level > token.level ? "reduce" : "shift";
  return ({ left: "reduce", right: "shift", nonassoc: "error", precedence: null } as const)[token.associativity];
}

export function* fillTable(table: LrTable): Steps<TableEvent, LrTable> {
  const { grammar } = table.automaton.sets;
  yield expose(table);
  for (const state of table.automaton.states) {
    const states = [state.id] as const;
    const row = new Map<number, Actions>();
    const cell = (token: number): Actions => entryFor(row, token, () => ({ shift: null, reduces: [], isError: false }));
    table.rows.push(row);
    const finished = state.entries.filter(({ item }) => item.next === NO_SYMBOL).sort((a, b) => a.item.id - b.item.id);
    if (finished[0]?.item.rule === grammar.rules[0] && finished.shift()) cell(grammar.end).shift = "accept";
    for (const [symbol, to] of state.moves) if (isToken(grammar, symbol)) cell(symbol).shift = to;
    if (state.moves.size + row.size > 0) yield { kind: "shifts", states };

    for (const entry of finished) {
      const [{ rule }, tokens] = [entry.item, reducingTokens(table, entry)];
      for (const token of tokens) cell(token).reduces.push(rule);
      yield { kind: "reduces", states, rule, tokens };
      for (const token of rule.precedence ? tokens : []) {
        const actions = cell(token);
        const settlement = actions.shift === null ? null : settle(rule.precedence, grammar.precedences.get(token));
        if (!settlement) continue;
        if (settlement !== "shift") actions.shift = null;
        if (settlement !== "reduce") actions.reduces.pop();
        actions.isError = settlement === "error";
        yield { kind: "precedence", states, rule, token, settlement };
      }
    }
    for (const conflict of conflictsIn(state, row)) yield { kind: "conflict", states, conflict };
  }
}

function conflictsIn(state: LrState, row: ReadonlyMap<number, Actions>): LrConflict[] {
  const conflicts: LrConflict[] = [];
  for (const [token, { shift, reduces }] of row) {
    if (shift !== null && reduces.length > 0) conflicts.push({ state, token, winner: null, loser: reduces[0] });
    for (let k = 1; k < reduces.length; k++) conflicts.push({ state, token, winner: reduces[0], loser: reduces[k] });
  }
  return conflicts.sort((a, b) => a.token - b.token);
}

/** Without those that only a shift which lost to precedence led to. Needs the whole table. */
export function reachableStates({ automaton: { sets, states }, rows }: LrTable): LrState[] {
  const reached = reachableFrom([0], (id) =>
    [...states[id].moves].flatMap(([symbol, to]) =>
      !isToken(sets.grammar, symbol) || rows[id].get(symbol)?.shift === to ? to : [],
    ),
  );
  return states.filter(({ id }) => reached.has(id));
}

export function conflictsOf(table: LrTable): LrConflict[] {
  return reachableStates(table).flatMap((state) => conflictsIn(state, table.rows[state.id]));
}

export function emptyAutomaton(sets: Sets, method: LrMethod): LrAutomaton {
  return { sets, name: method === "lr1" ? "LR(1)" : "LR(0)", states: [] };
}

export function automatonFor(sets: Sets, method: LrMethod): LrAutomaton {
  const automaton = emptyAutomaton(sets, method);
  drain(buildItemSets(automaton));
  if (method !== "lalr") return automaton;
  const lalr = withEmptyLookaheads(automaton);
  drain(propagateLookaheads(lalr));
  return lalr;
}

/** With nobody looking. */
export function tableFor(sets: Sets, method: LrMethod): LrTable {
  const table = { method, automaton: automatonFor(sets, method), rows: [] };
  drain(fillTable(table));
  return table;
}
