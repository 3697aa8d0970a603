// Measuring, cutting and wrapping styled lines by the columns that a terminal gives them.
import stringWidth from "string-width";
import { type Canvas, type Line, line, plainText, type Segment, type Style } from "../view.ts";
import { toAscii } from "./ascii.ts";
import { printable } from "./printable.ts";

/** Latin, Greek, punctuation, arrows, mathematics and box drawing: one column each, and nearly all that we show. */
const NARROW =
  /^[ -~\u00a1-\u00ac\u00ae-\u024f\u0391-\u03c9\u2010-\u2027\u2039\u203a\u2190-\u22ff\u2500-\u25fc\u2713\u2717]*$/;
export const TAB_WIDTH = 4;

export function isNarrow(text: string): boolean {
  return NARROW.test(text);
}

export function widthOf(text: string): number {
  return isNarrow(text) ? text.length : stringWidth(text);
}

export function lineWidth(styledLine: Line): number {
  return widthOf(plainText(styledLine));
}

export function sanitizeText(text: string, ascii: boolean): string {
  const shown = printable(text.replaceAll("\t", " ".repeat(TAB_WIDTH)));
  return ascii ? toAscii(shown) : shown;
}

/** Every line goes through here before it is shown, so no text can send the terminal a control sequence. */
export function sanitize(source: Line, ascii: boolean): Line {
  const segments = source.segments.map((segment) => ({ ...segment, text: sanitizeText(segment.text, ascii) }));
  return { ...source, segments };
}

/** The columns `from` to `to` of a text. A wide character that is cut in half becomes a space. */
export function sliceColumns(text: string, from: number, to: number): string {
  if (isNarrow(text)) return text.slice(Math.max(from, 0), Math.max(to, 0));
  let column = 0;
  let kept = "";
  for (const { segment } of new Intl.Segmenter().segment(text)) {
    if (column >= to) break;
    const end = column + widthOf(segment);
    kept += column >= from && end <= to ? segment : " ".repeat(Math.max(Math.min(end, to) - Math.max(column, from), 0));
    column = end;
  }
  return kept;
}

export function sliceLine(source: Line, from: number, to: number): Line {
  let column = 0;
  const segments = source.segments.flatMap((segment): Segment[] => {
    const start = column;
    column += widthOf(segment.text);
    if (column <= from || start >= to) return [];
    if (start >= from && column <= to) return [segment];
    return [{ ...segment, text: sliceColumns(segment.text, from - start, to - start) }];
  });
  return { ...source, segments };
}

/** Exactly `width` columns, starting at column `from`: padded, or cut with a mark. */
export function fittedLine(source: Line, width: number, ascii: boolean, from = 0): Line {
  const room = Math.max(width, 0);
  const isCut = lineWidth(source) - from > room && room > 0;
  const { segments } = sliceLine(source, from, from + room - (isCut ? 1 : 0));
  const padding = " ".repeat(Math.max(room - lineWidth({ segments }), 0));
  return { ...source, segments: [...segments, isCut ? { text: ascii ? ">" : "…", style: "dim" } : { text: padding }] };
}

/** Breaks a line at spaces. Lines after the first are indented by `hang`. */
export function wrap(source: Line, width: number, hang = 0): Line[] {
  const total = lineWidth(source);
  if (total <= width) return [source];
  const indent = hang < width / 2 ? hang : 0;
  const text = plainText(source);
  const rows: Line[] = [];
  let gap: Line["gap"];
  for (let column = 0; column < total; ) {
    const room = Math.max(width - (rows.length > 0 ? indent : 0), 1);
    const window = sliceColumns(text, column, column + room + 1);
    const space = total - column <= room ? -1 : window.lastIndexOf(" ");
    const length = space > 0 ? widthOf(window.slice(0, space)) : room;
    const { segments } = sliceLine(source, column, column + length);
    rows.push({ ...source, gap, segments: rows.length > 0 ? [{ text: " ".repeat(indent) }, ...segments] : segments });
    gap = space > 0 ? " " : "";
    column += length + gap.length;
  }
  return rows;
}

/** Undoes `wrap`, for output that programs read: a sentence on one line can be searched for. */
export function unwrap(lines: readonly Line[]): Line[] {
  const whole: Line[] = [];
  for (const each of lines) {
    const above = each.gap === undefined ? undefined : whole.pop();
    whole.push(above ? line(...above.segments, each.gap ?? "", plainText(each).trimStart()) : each);
  }
  return whole;
}

export type TableCell = string | Segment;

/** Lines up rows of cells. With a `width`, the last column wraps under itself. */
export function columns(
  rows: readonly (readonly TableCell[])[],
  ascii: boolean,
  width = Number.POSITIVE_INFINITY,
): Line[] {
  const cells = rows.map((row) => sanitize(line(...row), ascii).segments);
  const widths: number[] = [];
  for (const row of cells) {
    for (const [k, cell] of row.slice(0, -1).entries()) widths[k] = Math.max(widths[k] ?? 0, widthOf(cell.text) + 2);
  }
  return cells.flatMap((row) => {
    const padded = row.flatMap((cell, k) =>
      k < row.length - 1 ? [cell, { text: " ".repeat(widths[k] - widthOf(cell.text)) }] : [cell],
    );
    const hang = widths.slice(0, row.length - 1).reduce((sum, columnWidth) => sum + columnWidth, 0);
    return wrap({ segments: padded }, width, hang);
  });
}

/** Prose, wrapped. Each "\n" starts a new line. */
export function paragraphs(text: string, { width, ascii }: Canvas, style?: Style): Line[] {
  return text
    .split("\n")
    .flatMap((part) => wrap(sanitize({ ...line({ text: part, style }), isProse: true }, ascii), width));
}
