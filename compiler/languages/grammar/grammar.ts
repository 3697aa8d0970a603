// A context-free grammar, with a rule 0 that wraps its start symbol. Symbols are numbers: the tokens, then the end of
// the input, then the nonterminals.
import type { BitSet } from "../../core/bit-set.ts";
import type { Diagnostic, Span } from "../../core/source.ts";
import { setOf } from "../../core/words.ts";

export interface Precedence {
  /** Higher binds tighter. */
  readonly level: number;
  readonly associativity: "left" | "right" | "nonassoc" | "precedence";
}

export interface Production {
  /** Its place in the file, from 1. */
  readonly number: number;
  readonly left: number;
  readonly right: readonly number[];
  readonly span: Span;
  readonly precedence?: Precedence;
  /** The start symbol leads to it. */
  readonly isReachable: boolean;
  /** By the place of the dot. */
  readonly items: readonly Item[];
}

/** A rule, with a dot that tells how much of it has been read. */
export interface Item {
  readonly id: number;
  readonly rule: Production;
  readonly dot: number;
  /** The symbol after the dot, or `NO_SYMBOL`. */
  readonly next: number;
}

export const NO_SYMBOL = -1;
export const DOT = "•";

export interface Grammar {
  readonly names: readonly string[];
  /** The end of the input, which is the last token. */
  readonly end: number;
  /** Without those that derive no string. */
  readonly rules: readonly Production[];
  /** By symbol. */
  readonly rulesOf: readonly (readonly Production[])[];
  /** Those that the file names. */
  readonly nonterminals: readonly number[];
  readonly precedences: ReadonlyMap<number, Precedence>;
  /** Every way to write each token. */
  readonly spellings: ReadonlyMap<string, number>;
  readonly warnings: readonly Diagnostic[];
}

export function isToken({ end }: Grammar, symbol: number): boolean {
  return symbol <= end;
}

export function advanced({ rule, dot }: Item): Item {
  return rule.items[dot + 1];
}

export function showSymbols({ names }: Grammar, symbols: readonly number[]): string {
  return symbols.map((symbol) => names[symbol]).join(" ") || "ε";
}

export function showRule(grammar: Grammar, { left, right }: Production): string {
  return `${grammar.names[left]} → ${showSymbols(grammar, right)}`;
}

export function showItem({ names }: Grammar, { rule: { left, right }, dot }: Item): string {
  return [names[left], "→", ...right.map((symbol) => names[symbol]).toSpliced(dot, 0, DOT)].join(" ");
}

export function tokenNames({ names }: Grammar, tokens: BitSet): string[] {
  return tokens.members().map((token) => names[token]);
}

const TOKENS_SHOWN = 12;

/** Short enough for a sentence. */
export function showTokens(grammar: Grammar, tokens: BitSet): string {
  const names = tokenNames(grammar, tokens);
  return setOf(names.length > TOKENS_SHOWN ? [...names.slice(0, TOKENS_SHOWN - 1), "…"] : names);
}
