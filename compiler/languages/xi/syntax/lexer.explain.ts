// The lexer's steps. Its tokens are all the record that is needed: the text after each shows why it ended.
import { type CompileError, quotedSpan, type Source, type Span } from "../../../core/source.ts";
import { expose, type Guide, type StateTable, type Steps } from "../../../core/step.ts";
import { shortened } from "../../../core/words.ts";
import type { Dialect } from "../dialects.ts";
import { type Rejection, rejection, rejectionWords } from "../rejection.ts";
import type { Token } from "./token.ts";

type TokenClass = "identifier" | "keyword" | "integer" | "quoted" | "symbol";
type TokenEvent = { readonly kind: TokenClass; readonly token: Token; readonly extent: Span };
type LexEvent = TokenEvent | { readonly kind: "comment"; readonly extent: Span } | Rejection;

interface Scanning {
  readonly source: Source;
  readonly dialect: Dialect;
}

/** Moves the tokens into `shown`, one at each step. */
export function* lexSteps(
  scanning: Scanning,
  tokens: readonly Token[],
  error: CompileError | null,
  shown: Token[],
): Steps<LexEvent, Scanning> {
  const { source } = scanning;
  yield expose(scanning);
  let last: Span = { start: 0, end: 0, line: 1, column: 1 };
  for (const token of tokens) {
    yield* commentsAfter(last, token.span.start, source);
    last = token.span;
    shown.push(token);
    if (token.kind !== "end") yield { kind: classOf(token), token, extent: token.span };
  }
  if (error) yield rejection(error.diagnostics[0], source);
}

function* commentsAfter(last: Span, end: number, { text }: Source): Generator<LexEvent> {
  if (end - last.end < 2) return;
  let start = last.end;
  for (const [below, gap] of text.slice(start, end).split("\n").entries()) {
    const at = gap.indexOf("//");
    const column = at + (below > 0 ? 1 : last.column + last.end - last.start);
    const extent = { start: start + at, end: start + gap.length, line: last.line + below, column };
    if (at >= 0) yield { kind: "comment", extent };
    start += gap.length + 1;
  }
}

function classOf({ kind }: Token): TokenClass {
  if (kind === "name") return "identifier";
  if (kind === "integer") return "integer";
  if (kind === "string" || kind === "character") return "quoted";
  return /^[a-z]/.test(kind) ? "keyword" : "symbol";
}

function characterAfter({ end }: Span, { text }: Source): string {
  const [next] = text.slice(end, end + 2);
  if (next === undefined || next === "\n") return `the end of the ${next ? "line" : "text"}`;
  return /\s/.test(next) ? "a space" : `\`${next}\``;
}

function keywordStarting({ text }: Token, { keywords }: Dialect): string | undefined {
  return keywords.find((keyword) => text.startsWith(keyword));
}

/** The patterns that fit where the token starts, with what each would take. The winner is first. */
function candidatesFor({ kind, token }: TokenEvent, dialect: Dialect): [pattern: string, text: string][] {
  const { text } = token;
  const keyword = keywordStarting(token, dialect);
  if (kind === "keyword")
    return [
      [kind, text],
      ["name", text],
    ];
  if (kind === "identifier" && keyword)
    return [
      ["name", text],
      ["keyword", keyword],
    ];
  if (kind === "symbol" && text.length > 1)
    return [
      [kind, text],
      [kind, text[0]],
    ];
  return [[kind === "symbol" ? kind : token.kind, text]];
}

function matchTable(event: TokenEvent, dialect: Dialect): StateTable {
  const rows = candidatesFor(event, dialect).map(([pattern, text]) => [
    pattern,
    String([...text].length),
    shortened(text, 24),
  ]);
  return { title: "patterns that fit", columns: ["pattern", "length", "text"], rows, current: 0 };
}

export const lexGuide: Guide<LexEvent, Scanning> = {
  title: "Scanning by longest match",
  pseudocode: `
    until the text ends:
      skip spaces, and // to the end of its line  @comment
      at a letter: take letters, digits, _ and '
        the word is a keyword if it is reserved   @keyword
        else it is a name                         @identifier
      at a digit: take digits; a 0 stands alone   @integer
      at a quote: take all up to the closing one  @quoted
      at punctuation: take the longest operator   @symbol
      anything else is an error                   @error`,
  words: {
    comment: () => "`//` is a longer match than `/`, so this is a comment. It ends with its line, and makes no token.",
    identifier({ token, extent }, { source, dialect }) {
      const keyword = keywordStarting(token, dialect);
      const longer = keyword ? ` The keyword \`${keyword}\` fits too, but the longer match wins.` : "";
      return `${quotedSpan(source, extent)} is a name. It ends at ${characterAfter(extent, source)}, which cannot be part of one.${longer}`;
    },
    keyword: ({ token, extent }, { source, dialect }) =>
      `The word \`${token.text}\` ends at ${characterAfter(extent, source)}. It fits the pattern of a name just as far, but ${dialect.title} reserves it, and in a tie the keyword wins.`,
    integer: ({ token, extent }, { source }) =>
      token.text === "0"
        ? "`0` is an integer by itself: no longer one starts with a 0."
        : `\`${token.text}\` is an integer. It ends at ${characterAfter(extent, source)}, which is no digit.`,
    quoted: ({ token, extent }, { source }) =>
      `${quotedSpan(source, extent)} is one ${token.kind} token. It ends at the first ${token.text[0]} that no backslash escapes.`,
    symbol: ({ token: { text }, extent }, { source }) =>
      text.length > 1
        ? `\`${text[0]}\` is a token too, but the longest match wins, so this is \`${text}\`.`
        : `\`${text}\` is a token by itself: ${characterAfter(extent, source)} comes next, and that makes no longer one.`,
    error: rejectionWords,
  },
  state({ source, dialect }, event) {
    const start = event.extent?.[event.kind === "error" ? "start" : "end"] ?? 0;
    const [rest] = source.text.slice(start, start + 40).split("\n");
    const unread = { title: "rest of the line", items: rest.trim() === "" ? [] : [rest.trim()] };
    return "token" in event ? [matchTable(event, dialect), unread] : [unread];
  },
};
