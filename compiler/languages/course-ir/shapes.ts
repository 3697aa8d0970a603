// Taking S-expressions apart, with a message for each that has the wrong shape.

import { nearest } from "../../core/nearest.ts";
import { type Constant, constant } from "../../ir/operand.ts";
import { MIN_INT } from "../../ir/operators.ts";
import { type Atom, headOf, isAtom, Mistake, quote, type SExpression } from "./s-expression.ts";
import { EXPRESSIONS, STATEMENTS } from "./vocabulary.ts";

export function unexpected(node: SExpression, wanted: string): never {
  throw new Mistake(node.span, `expected ${wanted}, found ${quote(node)}`, hintFor(headOf(node), wanted));
}

function hintFor(head: string, wanted: string): string | undefined {
  if (wanted === "a statement" && EXPRESSIONS.includes(head)) return "(EXP …) makes a statement of an expression.";
  if (wanted === "an expression" && STATEMENTS.includes(head)) return "(ESEQ …) puts a statement in an expression.";
  const near = nearest(head, [...STATEMENTS, ...EXPRESSIONS, "COMPUNIT", "FUNC", "DATA"]);
  return near && near !== head ? `Did you mean ${near}?` : undefined;
}

/** What follows the head of a node that looks like `pattern`, in which `[part]` is optional. */
export function partsOf(node: SExpression, pattern: string): readonly SExpression[] {
  const wanted = pattern.split(" ").slice(1);
  const parts = isAtom(node) ? [] : node.items.slice(1);
  const fewest = wanted.filter((part) => !part.startsWith("[")).length;
  if (parts.length >= fewest && parts.length <= wanted.length) return parts;
  const problem = parts.length < fewest ? "few" : "many";
  throw new Mistake(node.span, `this ${headOf(node)} has too ${problem} parts`, `It is written ${pattern}.`);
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
    throw new Mistake(span, `${quote(node)} does not fit in 64 bits`);
  return constant(value);
}
