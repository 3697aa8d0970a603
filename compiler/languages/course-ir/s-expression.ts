// Reads the one S-expression of a course `.ir` file. An atom is any run of characters but spaces and parentheses.

import { CompileError, MAX_DEPTH, type Source, type Span } from "../../core/source.ts";
import { shortened } from "../../core/words.ts";

export interface Atom {
  readonly text: string;
  readonly span: Span;
}

export interface List {
  readonly items: readonly SExpression[];
  readonly span: Span;
}

export type SExpression = Atom | List;

/** A mistake in the file. The reader adds the source, to make a diagnostic of it. */
export class Mistake extends Error {
  constructor(
    readonly span: Span,
    message: string,
    readonly hint?: string,
    readonly phase: "syntax" | "semantic" = "syntax",
  ) {
    super(message);
  }

  in(source: Source): CompileError {
    const { phase, span, message, hint } = this;
    return new CompileError([{ phase, source, span, message, hint }]);
  }
}

export function isAtom(node: SExpression): node is Atom {
  return "text" in node;
}

/** `MOVE` for `(MOVE …)`; "" for anything that does not start with a word. */
export function headOf(node: SExpression): string {
  const first = isAtom(node) ? undefined : node.items.at(0);
  return first && isAtom(first) ? first.text : "";
}

const LONGEST_QUOTE = 40;

export function quote(node: SExpression): string {
  const text = isAtom(node) ? node.text : node.items.length === 0 ? "()" : `(${headOf(node)} …)`;
  return `\`${shortened(text, LONGEST_QUOTE)}\``;
}

export function readSExpression(text: string): SExpression {
  const top: SExpression[] = [];
  const open: { items: SExpression[]; span: Span }[] = [];
  for (const token of tokensOf(text)) {
    const { span } = token;
    if (token.text === ")") {
      const list = open.pop();
      if (!list) throw new Mistake(span, "this `)` closes nothing");
      (open.at(-1)?.items ?? top).push({ items: list.items, span: { ...list.span, end: span.end } });
    } else if (open.length === 0 && top.length > 0) {
      throw new Mistake(span, `expected the end of the file, found ${quote(token)}`, "Is there a `)` too many above?");
    } else if (token.text !== "(") {
      (open.at(-1)?.items ?? top).push(token);
    } else if (open.push({ items: [], span }) > MAX_DEPTH) {
      const hint = "A SEQ takes any number of statements, so a long function need not be a deep one.";
      throw new Mistake(span, `this is nested more than ${MAX_DEPTH} levels deep`, hint);
    }
  }
  const unclosed = open.at(-1);
  if (unclosed) throw new Mistake(unclosed.span, "this `(` is never closed");
  if (top.length === 0) throw new Mistake({ start: 0, end: 0, line: 1, column: 1 }, "the file has no (COMPUNIT …)");
  return top[0];
}

/** A `;` at the start of a word begins a comment. */
function* tokensOf(text: string): Generator<Atom> {
  let [line, column] = [1, 1];
  for (const { 0: token, index: start } of text.matchAll(/[()\n]|;[^\n]*|[^\S\n]+|[^\s()]+/g)) {
    if (!/^[\s;]/.test(token)) yield { text: token, span: { start, end: start + token.length, line, column } };
    if (token === "\n") [line, column] = [line + 1, 1];
    else column += token.length === 1 ? 1 : [...token].length;
  }
}
