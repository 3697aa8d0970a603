// The text that `:parse` gives a grammar's parser, as tokens.
import type { StateTable } from "../../core/step.ts";
import { listOf, shortened } from "../../core/words.ts";
import { limitText } from "../problem.ts";
import { type Grammar, NO_SYMBOL } from "./grammar.ts";

export interface ParserInput {
  readonly grammar: Grammar;
  /** As they were typed. Some may be no tokens of the grammar. */
  readonly words: readonly string[];
}

const WORDS_SHOWN = 12;

/** Spaces part the tokens. A word that is none is cut by longest match, if that works out, so `id+id` does too. */
export function inputFor(grammar: Grammar, text: string): ParserInput {
  const { spellings } = grammar;
  const isQuoted = /^"[^"]*"$/.test(text) && !spellings.has(text);
  const typed = (isQuoted ? text.slice(1, -1) : text).match(/'[^']+'(?!\S)|"[^"]+"(?!\S)|\S+/g) ?? [];
  const byLength = [...spellings.keys()].filter((spelling) => spelling !== "").sort((a, b) => b.length - a.length);
  function cut(word: string): string[] {
    const pieces: string[] = [];
    for (let at = 0; at < word.length; at += pieces[pieces.length - 1].length) {
      const piece = byLength.find((spelling) => word.startsWith(spelling, at));
      if (piece === undefined) return [word];
      limitText(pieces.push(piece), "tokens");
    }
    return pieces;
  }
  limitText(typed.length, "tokens");
  const words = typed
    .filter((word, k) => spellings.has(word) || !(word === "ε" || (word === "$" && k === typed.length - 1)))
    .flatMap(cut);
  limitText(words.length, "tokens");
  return { grammar, words };
}

/** `NO_SYMBOL` for a word that is no token. */
export function tokenAt({ grammar, words }: ParserInput, at: number): number {
  return at < words.length ? (grammar.spellings.get(words[at]) ?? NO_SYMBOL) : grammar.end;
}

export function unreadList({ words }: ParserInput, at: number): StateTable {
  const last = words.length - at > WORDS_SHOWN ? "…" : "$";
  return { title: "input", items: [[...words.slice(at, at + WORDS_SHOWN), last].join(" ")] };
}

/** `who` had no move, and would have had one on the `wanted` tokens. */
export function rejectionAt(input: ParserInput, at: number, who: string, wanted: readonly number[]): string {
  const { grammar, words } = input;
  const expected = listOf(wanted.toSorted((a, b) => a - b).map((token) => grammar.names[token])).replace(
    / and (?=\S+$)/,
    " or ",
  );
  if (at === words.length) return `Rejected: the input ends, but ${who} needs ${expected}.`;
  const word = shortened(words[at], 40);
  if (tokenAt(input, at) === NO_SYMBOL)
    return `Rejected at token ${at + 1}: ${word} is no token of this grammar. Here ${who} needs ${expected}.`;
  return `Rejected at token ${at + 1}: ${who} needs ${expected}, and not ${word}.`;
}
