// The algorithm under way: its pseudocode, and its working state.
import type { PseudocodeLine } from "../../../compiler/core/explanation.ts";
import type { StateTable } from "../../../compiler/core/step.ts";
import { toAscii } from "../text/ascii.ts";
import { sanitize, wrap } from "../text/lines.ts";
import {
  type Canvas,
  concatLines,
  type Line,
  type Lines,
  lazyLines,
  line,
  type Segment,
  styled,
  type View,
} from "../view.ts";

interface Pseudocode {
  readonly title: string;
  readonly lines: readonly PseudocodeLine[];
}

/** Marks the line for events of the kind `current`. */
export function algorithmView(algorithms: readonly Pseudocode[], current: string | null, canvas: Canvas): View {
  const lines: Line[] = [];
  let anchor: number | undefined;
  for (const algorithm of algorithms) {
    if (algorithms.length > 1)
      lines.push(...(lines.length > 0 ? [line()] : []), line(styled("strong", algorithm.title)));
    for (const { text, kinds } of algorithm.lines) {
      const isCurrent = current !== null && kinds.includes(current);
      if (isCurrent) anchor ??= lines.length;
      const marked = isCurrent ? line(styled("accent", "▸ "), styled("accent", text)) : line("  ", text);
      lines.push(...wrap(sanitize({ ...marked, isProse: true }, canvas.ascii), canvas.width, text.search(/\S/) + 4));
    }
  }
  const title = algorithms.length === 1 ? algorithms[0].title : "algorithm";
  return { title, lines, anchor, data: () => ({ algorithms, current }) };
}

/** A longer list would push the other tables out of the pane. */
const MAX_ITEMS = 60;
const WIDEST_INNER_COLUMN = 40;
/** A table's title, and the names of its columns. */
const HEADING_LINES = 2;

type ListTable = Extract<StateTable, { items: unknown }>;

function itemList(items: readonly string[]): Segment {
  if (items.length === 0) return styled("dim", "empty");
  const more = items.length > MAX_ITEMS ? `, … ${items.length - MAX_ITEMS} more` : "";
  return { text: items.slice(0, MAX_ITEMS).join(", ") + more };
}

export function stateView(tables: readonly StateTable[], canvas: Canvas): View {
  const parts = tables.map((table) => ("items" in table ? listLines(table, canvas) : tableLines(table, canvas)));
  const lines = concatLines(parts.length > 0 ? parts : [[line(styled("dim", "This step has no working state."))]]);
  const [anchor] = tables.flatMap((table, index) => {
    const current = "items" in table ? -1 : (table.current ?? -1);
    return current < 0 ? [] : lines.starts[index] + HEADING_LINES + current;
  });
  return { title: "state", lines, anchor, data: () => ({ tables }) };
}

function listLines({ title, items }: ListTable, { width, ascii }: Canvas): Line[] {
  return wrap(sanitize(line(styled("label", `${title}: `), itemList(items)), ascii), width, 2);
}

function tableLines({ title, columns, rows, current }: Exclude<StateTable, ListTable>, { ascii }: Canvas): Lines {
  const spell = (text: string): string => (ascii ? toAscii(text) : text);
  const widths = columns.map((name, k) => {
    const widest = rows.reduce((most, row) => Math.max(most, spell(row[k] ?? "").length), spell(name).length);
    return Math.min(widest, WIDEST_INNER_COLUMN);
  });
  function format(row: readonly string[]): string {
    const cells = row.map((cell, k) => spell(cell).padEnd(widths[k]));
    return cells.join("  ").trimEnd();
  }
  const body = lazyLines(rows.length, (k) =>
    k === current ? line(styled("accent", "▸ "), styled("strong", format(rows[k]))) : line("  ", format(rows[k])),
  );
  return concatLines([[line(styled("label", title)), line(styled("dim", `  ${format(columns)}`))], body]);
}

/** The short lists of a state on one line, for under the explanation. */
export function stateSummary(tables: readonly StateTable[]): Line | null {
  const lists = tables.filter((table) => "items" in table);
  if (lists.length === 0) return null;
  return line(...lists.flatMap(({ title, items }) => [styled("label", `${title}: `), itemList(items), "   "]));
}
