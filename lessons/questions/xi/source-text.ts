// Expressions and statements as a question or an answer names them: by their text.
import type { Source, Span } from "../../../compiler/core/source.ts";

export function sourceTextAt({ text }: Source, { start, end }: Span): string {
  return text.slice(start, end).replace(/\s+/g, " ");
}

export function isWithin(inner: Span, outer: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** Spaces, backticks and parentheses around the whole do not count. */
export function isSameCode(a: string, b: string): boolean {
  const [left, right] = [a, b].map((text) => text.replace(/[\s`]/g, ""));
  return left === right || left === `(${right})` || right === `(${left})`;
}
