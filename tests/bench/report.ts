// How figures are printed.
import { geometricMean } from "./measure.ts";

const LABEL_WIDTH = 44;

interface Figure {
  readonly label: string;
  readonly value: number;
  readonly unit?: string;
  /** The most that it should be. */
  readonly target?: number;
  readonly note?: string;
}

export function show({ label, value, unit = "", target, note }: Figure): void {
  const amount = `${value.toFixed(value < 10 ? 2 : value < 100 ? 1 : 0).padStart(7)} ${unit.padEnd(3)}`;
  const verdict = target === undefined ? "" : `${value <= target ? "meets" : "MISSES"} ${`${target} ${unit}`.trim()}`;
  console.log(`  ${label.padEnd(LABEL_WIDTH)}${amount}  ${verdict.padEnd(16)}${note ?? ""}`.trimEnd());
}

/** Shows the first time over the second. */
export function showRatio(label: string, [ours, theirs]: readonly number[], target?: number): Figure {
  const figure = { label, value: ours / theirs, target, note: `${ours.toFixed(0)} ms over ${theirs.toFixed(0)} ms` };
  show(figure);
  return figure;
}

export function showSummary(figures: readonly Figure[], targets: { mean?: number; worst: number }): void {
  const worst = figures.reduce((a, b) => (b.value > a.value ? b : a));
  show({ label: "geometric mean", value: geometricMean(figures.map(({ value }) => value)), target: targets.mean });
  show({ label: "worst", value: worst.value, target: targets.worst, note: worst.label });
}

/** The first column is text, and the others are numbers. */
export function markdownTable(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const rule = widths.map((width, column) => (column === 0 ? "-".repeat(width) : `${"-".repeat(width - 1)}:`));
  const padded = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return [rows[0], rule, ...rows.slice(1)].map((row) => `| ${row.map(padded).join(" | ")} |`).join("\n");
}
