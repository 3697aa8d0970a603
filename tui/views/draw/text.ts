// Measures and cuts the plain strings that pictures are made of. Unlike `text/lines.ts`, it takes text that has not
// been sanitized, and measures it as it will reach the terminal, so that pictures line up under `--ascii` too.
import type { CodeLine } from "../../../compiler/core/listing.ts";
import { toAscii } from "../text/ascii.ts";
import { widthOf } from "../text/lines.ts";
import { printable } from "../text/printable.ts";
import { type Canvas, type Line, line, type Segment, type Style, styled, type View } from "../view.ts";

/** Marks what the current step or the cursor touches. */
export const HERE: Segment = styled("accent", " ◀");

export function blockLabel(text: string, touched: boolean): Segment[] {
  return [styled("label", text), ...(touched ? [HERE] : [])];
}

export function drawnWidth(text: string, canvas: Canvas): number {
  return canvas.ascii ? toAscii(printable(text)).length : widthOf(printable(text));
}

export function widthOfAll(segments: readonly Segment[], canvas: Canvas): number {
  return segments.reduce((sum, segment) => sum + drawnWidth(segment.text, canvas), 0);
}

export function widest(texts: Iterable<string>, canvas: Canvas): number {
  let most = 0;
  for (const text of texts) most = Math.max(most, drawnWidth(text, canvas));
  return most;
}

export function spaces(count: number): string {
  return " ".repeat(Math.max(count, 0));
}

/** Ends in an ellipsis if it had to be cut. */
export function clipped(text: string, width: number, canvas: Canvas): string {
  if (drawnWidth(text, canvas) <= width) return text;
  let room = width - drawnWidth("…", canvas);
  if (room < 0) return ".".repeat(Math.max(width, 0));
  let kept = "";
  for (const character of text) {
    room -= drawnWidth(character, canvas);
    if (room < 0) break;
    kept += character;
  }
  return `${kept}…`;
}

/** Exactly `width` columns. */
export function fitted(text: string, width: number, canvas: Canvas): string {
  const kept = clipped(text, width, canvas);
  return kept + spaces(width - drawnWidth(kept, canvas));
}

/** Fills rows with words, a space apart. There is always a row, and a word is never broken. */
export function wrapWords(words: readonly string[], width: number, canvas: Canvas): string[] {
  const rows: string[] = [];
  let used = Number.POSITIVE_INFINITY;
  for (const word of words) {
    const needed = drawnWidth(word, canvas);
    if (used + 1 + needed > width) {
      rows.push(word);
      used = needed;
    } else {
      rows[rows.length - 1] += ` ${word}`;
      used += 1 + needed;
    }
  }
  return rows.length > 0 ? rows : [""];
}

/** As many of the names as fit, and how many more there are. */
export function abridged(names: readonly string[], width: number, canvas: Canvas): string {
  if (names.length === 0) return "∅";
  const all = names.length <= width ? names.join(" ") : null;
  if (all !== null && drawnWidth(all, canvas) <= width) return all;
  let room = width - `+${names.length}`.length;
  const kept = names.slice(0, Math.max(width, 0)).filter((name) => {
    room -= drawnWidth(name, canvas) + 1;
    return room >= 0;
  });
  return [...kept, `+${names.length - kept.length}`].join(" ");
}

/** A remark above or under a picture. */
export function remark(text: string, canvas: Canvas, style: Style = "dim"): Line[] {
  return wrapWords(text.split(" "), canvas.width, canvas).map((row) => line(styled(style, row)));
}

/** A view that only says why there is nothing to draw. `data` is its JSON. */
export function emptyView(title: string, reason: string, canvas: Canvas, data?: unknown): View {
  return { title, lines: remark(reason, canvas), data: data === undefined ? undefined : () => data };
}

/** A key to a picture's symbols, in as few lines as will hold it. */
export function legend(entries: readonly string[], canvas: Canvas): Line[] {
  const spaced = entries.map((entry) => `${entry} `);
  return wrapWords(spaced, canvas.width + 1, canvas).map((row) => line(styled("dim", row.trimEnd())));
}

/** What links a line of a picture to the code that it shows. */
export function tagsOf({ block, node }: Pick<CodeLine, "block" | "node">): Omit<Line, "segments"> {
  return { block, node, sourceLine: node?.span.line || undefined };
}
