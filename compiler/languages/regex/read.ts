// A .regex file: one expression, or a scanner with a `NAME expression` on each line.
import type { Source, Span } from "../../core/source.ts";
import { Places, type Stretch } from "../places.ts";
import { Alphabet } from "./characters.ts";
import { type Regex, RegexParser } from "./syntax.ts";

export interface TokenPattern {
  /** "" for a lone expression. */
  readonly name: string;
  readonly regex: Regex;
  readonly text: string;
  readonly span: Span;
}

export interface Patterns {
  readonly places: Places;
  /** An earlier one wins a tie. */
  readonly list: readonly TokenPattern[];
  readonly isScanner: boolean;
  readonly alphabet: Alphabet;
}

const MAX_CHARACTERS = 20_000;
const COMMENT = /^(?:#|\/\/)(?:\s|$)/;
const NAMED = /^([\p{L}_][\p{L}\p{N}_-]*)(?:\s*(?::|=|->|→|::=))?\s+(?=\S)/u;
/** A lone line is a scanner only with such a name, since `ab c` is an expression too. */
const NAMED_IN_CAPITALS = /^[A-Z][A-Z\d_]*:?\s+[^\s|]/;
/** As lex writes a literal. `"[^"]*"` and `".*"` match strings instead. */
const QUOTED = /^"(?!.*\.[*+])(?:[^"[(\\]+|[[(])"$/;

function linesIn({ text }: Source): (Stretch & { readonly text: string })[] {
  const lines = Array.from(text.matchAll(/\S(?:[^\n]*\S)?/g), ({ 0: line, index }) => {
    // A space at the end counts if it is escaped.
    const end = index + line.length + Number(/(?<!\\)\\$/.test(line) && text[index + line.length] === " ");
    return { text: line, start: index, end };
  });
  return lines.filter((line) => !COMMENT.test(line.text));
}

export function readPatterns(source: Source): Patterns {
  const places = new Places(source);
  if (source.text.length > MAX_CHARACTERS)
    places.fail(
      { start: MAX_CHARACTERS, end: MAX_CHARACTERS },
      `a .regex file may have at most ${MAX_CHARACTERS} characters`,
    );
  const lines = linesIn(source);
  if (lines.length === 0)
    places.fail({ start: 0, end: 0 }, "there is no regular expression here", "write one, such as `(a|b)*abb`");
  const isScanner = lines.length > 1 || NAMED_IN_CAPITALS.test(lines[0].text);
  const parser = new RegexParser(places);
  const list = lines.map((line): TokenPattern => {
    places.rejectInvisible(line);
    const [head, name] = isScanner ? (NAMED.exec(line.text) ?? missingName(places, line)) : ["", ""];
    const [start, end] = [line.start + head.length, line.end];
    const text = source.text.slice(start, end);
    const regex =
      isScanner && QUOTED.test(text)
        ? parser.literal({ start: start + 1, end: end - 1 })
        : parser.parse({ start, end });
    return { name, regex, text, span: places.spanOf(line) };
  });
  return { places, list, isScanner, alphabet: new Alphabet(parser.sets) };
}

function missingName(places: Places, line: Stretch): never {
  const hint = "a file of several lines is a scanner, with lines such as `NUM [0-9]+`";
  return places.fail(line, "expected a token's name, a space and an expression", hint);
}
