// An error in the user's program, as plain text.
import type { Diagnostic, Span } from "../../../compiler/core/source.ts";
import { TAB_WIDTH, widthOf } from "../text/lines.ts";
import { printable } from "../text/printable.ts";

const MAX_MESSAGE = 400;
const CUT = "…";

/** The place and message; the source line, cut to fit `width` columns; a caret; and the hint. */
export function formatDiagnostic({ source, span, message, hint }: Diagnostic, width = 100): string[] {
  const place = span.line > 0 ? `:${span.line}:${span.column}` : "";
  const lines = [`${printable(source.path)}${place}: error: ${abridge(message)}`];
  const gutter = " ".repeat(String(span.line).length + 2);
  if (span.line > 0) {
    const [code, caret] = excerpt(source.text, span, Math.max(width - gutter.length - 2, 16));
    lines.push(` ${span.line} | ${code}`.trimEnd(), `${gutter}| ${caret}`);
  }
  if (hint) lines.push(`${gutter}hint: ${abridge(hint)}`);
  return lines;
}

/** A message quotes names and types, which can be of any length. */
function abridge(text: string): string {
  const half = MAX_MESSAGE / 2;
  return printable(text.length > MAX_MESSAGE ? text.slice(0, half) + CUT + text.slice(-half) : text);
}

/** One grapheme as it is drawn, and its offset in the source. */
interface Cell {
  readonly offset: number;
  readonly shown: string;
  readonly width: number;
}

function excerpt(text: string, span: Span, room: number): [code: string, caret: string] {
  const lineStart = span.start === 0 ? 0 : text.lastIndexOf("\n", span.start - 1) + 1;
  const lineBreak = text.indexOf("\n", span.start);
  const lineEnd = lineBreak < 0 ? text.length : lineBreak;
  // Only the neighbourhood of the error is measured, since a line may be megabytes long.
  const from = Math.max(lineStart, span.start - 4 * room);
  const to = Math.min(lineEnd, span.start + 4 * room);
  const cells = cellsOf(text.slice(from, to), from);
  const focus = span.start < to ? cells.findLastIndex((cell) => cell.offset <= span.start) : cells.length;

  const fits = widthOfCells(cells) <= room;
  const afterWidth = widthOfCells(cells.slice(focus));
  const roomBefore = fits ? room : Math.max(room / 2, room - 2 - afterWidth);
  const before = takeWidth(cells.slice(0, focus).reverse(), roomBefore).reverse();
  const after = takeWidth(cells.slice(focus), fits ? room : room - 2 - widthOfCells(before));
  const opening = from > lineStart || before.length < focus ? CUT : "";
  const closing = to < lineEnd || focus + after.length < cells.length ? CUT : "";

  const code = opening + [...before, ...after].map((cell) => cell.shown).join("") + closing;
  const marked = widthOfCells(after.filter((cell) => cell.offset < span.end));
  return [code, `${" ".repeat(opening.length + widthOfCells(before))}^${"~".repeat(Math.max(marked - 1, 0))}`];
}

function cellsOf(text: string, base: number): Cell[] {
  const cells: Cell[] = [];
  let column = 0;
  for (const { segment, index } of new Intl.Segmenter().segment(text)) {
    const shown = segment === "\t" ? " ".repeat(TAB_WIDTH - (column % TAB_WIDTH)) : printable(segment);
    const width = widthOf(shown);
    cells.push({ offset: base + index, shown, width });
    column += width;
  }
  return cells;
}

function takeWidth(cells: readonly Cell[], room: number): Cell[] {
  let used = 0;
  return cells.filter((cell) => {
    used += cell.width;
    return used <= room;
  });
}

function widthOfCells(cells: readonly Cell[]): number {
  return cells.reduce((sum, cell) => sum + cell.width, 0);
}
