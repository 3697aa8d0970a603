// Runs the minimal DFA on a text: once over the whole of it, or as a scanner, by longest match and then priority
// (Appel, "Modern Compiler Implementation", section 2.3).
import { expose, type Steps } from "../../core/step.ts";
import type { Dfa } from "./dfa.ts";
import type { Patterns } from "./read.ts";

export interface Lexeme {
  readonly name: string;
  readonly text: string;
}

export interface Matching {
  readonly patterns: Patterns;
  readonly minimal: Dfa;
  readonly text: readonly string[];
  /** Where the present token starts, and the next character. */
  start: number;
  at: number;
  /** The last place at which a pattern matched, and all that did. */
  longest: { readonly end: number; readonly accepts: readonly number[] } | null;
  readonly tokens: Lexeme[];
}

export type MatchEvent =
  | { readonly kind: "begin-text" | "accept" | "reject"; readonly states: readonly number[] }
  | { readonly kind: "advance"; readonly states: readonly [from: number, to: number] }
  | {
      readonly kind: "token";
      readonly states: readonly number[];
      readonly accepts: readonly number[];
      readonly stop: number;
    };

/** `dfa` runs alongside, since only it knows which patterns lose a tie. */
export function* runDfa(
  patterns: Patterns,
  dfa: Dfa,
  minimal: Dfa,
  text: readonly string[],
): Steps<MatchEvent, Matching, Lexeme[] | null> {
  const run: Matching = { patterns, minimal, text, start: 0, at: 0, longest: null, tokens: [] };
  yield expose(run);

  /** Moves as far as it can, and gives the state that it stops in. */
  function* advance(): Steps<MatchEvent, Matching, number> {
    for (let [state, twin] = [0, 0]; ; ) {
      const on = run.at < text.length ? patterns.alphabet.classOf(text[run.at].codePointAt(0) ?? 0) : -1;
      const next = minimal[state]?.moves.get(on);
      if (next === undefined) return state;
      twin = dfa[twin].moves.get(on) ?? 0;
      run.at++;
      if (dfa[twin].accepts.length > 0) run.longest = { end: run.at, accepts: dfa[twin].accepts };
      yield { kind: "advance", states: [state, next] };
      state = next;
    }
  }

  yield { kind: "begin-text", states: [0] };
  if (!patterns.isScanner) {
    const state = yield* advance();
    const isAccepted = run.at === text.length && minimal[state]?.accepts.length > 0;
    yield { kind: isAccepted ? "accept" : "reject", states: [state] };
    return isAccepted ? [] : null;
  }
  while (run.start < text.length) {
    const states = [yield* advance()];
    const { longest, at: stop } = run;
    if (!longest) {
      yield { kind: "reject", states };
      return null;
    }
    const { end, accepts } = longest;
    run.tokens.push({ name: patterns.list[accepts[0]].name, text: text.slice(run.start, end).join("") });
    Object.assign(run, { start: end, at: end, longest: null });
    yield { kind: "token", states, accepts, stop };
  }
  yield { kind: "accept", states: [] };
  return run.tokens;
}
