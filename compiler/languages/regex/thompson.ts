// Thompson's construction (Aho, Lam, Sethi and Ullman, "Compilers", algorithm 3.23). Ensures an NFA in which no edge
// enters the first state of a part or leaves its last, so that parts can be joined. States are numbered as in the book.
// A choice of several alternatives shares one first and one last state, and `+`, `?` and counts are built directly.
import type { Span } from "../../core/source.ts";
import { descend, expose, type Steps } from "../../core/step.ts";
import { limitStates } from "../problem.ts";
import type { CharacterSet } from "./characters.ts";
import type { Patterns, TokenPattern } from "./read.ts";
import type { Regex } from "./syntax.ts";

export interface NfaState {
  /** A null set is ε. */
  readonly edges: { readonly set: CharacterSet | null; readonly to: number }[];
  /** The index of the pattern that it accepts. */
  accepts: number | null;
}

interface Fragment {
  /** Its first and last state. */
  readonly states: readonly [number, number];
  readonly extent: Span;
}

export type ThompsonEvent = Fragment &
  (
    | { readonly kind: "character" | "epsilon" | "concatenation" | "union" | "star" | "plus" | "option" }
    | { readonly kind: "accepting"; readonly pattern: TokenPattern }
  );

export interface Constructing {
  readonly patterns: Patterns;
  /** The parts that have been begun, the outermost first. */
  readonly open: Regex[];
}

type Building = Steps<ThompsonEvent, Constructing, number>;

export function* thompson(patterns: Patterns, nfa: NfaState[]): Steps<ThompsonEvent, Constructing> {
  const open: Regex[] = [];
  yield expose({ patterns, open });

  function newState(...sources: readonly number[]): number {
    limitStates("NFA", nfa.push({ edges: [], accepts: null }));
    for (const source of sources) link(source, nfa.length - 1);
    return nfa.length - 1;
  }

  function link(from: number, to: number, set: CharacterSet | null = null): void {
    nfa[from].edges.push({ set, to });
  }

  function fragment(regex: Regex, first: number, last: number): Fragment {
    return { states: [first, last], extent: patterns.places.spanOf(regex) };
  }

  /** Builds on from the state `first`, and gives the last. */
  function* build(regex: Regex, first: number): Building {
    open.push(regex);
    let last = first;
    if (regex.kind === "characters") {
      last = newState();
      if (regex.set.length > 0) link(first, last, regex.set);
      yield { kind: "character", ...fragment(regex, first, last) };
    } else if (regex.kind === "empty" || (regex.kind === "repeat" && regex.most === 0)) {
      last = newState(first);
      yield { kind: "epsilon", ...fragment(regex, first, last) };
    } else if (regex.kind === "repeat") last = yield* repeat(regex, first);
    else if (regex.kind === "sequence") {
      for (const part of regex.parts) last = yield* descend(build(part, last));
      yield { kind: "concatenation", ...fragment(regex, first, last) };
    } else {
      const lasts: number[] = [];
      for (const part of regex.parts) lasts.push(yield* descend(build(part, newState(first))));
      last = newState(...lasts);
      yield { kind: "union", ...fragment(regex, first, last) };
    }
    open.pop();
    return last;
  }

  function* repeat(regex: Regex & { readonly kind: "repeat" }, first: number): Building {
    const { body, least, most } = regex;
    const loops = most === Infinity;
    let last = first;
    for (let copy = 1; copy <= (loops ? Math.max(least, 1) : most); copy++) {
      const [before, isLoop, mayBeSkipped] = [last, loops && copy >= least, copy > least];
      if (!isLoop && !mayBeSkipped) {
        last = yield* descend(build(body, before));
        continue;
      }
      const inner = newState(before);
      const end = yield* descend(build(body, inner));
      if (isLoop) link(end, inner);
      last = mayBeSkipped ? newState(end, before) : newState(end);
      yield { kind: !isLoop ? "option" : mayBeSkipped ? "star" : "plus", ...fragment(regex, before, last) };
    }
    return last;
  }

  const start = newState();
  for (const [index, pattern] of patterns.list.entries()) {
    const first = patterns.isScanner ? newState(start) : start;
    const last = yield* descend(build(pattern.regex, first));
    nfa[last].accepts = index;
    yield { kind: "accepting", pattern, ...fragment(pattern.regex, first, last) };
  }
}
