// The automata that questions are about, in the little room beside a page, and the texts that serve as reasons.
import { UserError } from "../../../compiler/core/errors.ts";
import type { StateTable } from "../../../compiler/core/step.ts";
import { showCharacters } from "../../../compiler/languages/regex/characters.ts";
import { type Dfa, transitionTable } from "../../../compiler/languages/regex/dfa.ts";
import { RegexForm } from "../../../compiler/languages/regex/form.ts";
import type { Patterns } from "../../../compiler/languages/regex/read.ts";
import type { NfaState } from "../../../compiler/languages/regex/thompson.ts";
import type { CompilerQueries } from "../../driver.ts";

export interface Automata {
  readonly form: RegexForm;
  readonly patterns: Patterns;
  readonly nfa: readonly NfaState[];
  readonly dfa: Dfa;
  readonly minimal: Dfa;
}

/** Null unless it is a regular expression that has been through all its passes. */
export function automataIn(form: unknown): Automata | null {
  if (!(form instanceof RegexForm)) return null;
  const { patterns, nfa, dfa, minimal } = form;
  return nfa && dfa && minimal ? { form, patterns, nfa, dfa, minimal } : null;
}

/** As they will be in the end, wherever the debugger stands. */
export async function automataOf(compiler: CompilerQueries): Promise<Automata> {
  const isRegex = (await compiler.after(compiler.pass)).own instanceof RegexForm;
  const automata = isRegex && automataIn((await compiler.after("minimize")).own);
  if (automata) return automata;
  throw new UserError("this question is about a regular expression: :load a .regex file first");
}

export function patternLines({ list }: Patterns): string[] {
  const width = Math.max(...list.map(({ name }) => name.length));
  return list.map(({ name, text }) => `${name.padEnd(width)}  ${text}`.trim());
}

const COLUMN_WIDTH = 18;

/** A row for each state, as in `0 ─ε▸ 1, 7`, in two columns if they are short. */
export function edgeLines(nfa: readonly NfaState[]): string[] {
  const rows = nfa.map(({ edges, accepts }, state) => {
    // Thompson's construction gives a state only ε-edges, or just one other.
    const label = edges[0]?.set ? showCharacters(edges[0].set) : "ε";
    const targets = edges.length > 0 ? `─${label}▸ ${edges.map(({ to }) => to).join(", ")}` : "";
    return `${String(state).padStart(2)} ${accepts === null ? targets : "accepts"}`;
  });
  if (rows.some(({ length }) => length >= COLUMN_WIDTH)) return rows;
  const half = Math.ceil(rows.length / 2);
  return rows.slice(0, half).map((row, k) => (row.padEnd(COLUMN_WIDTH) + (rows[half + k] ?? "")).trimEnd());
}

/** Without what each state stands for. */
export function movesTable(dfa: Dfa, patterns: Patterns): Extract<StateTable, { rows: unknown }> {
  const table = transitionTable(dfa, patterns);
  const { columns = [], rows = [] } = "rows" in table ? table : {};
  return { title: table.title, columns: columns.slice(0, -1), rows: rows.map((row) => row.slice(0, -1)) };
}

/** One character of a class: a visible one, if it has any that are ASCII. */
export function sampleOf({ alphabet }: Patterns, on: number): string {
  const ranges = alphabet.classes[on];
  const visible = [..."a0!"]
    .map((start) => start.charCodeAt(0))
    .flatMap((from) => ranges.flatMap(([first, last]) => (last >= from && first < 127 ? Math.max(first, from) : [])));
  return String.fromCodePoint(visible[0] ?? ranges[0][0]);
}

/** A shortest text that takes these states, side by side, to a goal. A state without a move becomes -1. */
export function shortestText(
  patterns: Patterns,
  dfa: Dfa,
  starts: readonly number[],
  isGoal: (states: readonly number[]) => boolean,
): { readonly text: string; readonly states: readonly number[] } | null {
  const reached = new Map([[starts.join(), { text: "", states: starts }]]);
  for (const place of reached.values()) {
    if (isGoal(place.states)) return place;
    for (const on of patterns.alphabet.classes.keys()) {
      const states = place.states.map((state) => dfa[state]?.moves.get(on) ?? -1);
      if (!reached.has(states.join()))
        reached.set(states.join(), { text: place.text + sampleOf(patterns, on), states });
    }
  }
  return null;
}
