import { CompileError, type Source, type Span } from "../../../core/source.ts";

export interface Token {
  /** `name`, `number`, `field` (as in `#1`), `end`, or else the usual spelling of a keyword or sign. */
  readonly kind: string;
  readonly text: string;
  readonly span: Span;
}

const KEYWORDS: ReadonlySet<string> = new Set("let rec and in if then else true false not".split(" "));

const SPELLINGS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    ...{ "\\": "λ", fun: "λ", fn: "λ", lambda: "λ", "->": ".", "=>": ".", "→": "." },
    ...{ "<>": "!=", "≠": "!=", "≤": "<=", "≥": ">=", "!": "not", mod: "%" },
  }),
);

const BLANK = /\s+|\/\/.*|--(?!\S).*/y;
const TOKEN = /[A-Za-z_][\w']*|\d[\w']*|#[ \t]*\d+|->|=>|<>|[<>=!]=|&&|\|\||[-+*/%<>=!(),.\\λ→≠≤≥]/y;
const COMMENT_BRACKET = /\(\*|\*\)/g;

const STRAY_HINTS: Readonly<Record<string, string>> = {
  "#": "a projection needs its field's number, as in `#1 pair`; comments are `// …` or `(* … *)`",
  ";": "a program is one expression: write `let x = … in …`",
  '"': "there are no strings: the values are integers, tuples and functions",
  "[": "there are no lists: nest pairs, as in `(1, (2, ()))`",
  "{": "group with `(` and `)`",
  ":": "there are no types to declare",
  "&": "write `&&`",
  "|": "write `||`",
};

/** The last token is `end`. It stands right after the last real one, where a missing part belongs. */
export function lex(source: Source): Token[] {
  const { text } = source;
  const tokens: Token[] = [];
  let [at, line, column] = [0, 1, 1];
  let end: Span = { start: 0, end: 0, line, column };

  function matching(pattern: RegExp): string | undefined {
    pattern.lastIndex = at;
    return pattern.exec(text)?.[0];
  }
  function spanOf(piece: string): Span {
    return { start: at, end: at + piece.length, line, column };
  }
  function fail(piece: string, message: string, hint?: string): never {
    throw new CompileError([{ phase: "lexical", source, span: spanOf(piece), message, hint }]);
  }
  function skip(piece: string): void {
    for (const character of piece) [line, column] = character === "\n" ? [line + 1, 1] : [line, column + 1];
    at += piece.length;
  }

  while (at < text.length) {
    const blank = text.startsWith("(*", at)
      ? (commentAt(text, at) ?? fail("(*", "this comment never ends", "close it with `*)`; comments nest"))
      : matching(BLANK);
    if (blank) {
      skip(blank);
      continue;
    }
    const stray = String.fromCodePoint(text.codePointAt(at) ?? 0);
    const piece = matching(TOKEN) ?? fail(stray, `unexpected character ${describe(stray)}`, STRAY_HINTS[stray]);
    if (/^\d+\D/.test(piece)) fail(piece, `\`${piece}\` is neither a number nor a name`, "numbers are decimal");
    tokens.push({ kind: kindOf(piece), text: piece, span: spanOf(piece) });
    skip(piece);
    end = spanOf("");
  }
  return [...tokens, { kind: "end", text: "", span: end }];
}

function kindOf(text: string): string {
  if (/^\d/.test(text)) return "number";
  if (text.startsWith("#")) return "field";
  return SPELLINGS.get(text) ?? (/^\w/.test(text) && !KEYWORDS.has(text) ? "name" : text);
}

function commentAt(text: string, start: number): string | undefined {
  const brackets = new RegExp(COMMENT_BRACKET);
  brackets.lastIndex = start;
  let depth = 0;
  for (let match = brackets.exec(text); match; match = brackets.exec(text)) {
    depth += match[0] === "(*" ? 1 : -1;
    if (depth === 0) return text.slice(start, brackets.lastIndex);
  }
  return undefined;
}

function describe(character: string): string {
  const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  return /[\p{L}\p{N}\p{P}\p{S}]/u.test(character) ? `\`${character}\`` : `U+${code}`;
}
