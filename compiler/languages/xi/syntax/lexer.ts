/** The lexer. It always takes the longest token that fits. */

import { entryFor } from "../../../core/maps.ts";
import { CompileError, type Source, type Span } from "../../../core/source.ts";
import { type Dialect, XI } from "../dialects.ts";
import { hintBeforeLexicalError } from "./error-hints.ts";
import { isSurrogate, type LexicalError, strayCharacter, undecodable } from "./stray-characters.ts";
import { INT_RANGE_HINT, type Keyword, type Punctuation, type Token, TWO_TO_THE_63 } from "./token.ts";

const DIGITS = characterSet(/\d/);
const LETTERS = characterSet(/[A-Za-z]/);
const NAME_CHARACTERS = characterSet(/[\w']/);
const SPACES = characterSet(/\s/);
const MARKS = characterSet(/[-+*/%<>=!&|()[\]{},:;_]/);
const COMPARISONS = characterSet(/[<>=!]/);
const HEX_ESCAPE = /^\\(?:x\{([\da-fA-F]{1,6})\}|x([\da-fA-F]{1,4})|u([\da-fA-F]{4}))/;
const LONGEST_ESCAPE = "\\x{10FFFF}".length;

/** The character that each letter after a backslash stands for. */
export const ESCAPES: Readonly<Record<string, string>> = {
  n: "\n",
  t: "\t",
  r: "\r",
  b: "\b",
  f: "\f",
  "\\": "\\",
  "'": "'",
  '"': '"',
};

/** Appends to `tokens`, which after an error still holds all that came before it. */
export function lex(source: Source, dialect: Dialect = XI, tokens: Token[] = []): Token[] {
  new Lexer(source, dialect, tokens).run();
  return tokens;
}

/** The ASCII characters that match, as a table by code. */
function characterSet(pattern: RegExp): readonly boolean[] {
  return Array.from({ length: 128 }, (_, code) => pattern.test(String.fromCharCode(code)));
}

class Lexer {
  private readonly text: string;
  /** The keywords, and the names so far, so that all the tokens for one word share its text. */
  private readonly words: Map<string, { readonly kind: Keyword | "name"; readonly text: string }>;
  private at = 0;
  private line = 1;
  /** The offset of column 0. It moves up at each surrogate pair, so that columns count code points. */
  private margin = -1;

  constructor(
    private readonly source: Source,
    private readonly dialect: Dialect,
    private readonly tokens: Token[],
  ) {
    this.text = source.text;
    this.words = new Map(dialect.keywords.map((keyword) => [keyword, { kind: keyword, text: keyword }]));
  }

  run(): void {
    for (this.skipSpace(); this.at < this.text.length; this.skipSpace()) this.tokens.push(this.token());
    this.tokens.push({ kind: "end", text: "", span: this.take(0) });
  }

  private peek(ahead = 0): string {
    return this.text.charAt(this.at + ahead);
  }

  private sees(set: readonly boolean[], ahead = 0): boolean {
    const code = this.text.charCodeAt(this.at + ahead);
    return code < set.length && set[code];
  }

  /** Moves past some UTF-16 units, and gives their span. */
  private take(length: number): Span {
    const start = this.at;
    this.at += length;
    return { start, end: this.at, line: this.line, column: start - this.margin };
  }

  private skipSpace(): void {
    for (;;) {
      const next = this.peek();
      if (this.sees(SPACES)) {
        if (next === "\n") {
          this.line++;
          this.margin = this.at;
        }
        this.at++;
      } else if (next === "/" && this.peek(1) === "/") {
        const lineEnd = this.text.indexOf("\n", this.at);
        this.at = lineEnd < 0 ? this.text.length : lineEnd;
      } else return;
    }
  }

  private token(): Token {
    const first = this.peek();
    if (this.sees(LETTERS)) return this.word();
    if (this.sees(DIGITS)) return this.integer();
    if (first === '"') return this.string();
    if (first === "'") return this.character();
    if (first === "*" && this.text.startsWith("*>>", this.at)) return this.punctuation("*>>");
    if (this.sees(COMPARISONS) && this.peek(1) === "=") return this.punctuation(`${first}=`);
    if (this.sees(MARKS) || (first === "." && this.dialect.namedTypes)) return this.punctuation(first);
    const codePoint = this.text.codePointAt(this.at) ?? 0;
    return this.fail(this.take(codePoint > 0xffff ? 2 : 1), strayCharacter(codePoint, this.sees(DIGITS)));
  }

  private punctuation(text: string): Token {
    return { kind: text as Punctuation, text, span: this.take(text.length) };
  }

  private word(): Token {
    let length = 1;
    while (this.sees(NAME_CHARACTERS, length)) length++;
    const written = this.text.slice(this.at, this.at + length);
    const { kind, text } = entryFor(this.words, written, () => ({ kind: "name" as const, text: written }));
    return { kind, text, span: this.take(length) };
  }

  private integer(): Token {
    let length = 1;
    if (this.peek() !== "0") while (this.sees(DIGITS, length)) length++;
    const text = this.text.slice(this.at, this.at + length);
    const span = this.take(length);
    // Twenty digits are already too many, and converting millions of them would be slow.
    const value = BigInt(text.slice(0, 20));
    if (value > TWO_TO_THE_63) this.fail(span, { message: "this integer is too large", hint: INT_RANGE_HINT });
    return { kind: "integer", text, span, value };
  }

  private string(): Token {
    return { kind: "string", ...this.quoted('"', "string") };
  }

  private character(): Token {
    const { text, span, value } = this.quoted("'", "character literal");
    if (value.length === 0) this.fail(span, { message: "empty character literal", hint: "a single quote is `'\\''`" });
    if (value.length > 1) {
      const hint = 'a string stands between double quotes, `"`';
      this.fail(span, { message: "a character literal holds exactly one character", hint });
    }
    return { kind: "character", text, span, value: value[0] };
  }

  private quoted(quote: string, what: string): { text: string; span: Span; value: number[] } {
    const opening = this.take(1);
    const value: number[] = [];
    while (this.peek() !== quote) {
      if (this.peek() === "\n" || this.peek() === "") this.unclosed({ ...opening, end: this.at }, quote, what);
      value.push(this.peek() === "\\" ? this.escape() : this.codePoint());
    }
    this.at++;
    return { text: this.text.slice(opening.start, this.at), span: { ...opening, end: this.at }, value };
  }

  private unclosed(span: Span, quote: string, what: string): never {
    const hasCurlyQuote = /[\u2018-\u201f]/.test(this.text.slice(span.start, span.end));
    const hint = hasCurlyQuote
      ? `a curly quote does not close it: use a straight one, \`${quote}\``
      : `close it with \`${quote}\` on the same line`;
    return this.fail(span, { message: `this ${what} is never closed`, hint });
  }

  private codePoint(): number {
    const codePoint = this.text.codePointAt(this.at) ?? 0;
    if (isSurrogate(codePoint)) this.fail(this.take(1), undecodable(codePoint));
    if (codePoint > 0xffff) {
      this.at++;
      this.margin++;
    }
    this.at++;
    return codePoint;
  }

  private escape(): number {
    const simple = ESCAPES[this.peek(1)];
    if (simple !== undefined) {
      this.at += 2;
      return simple.charCodeAt(0);
    }
    const hex = HEX_ESCAPE.exec(this.text.slice(this.at, this.at + LONGEST_ESCAPE));
    if (!hex) {
      const hint = "the escapes are \\n \\t \\r \\b \\f \\\\ \\' \\\" and, in hex, \\x41, \\x{1F600} and \\u0041";
      return this.fail(this.take(/[ -~]/.test(this.peek(1)) ? 2 : 1), { message: "invalid escape sequence", hint });
    }
    const span = this.take(hex[0].length);
    const codePoint = Number.parseInt(hex[1] ?? hex[2] ?? hex[3], 16);
    if (codePoint > 0x10ffff) {
      this.fail(span, { message: "this escape is not a code point", hint: "the last one is `\\x{10FFFF}`" });
    }
    return codePoint;
  }

  private fail(span: Span, { message, hint }: LexicalError): never {
    const cause = hintBeforeLexicalError(this.tokens);
    throw new CompileError([{ phase: "lexical", source: this.source, span, message, hint: cause ?? hint }]);
  }
}
