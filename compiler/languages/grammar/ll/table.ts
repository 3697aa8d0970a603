// The predictive parsing table (Aho, Lam, Sethi and Ullman, "Compilers", algorithm 4.31). Needs FIRST and FOLLOW.
// A cell keeps every rule that it is given, and the parser takes the first.
import type { BitSet } from "../../../core/bit-set.ts";
import { addTo } from "../../../core/maps.ts";
import { expose, type Steps } from "../../../core/step.ts";
import type { Production } from "../grammar.ts";
import { type Sets, startOf } from "../sets.ts";

export interface LlTable {
  readonly sets: Sets;
  /** By symbol, and then by token. */
  readonly rows: readonly Map<number, Production[]>[];
}

export interface LlConflict {
  readonly token: number;
  readonly winner: Production;
  readonly loser: Production;
}

export type PredictEvent = { readonly rule: Production; readonly states: readonly [number] } & (
  | { readonly kind: "by-first" | "by-follow"; readonly tokens: BitSet }
  | { readonly kind: "conflict"; readonly conflict: LlConflict }
);

export function emptyLlTable(sets: Sets): LlTable {
  return { sets, rows: sets.grammar.names.map(() => new Map()) };
}

/** Returns the conflicts. */
export function* fillLlTable(table: LlTable): Steps<PredictEvent, LlTable, LlConflict[]> {
  const { sets } = table;
  const conflicts: LlConflict[] = [];
  yield expose(table);
  for (const rule of sets.grammar.rules.slice(1)) {
    if (!rule.isReachable) continue;
    const [row, states] = [table.rows[rule.left], [rule.left] as const];
    const { tokens, isNullable } = startOf(sets, rule.items[0]);
    for (const token of tokens) addTo(row, token, rule);
    if (!tokens.isEmpty()) yield { kind: "by-first", rule, states, tokens };
    if (isNullable) {
      for (const token of sets.follow[rule.left]) if (!tokens.has(token)) addTo(row, token, rule);
      yield { kind: "by-follow", rule, states, tokens: sets.follow[rule.left] };
    }
    for (const [token, rules] of row) {
      if (rules.length === 1 || rules.at(-1) !== rule) continue;
      const conflict = { token, winner: rules[0], loser: rule };
      conflicts.push(conflict);
      yield { kind: "conflict", rule, states, conflict };
    }
  }
  return conflicts;
}
