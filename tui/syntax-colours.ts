// Syntax colouring by cli-highlight. It cannot be given a language, so ours are registered on its highlight.js.
import { highlight, type Theme } from "cli-highlight";
import hljs from "highlight.js";
import { entryFor } from "../compiler/core/maps.ts";
import { OPCODES } from "../compiler/languages/bril/read/type-rules.ts";
import { type Dialect, OXI, RHO, XI } from "../compiler/languages/xi/dialects.ts";
import type { CodeLanguage, Segment, Style } from "./views/view.ts";

const NUMBER = { className: "number", begin: /\b\d+\b/ };
/** Matched as a whole, so that no part of `a.1` or `t2` is taken for a number or a keyword. */
const NAME = { begin: /[A-Za-z_][\w'.]*/ };
const LABEL = { className: "title", begin: /^[\w.$']+:/ };
const SYMBOL = { className: "title", begin: /@[\w.']+/ };
const REMARK = { className: "comment", begin: /[;#] /, end: /$/ };

function keywords(words: string): { className: string; begin: RegExp } {
  return { className: "keyword", begin: new RegExp(`(?:${words})(?![\\w'.])`) };
}

function grammarOf(dialect: Dialect): object[] {
  return [
    { className: "comment", begin: /\/\//, end: /$/ },
    { className: "string", begin: /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)+'/ },
    // Here a dot ends a word, as in `this.x`.
    { className: "keyword", begin: new RegExp(`(?:${dialect.keywords.join("|")})(?![\\w'])`) },
    NAME,
    NUMBER,
  ];
}

const GRAMMARS: Readonly<Record<CodeLanguage, readonly object[]>> = {
  xi: grammarOf(XI),
  oxi: grammarOf(OXI),
  rho: grammarOf(RHO),
  lam: [
    { className: "comment", begin: /\/\/|--/, end: /$/ },
    { className: "comment", begin: /\(\*/, end: /\*\)|$/ },
    keywords("λ|let|rec|and|in|fun|if|then|else|true|false|not"),
    NAME,
    NUMBER,
  ],
  bril: [
    { className: "string", begin: /'(?:\\?.)'/ },
    { className: "comment", begin: /#/, end: /$/ },
    { className: "title", begin: /[@.][A-Za-z_%][\w%.]*/ },
    keywords([...OPCODES, "true", "false"].join("|")),
    { begin: /[A-Za-z_%][\w%.]*/ },
    NUMBER,
  ],
  tree: [LABEL, SYMBOL, keywords("func|[A-Z][A-Z_]+"), NAME, NUMBER],
  ir: [
    REMARK,
    LABEL,
    SYMBOL,
    keywords(
      "φ|phi|func|jump|br|return|call|tailcall|check|checknull|checksize|newobject|assume|length|select|after|for|undef|unreachable|(?:load|store|newarray)\\.[A-Za-z][\\w'.]*",
    ),
    NAME,
    NUMBER,
  ],
  asm: [REMARK, LABEL, SYMBOL, { className: "keyword", begin: /^\s+[a-z][a-z0-9]*(?=\s+[^=\s]|$)|φ/ }, NAME, NUMBER],
};

for (const [name, contains] of Object.entries(GRAMMARS))
  hljs.registerLanguage(name, () => ({ contains: [...contains] }));

// The theme brackets each token with characters that sanitized text cannot hold, so that styles stay data.
const [OPEN, MIDDLE, CLOSE] = ["\u0001", "\u0002", "\u0003"];
const TOKEN_BOUNDARY = new RegExp(`[${OPEN}${CLOSE}]`);

function bracket(style: Style): (text: string) => string {
  return (text) => OPEN + style + MIDDLE + text + CLOSE;
}

const THEME: Theme = {
  keyword: bracket("keyword"),
  number: bracket("literal"),
  string: bracket("literal"),
  comment: bracket("comment"),
  title: bracket("label"),
};

const MAX_CACHED = 20_000;
const LONGEST_COLOURED = 2000;
const cache = new Map<string, readonly Segment[]>();

/** Splits a segment of code into styled tokens. Any other segment stays as it is. */
export function coloured(segment: Segment): readonly Segment[] {
  const { text, language } = segment;
  if (!language || text.length > LONGEST_COLOURED) return [segment];
  if (cache.size >= MAX_CACHED) cache.clear();
  return entryFor(cache, `${language} ${text}`, () => {
    const pieces = highlight(text, { language, theme: THEME, ignoreIllegals: true }).split(TOKEN_BOUNDARY);
    return pieces.map((piece, index): Segment => {
      const [style, token] = piece.split(MIDDLE);
      return index % 2 === 0 ? { text: piece } : { text: token, style: style as Style };
    });
  });
}
