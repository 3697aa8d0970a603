// A parse table for display: a column for each symbol or, where those would be too many to read, a list in each row.
import { groupBy } from "../../core/maps.ts";
import type { StateTable } from "../../core/step.ts";
import type { Grammar } from "./grammar.ts";

interface Grid {
  readonly corner: string;
  readonly rows: readonly number[];
  readonly nameOf: (row: number) => string;
  readonly cellsOf: (row: number) => readonly (readonly [symbol: number, text: string])[];
  readonly columns: readonly number[];
  /** Given a current row, only those around it are shown. */
  readonly current?: number;
}

const MAX_COLUMNS = 30;
const ROWS_AROUND = 100;

export function gridOf(
  { names }: Grammar,
  title: string,
  { corner, rows, nameOf, cellsOf, columns, current }: Grid,
): StateTable {
  const at = current === undefined ? -1 : rows.indexOf(current);
  const first = Math.max(at - ROWS_AROUND, 0);
  const isWide = columns.length > MAX_COLUMNS;
  function cells(row: number): string[] {
    const texts = new Map(cellsOf(row));
    if (!isWide) return columns.map((symbol) => texts.get(symbol) ?? "");
    const lists = Array.from(
      groupBy(texts, ([, text]) => text),
      ([text, same]) => `${same.map(([symbol]) => names[symbol]).join(" ")}: ${text}`,
    );
    return [lists.join("   ")];
  }
  return {
    title,
    columns: [corner, ...(isWide ? ["entries"] : columns.map((symbol) => names[symbol]))],
    rows: rows.slice(first, at < 0 ? undefined : at + ROWS_AROUND).map((row) => [nameOf(row), ...cells(row)]),
    current: at < 0 ? undefined : at - first,
  };
}
