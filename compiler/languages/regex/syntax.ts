// One regular expression, by recursive descent. The syntax is JavaScript's, with the textbooks' ε and ∅.
import type { Places, Stretch } from "../places.ts";
import { type CharacterRange, type CharacterSet, complementOf, setOfRanges } from "./characters.ts";

export type Regex = Stretch &
  (
    | { readonly kind: "empty" }
    | { readonly kind: "characters"; readonly set: CharacterSet }
    | { readonly kind: "sequence" | "choice"; readonly parts: readonly Regex[] }
    | { readonly kind: "repeat"; readonly body: Regex; readonly least: number; readonly most: number }
  );

const MAX_NESTING = 200;

function charactersOf(text: string): CharacterSet {
  const pairs = Array.from(
    text.matchAll(/(.)(?:-(.))?/gs),
    ([, first, last = first]): CharacterRange => [first.charCodeAt(0), last.charCodeAt(0)],
  );
  return setOfRanges(pairs);
}

const NAMED_SETS: Readonly<Record<string, CharacterSet>> = {
  d: charactersOf("0-9"),
  w: charactersOf("0-9A-Z_a-z"),
  s: charactersOf("\t-\r "),
};
const CONTROLS: Readonly<Record<string, number>> = { n: 10, t: 9, r: 13, f: 12, v: 11, 0: 0 };
const ANY = complementOf(charactersOf("\n"));
const REPEATS: Readonly<Record<string, readonly [number, number]>> = {
  "*": [0, Infinity],
  "+": [1, Infinity],
  "?": [0, 1],
};

export class RegexParser {
  /** Those of all that it has parsed. */
  readonly sets: CharacterSet[] = [];
  private text = "";
  private at = 0;
  private nesting = 0;
  private skipsSpaces = false;

  constructor(private readonly places: Places) {}

  parse({ start, end }: Stretch): Regex {
    this.text = this.places.source.text.slice(0, end);
    this.at = start;
    const bare = this.text.slice(start).replace(/\\.|\[(?:\\.|[^\]\\])*\]/g, (part) => "x".repeat(part.length));
    this.skipsSpaces = /[^\s(|]\s+\|\s+[^\s)|]/.test(bare);
    const space = this.skipsSpaces ? -1 : bare.search(/(?<=[^\s(|]) (?=[^|)*+?{])/);
    if (space >= 0)
      this.places.warn(
        { start: start + space, end: start + space + 1 },
        "this space matches a space",
        "write `[ ]` if that is meant, and else delete it",
      );
    this.take(/\^/y);
    const regex = this.choice();
    if (this.at < end) this.fail(this.at++, "this `)` closes nothing", "the character itself is `\\)`");
    return regex;
  }

  /** Text in which no character is special. */
  literal({ start, end }: Stretch): Regex {
    const parts = Array.from(this.places.source.text.slice(start, end).matchAll(/./gsu), ({ 0: character, index }) => {
      this.at = start + index + character.length;
      const code = character.codePointAt(0) ?? 0;
      return this.characters(start + index, [[code, code]]);
    });
    return parts.length === 1 ? parts[0] : { kind: "sequence", parts, start, end };
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  private fail(start: number, message: string, hint?: string): never {
    return this.places.fail({ start, end: this.at }, message, hint);
  }

  private characters(start: number, set: CharacterSet): Regex {
    this.sets.push(set);
    return { kind: "characters", set, start, end: this.at };
  }

  /** choice = sequence ("|" sequence)* */
  private choice(): Regex {
    const parts = [this.sequence()];
    while (this.take(/[|∪]/y)) parts.push(this.sequence());
    return parts.length === 1 ? parts[0] : { kind: "choice", parts, start: parts[0].start, end: this.at };
  }

  /** sequence = repetition* */
  private sequence(): Regex {
    if (this.skipsSpaces) this.take(/\s+/y);
    const start = this.at;
    const parts: Regex[] = [];
    while (!this.take(/\$?$|(?=[|∪)])/y)) parts.push(this.repetition());
    if (parts.length === 0) return { kind: "empty", start, end: start };
    return parts.length === 1 ? parts[0] : { kind: "sequence", parts, start, end: parts[parts.length - 1].end };
  }

  /** repetition = atom (("*" | "+" | "?" | "{" m ["," [n]] "}") ["?"])* */
  private repetition(): Regex {
    const start = this.at;
    let body = this.atom();
    for (let depth = this.nesting; ; depth++) {
      if (this.skipsSpaces) this.take(/\s+/y);
      // Whether a repeat is lazy makes no difference to the language.
      const match = this.take(/(?:([*+?])|\{(\d+)(,(\d*))?\})\??/y);
      if (!match) return body;
      const [, sign, low, comma, high] = match;
      const [least, most] = REPEATS[sign] ?? [Number(low), comma ? Number(high || Infinity) : Number(low)];
      if (least > most) this.fail(match.index, `${least} is more than ${most}`, "the smaller count comes first");
      if (depth >= MAX_NESTING) this.tooDeep(match.index);
      body = { kind: "repeat", body, least, most, start, end: this.at };
    }
  }

  /** atom = "(" choice ")" | class | "." | "ε" | "∅" | character */
  private atom(): Regex {
    const start = this.at;
    if (this.take(/\(\?<?[=!]/y)) this.fail(start, "looking ahead or behind is not supported");
    if (this.take(/\((?:\?:|\?<\w+>)?/y)) {
      if (++this.nesting > MAX_NESTING) this.tooDeep(start);
      const inner = this.choice();
      this.nesting--;
      if (!this.take(/\)/y))
        this.places.fail({ start, end: start + 1 }, "this `(` is never closed", "the character itself is `\\(`");
      return inner.kind === "choice" || inner.kind === "sequence" ? { ...inner, start, end: this.at } : inner;
    }
    if (this.take(/\[/y)) return this.characters(start, this.bracketed(start));
    if (this.take(/\./y)) return this.characters(start, ANY);
    if (this.take(/[εϵ]/y)) return { kind: "empty", start, end: this.at };
    if (this.take(/∅/y)) return this.characters(start, []);
    const sign = this.take(/[*+?]|\{\d+(?:,\d*)?\}/y)?.[0];
    if (sign)
      this.fail(start, `\`${sign}\` has nothing before it to repeat`, `the character itself is \`\\${sign[0]}\``);
    const anchor = this.take(/[$^]/y)?.[0];
    if (anchor)
      this.fail(
        start,
        `\`${anchor}\` can stand only at an end of the expression, which always matches the whole text`,
        `the character itself is \`\\${anchor}\``,
      );
    return this.characters(start, this.character());
  }

  private bracketed(start: number): CharacterSet {
    const isNegated = this.take(/\^/y);
    const ranges: CharacterRange[] = [];
    while (!this.take(/\]/y)) {
      const from = this.at;
      if (from === this.text.length)
        this.places.fail({ start, end: start + 1 }, "this `[` is never closed", "the character itself is `\\[`");
      if (this.take(/\[:\w+:\]/y))
        this.fail(from, "named classes are not supported", "write ranges, as in `[a-zA-Z]`, or `\\d`, `\\w` or `\\s`");
      const first = this.character();
      if (!isSingle(first) || !this.take(/-(?=[^\]])/y)) {
        ranges.push(...first);
        continue;
      }
      const last = this.character();
      if (!isSingle(last) || last[0][0] < first[0][0])
        this.fail(
          from,
          "this range does not run from one character up to another",
          "a `-` that stands for itself comes last",
        );
      ranges.push([first[0][0], last[0][0]]);
    }
    return isNegated ? complementOf(setOfRanges(ranges)) : setOfRanges(ranges);
  }

  private character(): CharacterSet {
    const start = this.at;
    const single = (code: number): CharacterSet => [[code, code]];
    const hex = this.take(/\\(?:x([\da-fA-F]{2})|u([\da-fA-F]{4})|u\{(10[\da-fA-F]{4}|[\da-fA-F]{1,5})\})/y);
    if (hex) return single(Number.parseInt(hex[1] ?? hex[2] ?? hex[3], 16));
    const [, backslash, character] = this.take(/(\\?)(.?)/suy) ?? [];
    if (character === "") this.fail(start, "this backslash has nothing after it", "the character itself is `\\\\`");
    if (!backslash || !/[a-z\d]/i.test(character)) return single(character.codePointAt(0) ?? 0);
    const named = NAMED_SETS[character.toLowerCase()];
    if (named) return character < "a" ? complementOf(named) : named;
    if (character in CONTROLS) return single(CONTROLS[character]);
    if (/\d/.test(character)) this.fail(start, "a back-reference is not regular: no finite automaton can match it");
    return this.fail(
      start,
      `there is no escape \`\\${character}\``,
      "the escapes are \\d \\w \\s and their capitals, \\n \\t \\r \\f \\v \\0, \\x41 and \\u0041",
    );
  }

  private tooDeep(start: number): never {
    return this.fail(start, `this is nested more than ${MAX_NESTING} levels deep`);
  }
}

function isSingle(set: CharacterSet): boolean {
  return set.length === 1 && set[0][0] === set[0][1];
}
