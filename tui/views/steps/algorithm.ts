// The inside of an algorithm: its pseudocode, and its working state.
import type { PseudocodeLine } from "../../../compiler/core/explanation.ts";
import type { StateTable } from "../../../compiler/core/step.ts";
import { toAscii } from "../text/ascii.ts";
import { sanitize, wrap } from "../text/lines.ts";
import { type Canvas, type Line, lazyLines, line, type Segment, styled, type View } from "../view.ts";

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

/** More than fits a pane, whose lines a longer list would only take from the others. */
const MOST_ITEMS = 60;
const WIDEST_INNER_COLUMN = 40;

function listed(items: readonly string[]): Segment {
  if (items.length === 0) return styled("dim", "empty");
  const more = items.length > MOST_ITEMS ? `, … ${items.length - MOST_ITEMS} more` : "";
  return { text: items.slice(0, MOST_ITEMS).join(", ") + more };
}

export function stateView(tables: readonly StateTable[], canvas: Canvas): View {
  const makers: (() => Line)[] = [];
  const add = (made: Line): number => makers.push(() => made);
  let anchor: number | undefined;
  for (const table of tables) {
    if ("items" in table) {
      wrap(
        sanitize(line(styled("label", `${table.title}: `), listed(table.items)), canvas.ascii),
        canvas.width,
        2,
      ).forEach(add);
      continue;
    }
    const spell = (text: string): string => (canvas.ascii ? toAscii(text) : text);
    const widths = table.columns.map((name, k) =>
      Math.min(
        table.rows.reduce((widest, row) => Math.max(widest, spell(row[k] ?? "").length), spell(name).length),
        WIDEST_INNER_COLUMN,
      ),
    );
    const format = (row: readonly string[]): string =>
      row
        .map((cell, k) => spell(cell).padEnd(widths[k]))
        .join("  ")
        .trimEnd();
    add(line(styled("label", table.title)));
    add(line(styled("dim", `  ${format(table.columns)}`)));
    if (table.current !== undefined && table.current >= 0) anchor ??= makers.length + table.current;
    for (const [index, row] of table.rows.entries()) {
      makers.push(() =>
        index === table.current ? line(styled("accent", "▸ "), styled("strong", format(row))) : line("  ", format(row)),
      );
    }
  }
  if (makers.length === 0) add(line(styled("dim", "This step has no working state.")));
  return {
    title: "state",
    lines: lazyLines(makers.length, (index) => makers[index]()),
    anchor,
    data: () => ({ tables }),
  };
}

/** The short lists of a state on one line, for under the explanation. */
export function glanceAt(tables: readonly StateTable[]): Line | null {
  const lists = tables.filter((table) => "items" in table);
  return lists.length === 0
    ? null
    : line(...lists.flatMap(({ title, items }) => [styled("label", `${title}: `), listed(items), "   "]));
}
