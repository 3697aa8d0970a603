import { UserError } from "./errors.ts";
import { shortened } from "./words.ts";

/** A text that the compiler reads. It is already decoded, and its lines end in "\n". */
export interface Source {
  readonly path: string;
  readonly text: string;
}

/** A stretch of a source: half-open offsets into its text, and where it starts, counting code points from 1. */
export interface Span {
  readonly start: number;
  readonly end: number;
  readonly line: number;
  readonly column: number;
}

/** For code that no line of the source asked for. */
export const NO_SPAN: Span = { start: 0, end: 0, line: 0, column: 0 };

/** The text of a span for a sentence: on one line, cut short, and between backquotes. */
export function quotedSpan({ text }: Source, { start, end }: Span, most = 32): string {
  return `\`${shortened(text.slice(start, Math.min(end, start + 8 * most)).replace(/\s+/g, " "), most)}\``;
}

export interface Diagnostic {
  readonly phase: "lexical" | "syntax" | "semantic";
  readonly source: Source;
  readonly span: Span;
  readonly message: string;
  readonly hint?: string;
}

/** The user's program is wrong. */
export class CompileError extends UserError {
  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map((diagnostic) => diagnostic.message).join("\n"));
  }
}

/** Finds an interface, such as `io.ixi`, outside the compiler. The built-in ones are tried after it. */
export type InterfaceFinder = (fileName: string) => Source | null;

/** No syntax tree is deeper, so later passes may recurse over one. */
export const MAX_DEPTH = 1000;
