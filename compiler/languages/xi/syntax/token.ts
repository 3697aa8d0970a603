import type { Span } from "../../../core/source.ts";
import type { BinaryOperator } from "./ast.ts";

/** Those of every dialect. */
export const KEYWORDS = ["use", "if", "while", "else", "return", "length", "int", "bool", "true", "false"] as const;

export type Keyword = (typeof KEYWORDS)[number] | "record" | "class" | "extends" | "new" | "this" | "null" | "break";
export type Punctuation = BinaryOperator | "!" | "=" | "(" | ")" | "[" | "]" | "{" | "}" | "," | ":" | ";" | "_" | ".";

interface Lexeme {
  /** As written in the source. */
  readonly text: string;
  readonly span: Span;
}

/** A keyword or punctuation mark is its own kind. Every list of tokens closes with one of kind `end`. */
export type Token =
  | (Lexeme & { readonly kind: Keyword | Punctuation | "name" | "end" })
  | (Lexeme & { readonly kind: "integer"; readonly value: bigint })
  | (Lexeme & { readonly kind: "character"; readonly value: number })
  | (Lexeme & { readonly kind: "string"; readonly value: readonly number[] });

export type TokenKind = Token["kind"];

/** The largest literal. It is an int only under a minus, which the parser checks. */
export const TWO_TO_THE_63 = 1n << 63n;
export const INT_RANGE_HINT = "an int lies between -9223372036854775808 and 9223372036854775807";

/** Whether two tokens are written with no space between them, as the halves of `&&` are. */
export function areAdjacent(first: Token | undefined, second: Token | undefined): boolean {
  return first !== undefined && first.span.end === second?.span.start;
}
