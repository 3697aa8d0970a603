// Reads the one S-expression of a course `.ir` file, and takes its nodes apart, with an error for each wrong shape.
// An atom is any run of characters but spaces and parentheses.
import { nearest } from "../../core/nearest.ts";
import { MAX_DEPTH, type Span } from "../../core/source.ts";
import { shortened } from "../../core/words.ts";
import { type Constant, constant } from "../../ir/operand.ts";
import { MIN_INT } from "../../ir/operators.ts";
import { EXPRESSIONS, KEYWORDS, STATEMENTS } from "./names.ts";

export interface Atom {
  readonly text: string;
  readonly span: Span;
}

export interface List {
  readonly items: readonly SExpression[];
  readonly span: Span;
}

export type SExpression = Atom | List;

/** An error in the file. `readCourseIr` adds the source, to make a diagnostic of it. */
export class ReadError extends Error {
  constructor(
    readonly span: Span,
    message: string,
    readonly hint?: string,
    readonly phase: "syntax" | "semantic" = "syntax",
  ) {
    super(message);
  }
}

export function semanticError(span: Span, message: string, suggestion?: string): never {
  throw new ReadError(span, message, suggestion && `Did you mean ${suggestion}?`, "semantic");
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
      if (!list) throw new ReadError(span, "this `)` closes nothing");
      (open.at(-1)?.items ?? top).push({ items: list.items, span: { ...list.span, end: span.end } });
    } else if (open.length === 0 && top.length > 0) {
      throw new ReadError(
        span,
        `expected the end of the file, found ${quote(token)}`,
        "Is there a `)` too many above?",
      );
    } else if (token.text !== "(") {
      (open.at(-1)?.items ?? top).push(token);
    } else if (open.push({ items: [], span }) > MAX_DEPTH) {
      const hint = "A SEQ takes any number of statements, so a long function need not be a deep one.";
      throw new ReadError(span, `this is nested more than ${MAX_DEPTH} levels deep`, hint);
    }
  }
  const unclosed = open.at(-1);
  if (unclosed) throw new ReadError(unclosed.span, "this `(` is never closed");
  if (top.length === 0) throw new ReadError({ start: 0, end: 0, line: 1, column: 1 }, "the file has no (COMPUNIT …)");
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

export function unexpected(node: SExpression, wanted: string): never {
  throw new ReadError(node.span, `expected ${wanted}, found ${quote(node)}`, hintFor(headOf(node), wanted));
}

function hintFor(head: string, wanted: string): string | undefined {
  if (wanted === "a statement" && EXPRESSIONS.includes(head)) return "(EXP …) makes a statement of an expression.";
  if (wanted === "an expression" && STATEMENTS.includes(head)) return "(ESEQ …) puts a statement in an expression.";
  const near = nearest(head, KEYWORDS);
  return near && near !== head ? `Did you mean ${near}?` : undefined;
}

/** What follows the head of a node that looks like `pattern`, in which `[part]` is optional. */
export function partsOf(node: SExpression, pattern: string): readonly SExpression[] {
  const wanted = pattern.split(" ").slice(1);
  const parts = isAtom(node) ? [] : node.items.slice(1);
  const fewest = wanted.filter((part) => !part.startsWith("[")).length;
  if (parts.length >= fewest && parts.length <= wanted.length) return parts;
  const problem = parts.length < fewest ? "few" : "many";
  throw new ReadError(node.span, `this ${headOf(node)} has too ${problem} parts`, `It is written ${pattern}.`);
}

export function atomOf(node: SExpression, wanted: string): Atom {
  return isAtom(node) ? node : unexpected(node, wanted);
}

/** A word may be written with or without a sign, so 9223372036854775808 is the least integer. */
export function integerOf(node: SExpression): Constant {
  const { text, span } = atomOf(node, "an integer");
  if (!/^[-+]?\d+$/.test(text)) unexpected(node, "an integer");
  const value = /[1-9]\d{20}/.test(text) ? null : BigInt(text);
  if (value === null || value < MIN_INT || value >= 2n ** 64n)
    throw new ReadError(span, `${quote(node)} does not fit in 64 bits`);
  return constant(value);
}
