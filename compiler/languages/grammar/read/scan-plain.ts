// Cuts a .grammar file into the heads of its rules and the words that follow them.
import type { Places } from "../../places.ts";
import type { Word } from "./written.ts";

export interface PlainPiece extends Word {
  /** A `head` is a left side with its arrow, and an `arrow` starts a line without one. */
  readonly kind: "head" | "arrow" | "bar" | "directive" | "symbol";
  readonly startsLine: boolean;
}

const NAME = String.raw`[\p{L}\p{N}_]+(?:-[\p{L}\p{N}_]+)*`;
const BRACKETED = String.raw`[<⟨]\p{L}(?:[\p{L}\p{N}_ '-]{0,80}[\p{L}\p{N}_'])?[>⟩]`;
const ARROW = "-{1,2}>|[–—−]>|→|⟶|::=";
/** These are common as tokens too, so they are arrows only in a file whose first rule has one. */
const WEAK_ARROW = ":=|=>|⇒|:|=";
const NUMBERING = String.raw`(?:(?:\(\d+\)|\d+[.):]?(?=\s))[ \t]*)?`;
const HEAD = new RegExp(String.raw`${NUMBERING}(${BRACKETED}|${NAME}['′’]*)\s*(?:(${ARROW})|(${WEAK_ARROW}))`, "uy");
const COMMENT =
  /(?<=^|\s)\/\/.*|\/\*[\s\S]*?\*\/|(?:(?<=(?:^|\n)[ \t]{0,80})#|(?<=[ \t])# (?=\p{L}+ \p{L})|(?<=[ \t]{2}|\t)# ).*|%%/uy;
const QUOTED = /'('|(?:\\.|[^'\\\n])*)'|"((?:\\.|[^"\\\n])*)"|[‘’]([^‘’\n]*)’|[“”]([^“”\n]*)”|`([^`\n]+)`/y;
const MARKS = new RegExp(String.raw`[()[\]{},;$]|\|\|?|(?:(?!${BRACKETED})[^\s\p{L}\p{N}_'"‘“\x60()[\]{},;$|])+`, "uy");

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

function withPlainPrimes(name: string): string {
  return name.replace(/[′’]/g, "'");
}

export class PlainScanner {
  /** The arrow of the first rule. */
  arrow: string | null = null;
  readonly heads = new Set<string>();
  private readonly text: string;
  private readonly patterns = {
    head: new RegExp(HEAD),
    arrow: new RegExp(ARROW, "y"),
    comment: new RegExp(COMMENT),
    quoted: new RegExp(QUOTED),
    marks: new RegExp(MARKS),
    name: new RegExp(`(${NAME})(['′’]*)`, "uy"),
    other: new RegExp(`(%[a-z]{4,})|${BRACKETED}`, "uy"),
  };

  constructor(private readonly places: Places) {
    this.text = places.source.text;
  }

  /** Where a name ends depends on which names have rules, so a first pass finds those. */
  scan(): PlainPiece[] {
    for (const { index, 0: margin } of this.text.matchAll(/^[ \t]*(?=\S)/gm)) this.headAt(index + margin.length);
    const pieces: PlainPiece[] = [];
    for (let [start, startsLine] = [0, true]; start < this.text.length; ) {
      const skipped = /\s/.test(this.text[start])
        ? this.text[start]
        : matchAt(this.patterns.comment, this.text, start)?.[0];
      if (skipped) {
        startsLine ||= skipped.includes("\n");
        start += skipped.length;
        continue;
      }
      const last = pieces.at(-1);
      const mayBeHead = startsLine || (last?.text === ";" && last.quote === "" && this.arrow === ":");
      const piece = (mayBeHead && this.headAt(start)) || this.wordAt(start, startsLine);
      this.places.rejectInvisible(piece);
      pieces.push({ quote: "", ...piece, startsLine });
      [start, startsLine] = [piece.end, false];
    }
    return pieces;
  }

  private headAt(start: number): Omit<PlainPiece, "startsLine" | "quote"> | null {
    const [whole, name, arrow, weakArrow] = matchAt(this.patterns.head, this.text, start) ?? [];
    if (!whole) return null;
    this.arrow ??= arrow ?? weakArrow;
    if (weakArrow && weakArrow !== this.arrow) return null;
    this.heads.add(withPlainPrimes(name));
    return { kind: "head", text: withPlainPrimes(name), start, end: start + whole.length };
  }

  private wordAt(start: number, startsLine: boolean): Omit<PlainPiece, "startsLine" | "quote"> & { quote?: string } {
    const match = (pattern: RegExp): RegExpExecArray | null => matchAt(pattern, this.text, start);
    const piece = (kind: PlainPiece["kind"], text: string) => ({ kind, text, start, end: start + text.length });
    const { arrow, quoted, other, name, marks } = this.patterns;
    const opening = startsLine && match(arrow);
    if (opening) return piece("arrow", opening[0]);
    const literal = match(quoted);
    if (literal)
      return {
        ...piece("symbol", literal[0]),
        text: literal.slice(1).find((part) => part !== undefined) ?? "",
        quote: "'",
      };
    const special = match(other);
    if (special) return piece(special[1] ? "directive" : "symbol", special[0]);
    const word = match(name);
    if (word) return piece("symbol", this.nameIn(word[1], withPlainPrimes(word[2]), start + word[0].length));
    const run = match(marks)?.[0];
    if (run) return piece(run === "|" || run === "∣" ? "bar" : "symbol", run);
    return this.places.fail(
      { start, end: start + 1 },
      "this quote is never closed",
      "a prime goes right after its name, as in `E'`",
    );
  }

  /** `stmt-list` is one name and `E-T` is three symbols. In `E'+'T` the mark after `E` opens a quote. */
  private nameIn(name: string, primes: string, end: number): string {
    if (this.heads.has(name + primes)) return name + primes;
    const parts = name.split("-");
    if (parts.length > 1 && parts.some((part) => part.length === 1 || this.heads.has(part))) return parts[0];
    if (/^[\s|]?$/.test(this.text.charAt(end)) || this.heads.has(name.slice(-1) + primes)) return name + primes;
    return name;
  }
}
