// Lays out a tree as lines, without recursion: a term is as deep as its program is long.
import type { CodeLine } from "../../core/listing.ts";

/** Text, the start of a new line that shows `node`, or a part that is laid out only when its turn comes. */
export type Piece = string | { readonly depth: number; readonly node: CodeLine["node"] } | (() => readonly Piece[]);

/** Deeper lines are indented no further, or they would all be blank in a pane. */
const DEEPEST = 16;

function* flattened(root: readonly Piece[]): Generator<Exclude<Piece, () => unknown>> {
  const stack = root.toReversed();
  for (let piece = stack.pop(); piece !== undefined; piece = stack.pop()) {
    if (typeof piece !== "function") yield piece;
    else for (const inner of piece().toReversed()) stack.push(inner);
  }
}

/** The first piece must start a line. */
export function linesOf(pieces: readonly Piece[]): CodeLine[] {
  const lines: { text: string; node: CodeLine["node"] }[] = [];
  for (const piece of flattened(pieces)) {
    if (typeof piece === "string") lines[lines.length - 1].text += piece;
    else lines.push({ text: "  ".repeat(Math.min(piece.depth, DEEPEST)), node: piece.node });
  }
  return lines;
}

/** On one line, and cut short at `width`. */
export function onOneLine(pieces: readonly Piece[], width: number): string {
  let text = "";
  for (const piece of flattened(pieces)) {
    text += typeof piece === "string" ? piece : " ";
    if (text.length > width) return `${text.slice(0, width - 1).trimEnd()}…`;
  }
  return text;
}
