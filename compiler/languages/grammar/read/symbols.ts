// Tells the tokens of a written grammar from its nonterminals, and numbers and names them.
import { entryFor } from "../../../core/maps.ts";
import { nearest } from "../../../core/nearest.ts";
import type { Word, WrittenGrammar } from "./written.ts";

const MAX_TOKENS = 1000;

export class SymbolTable {
  readonly names: string[] = [];
  readonly end: number;
  /** Each with the left side of its first rule. */
  readonly nonterminals = new Map<number, Word>();
  readonly spellings = new Map<string, number>();
  private readonly heads = new Map<string, Word>();
  private readonly numbers = new Map<string, number>();
  private readonly aliases: ReadonlyMap<string, Word>;

  constructor(private readonly written: WrittenGrammar) {
    const { rules, tokens, levels, aliases, places, isYacc } = written;
    this.aliases = new Map(aliases.map(([alias, token]) => [alias.text, token]));
    for (const { left } of rules) entryFor(this.heads, left.text, () => left);
    const declared = [...tokens, ...levels.flatMap(({ words }) => words)];
    const clash = declared.find((word) => this.isNonterminal(word));
    if (clash) places.fail(clash, `${clash.text} is declared as a token, but it has rules`);

    const declaredKeys = new Set(declared.map((word) => this.keyOf(word)));
    const used = rules.flatMap(({ right }) => right).filter((word) => !this.isNonterminal(word));
    for (const word of used) {
      const key = this.keyOf(word);
      if (!this.numbers.has(key)) {
        if (!word.quote && !declaredKeys.has(key) && !(isYacc && word.text === "error"))
          this.checkUndeclared(word, declared);
        this.numbers.set(key, this.names.push(this.tokenName(word, declaredKeys)) - 1);
        if (this.names.length > MAX_TOKENS) places.fail(word, `a grammar may have at most ${MAX_TOKENS} tokens`);
      }
      for (const text of [`'${word.text}'`, `"${word.text}"`, word.text]) this.spellings.set(text, this.numberOf(word));
    }
    for (const [alias, token] of aliases)
      if (this.numbers.has(this.keyOf(token))) this.spellings.set(alias.text, this.numberOf(token));
    for (const [token, name] of this.names.entries()) this.spellings.set(name, token);
    this.end = this.names.push("$") - 1;
    for (const word of this.heads.values()) {
      this.numbers.set(this.keyOf(word), this.names.push(word.text) - 1);
      this.nonterminals.set(this.names.length - 1, word);
    }
  }

  isNonterminal({ text, quote }: Word): boolean {
    return !quote && this.heads.has(text);
  }

  /** Equal for two words that mean one symbol. */
  keyOf(word: Word): string {
    if (this.isNonterminal(word)) return `:${word.text}`;
    const { text, quote } = this.meaningOf(word);
    return `${(this.written.isYacc && quote) || " "}${text}`;
  }

  /** -1 for a token that no rule uses. */
  numberOf(word: Word): number {
    return this.numbers.get(this.keyOf(word)) ?? -1;
  }

  private meaningOf(word: Word): Word {
    return (word.quote === '"' && this.aliases.get(word.text)) || word;
  }

  /** A token keeps its quotes only where it would otherwise read as something else. */
  private tokenName(word: Word, declaredKeys: ReadonlySet<string>): string {
    const { text, quote } = this.meaningOf(word);
    const isTaken =
      this.heads.has(text) || this.names.includes(text) || (this.written.isYacc && declaredKeys.has(` ${text}`));
    return quote && (isTaken || /^[$ε•]?$|\s/.test(text)) ? quote + text + quote : text;
  }

  /** Where tokens are not declared, whatever has no rule is one, unless it is written as a nonterminal is. */
  private checkUndeclared(word: Word, declared: readonly Word[]): void {
    const { places, isYacc, tokens } = this.written;
    const { text } = word;
    const heads = [...this.heads.keys()];
    if (text === "$")
      places.fail(
        word,
        "`$` is the end of the input, so it can only end a rule of the start symbol",
        "a token of that name is written '$'",
      );
    const near = nearest(text, [...heads, ...declared.map((each) => each.text)]);
    const meant = near && text.length > 2 ? `did you mean ${near}?` : undefined;
    if ((isYacc || tokens.length > 0) && /^[\p{L}_.]/u.test(text))
      places.fail(
        word,
        `${text} is undefined: it has no rules, and is not declared as a token`,
        meant ?? `give it a rule, or add \`%token ${text}\``,
      );
    if (/^[<⟨]\p{L}.*[>⟩]$|'$/u.test(text))
      places.fail(
        word,
        `${text} is undefined: it is written as a nonterminal, but has no rules`,
        meant ?? "give it a rule, or put it in quotes if it is a token",
      );
    const shapeOf = (name: string): string =>
      name
        .replace(/'/g, "")
        .replace(/[a-z\d_]+/g, "a")
        .replace(/(Aa)+|[A-Z]/g, "A");
    const looksLikeHead = /^[A-Z]/.test(text) && heads.some((head) => shapeOf(head) === shapeOf(text));
    if (looksLikeHead || (text.length > 3 && near && this.heads.has(near) && near.toLowerCase() !== text.toLowerCase()))
      places.warn(
        word,
        `${text} has no rules, so it is taken for a token`,
        meant ?? "put it in quotes if that is meant",
      );
  }
}
