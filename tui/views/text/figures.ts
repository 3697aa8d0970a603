// Tables of figures, such as sizes and instruction counts. For all of them, lower is better.
import { type Line, line, type Segment, styled } from "../view.ts";
import { lineWidth, widthOf } from "./lines.ts";

/** From here on, a change reads better as a percentage. */
const LARGE_CHANGE = 10_000;

export function showNumber(value: number | null | undefined): string {
  return value?.toLocaleString("en-US") ?? "-";
}

export function showShare(change: number, of: number): string {
  if (of === 0) return "";
  const percent = (100 * Math.abs(change)) / of;
  return `${change < 0 ? "-" : "+"}${percent.toFixed(percent < 10 ? 1 : 0)}%`;
}

/** Empty if there is none, or if a figure is missing. */
export function changeOf(from: number | null | undefined, to: number | null | undefined): Segment {
  if (typeof from !== "number" || typeof to !== "number" || from === to) return { text: "" };
  const change = to - from;
  const isLarge = Math.abs(change) >= LARGE_CHANGE && from > 0;
  const text = isLarge ? showShare(change, from) : `${change > 0 ? "+" : ""}${showNumber(change)}`;
  return styled(change < 0 ? "good" : "warning", text);
}

export interface Column {
  readonly cells: readonly Segment[];
  readonly align: "left" | "right";
  /** The spaces before it. */
  readonly gap: number;
}

export function tightened(columns: readonly Column[]): Column[] {
  return columns.map((column) => ({ ...column, gap: Math.min(column.gap, 1) }));
}

export function tableOf(columns: readonly Column[]): Line[] {
  const widths = columns.map(({ cells, gap }) => gap + Math.max(...cells.map(({ text }) => widthOf(text))));
  return columns[0].cells.map((_, row) =>
    line(
      ...columns.flatMap(({ cells, align, gap }, k) => {
        const padding = widths[k] - widthOf(cells[row].text);
        return align === "right"
          ? [" ".repeat(padding), cells[row]]
          : [" ".repeat(gap), cells[row], " ".repeat(padding - gap)];
      }),
    ),
  );
}

/** The first of these tables that fits in `width` columns. */
export function firstFitting(tables: readonly (readonly Column[])[], width: number): Line[] | undefined {
  return tables.map(tableOf).find(([heading]) => lineWidth(heading) <= width);
}
