// The working state of the algorithm under way: its lists and tables.
import type { StateTable } from "../../../compiler/core/step.ts";
import { drawnWidth, spaces } from "../draw/text.ts";
import { sanitize, wrap } from "../text/lines.ts";
import {
  type Canvas,
  concatLines,
  type Line,
  type Lines,
  lazyLines,
  line,
  type Segment,
  stacked,
  styled,
  type View,
  type ViewPart,
} from "../view.ts";

/** A longer list would push the other tables out of the pane. */
const MAX_ITEMS = 60;
const WIDEST_INNER_COLUMN = 40;

type ListTable = Extract<StateTable, { items: unknown }>;

function itemList(items: readonly string[]): Segment {
  if (items.length === 0) return styled("dim", "empty");
  const more = items.length > MAX_ITEMS ? `, … ${items.length - MAX_ITEMS} more` : "";
  return { text: items.slice(0, MAX_ITEMS).join(", ") + more };
}

export function stateView(tables: readonly StateTable[], canvas: Canvas): View {
  const none = { lines: [line(styled("dim", "This step has no working state."))] };
  const parts = tables.length > 0 ? tables.map((table) => tablePart(table, canvas)) : [none];
  return { title: "state", ...stacked(parts), data: () => ({ tables }) };
}

export function tablePart(table: StateTable, canvas: Canvas): ViewPart {
  if ("items" in table) return { lines: listLines(table, canvas) };
  const { current = -1, rows } = table;
  const lines = tableLines(table, canvas);
  return { lines, anchor: current < 0 ? undefined : lines.length - rows.length + current };
}

function listLines({ title, items }: ListTable, { width, ascii }: Canvas): Line[] {
  return wrap(sanitize(line(styled("label", `${title}: `), itemList(items)), ascii), width, 2);
}

function tableLines({ title, columns, rows, current }: Exclude<StateTable, ListTable>, canvas: Canvas): Lines {
  const widths = (columns.length > 0 ? columns : (rows[0] ?? [])).map((_, k) => {
    const widest = [columns, ...rows].reduce((most, row) => Math.max(most, drawnWidth(row[k] ?? "", canvas)), 0);
    return Math.min(widest, WIDEST_INNER_COLUMN);
  });
  function format(row: readonly string[]): string {
    const cells = row.map((cell, k) => cell + spaces(widths[k] - drawnWidth(cell, canvas)));
    return cells.join("  ").trimEnd();
  }
  const body = lazyLines(rows.length, (k) =>
    k === current ? line(styled("accent", "▸ "), styled("strong", format(rows[k]))) : line("  ", format(rows[k])),
  );
  const heading = columns.length > 0 ? [line(styled("dim", `  ${format(columns)}`))] : [];
  return concatLines([[line(styled("label", title)), ...heading], body]);
}

/** The short lists of a state on one line, for under the explanation. */
export function stateSummary(tables: readonly StateTable[]): Line | null {
  const lists = tables.filter((table) => "items" in table).filter(({ isIdle }) => !isIdle);
  if (lists.length === 0) return null;
  return line(...lists.flatMap(({ title, items }) => [styled("label", `${title}: `), itemList(items), "   "]));
}
