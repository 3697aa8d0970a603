import type { Span } from "./syntax/source.ts";

/** One printed line of code in any form, with what it shows, so that views can link panes together. */
export interface CodeLine {
  readonly text: string;
  /** The label of the block that the line is in. */
  readonly block?: string;
  /** The instruction or statement. An instruction keeps its id from pass to pass. */
  readonly node?: { readonly id?: number; readonly span: Span };
}

export function textOf(lines: readonly CodeLine[]): string {
  return lines.map((line) => `${line.text}\n`).join("");
}
