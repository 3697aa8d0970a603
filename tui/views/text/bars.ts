// A horizontal bar chart. Negative bars grow to the left of an axis.
import { fitted, spaces, widest } from "../draw/text.ts";
import { type Canvas, type Line, line, type Segment, styled } from "../view.ts";

interface BarRow {
  readonly label: string;
  readonly value: number;
  readonly note?: string;
}

const SHORTEST = 6;
const LONGEST = 60;
const EIGHTHS = ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"];

export function barChart(rows: readonly BarRow[], canvas: Canvas): Line[] {
  const numbers = rows.map(({ value }) => value.toLocaleString("en-US", { maximumFractionDigits: 2 }));
  const numberWidth = widest(numbers, canvas);
  const labels = rows.map((row) => row.label);
  const labelWidth = Math.min(widest(labels, canvas), Math.max(canvas.width - numberWidth - SHORTEST - 3, 4));
  const notes = rows.map(({ note }) => (note ? ` ${note}` : ""));
  const free = canvas.width - labelWidth - numberWidth - 3;
  const room = Math.min(Math.max(free - widest(notes, canvas), free >> 1, SHORTEST), LONGEST);

  const lengths = rows.map(({ value }) => (Number.isFinite(value) ? value : 0));
  const below = -lengths.reduce((least, value) => Math.min(least, value), 0);
  const above = lengths.reduce((most, value) => Math.max(most, value), 0);
  const scale = (room - (below > 0 && above > 0 ? 1 : 0)) / (below + above || 1);
  const left = Math.min(Math.ceil(below * scale), room - (above > 0 ? 1 : 0));

  return rows.map(({ label }, index): Line => {
    const bar = barOf(lengths[index] * scale, left, room - left, canvas);
    const number = styled("strong", ` ${numbers[index].padStart(numberWidth)} `);
    return line(fitted(label, labelWidth, canvas), number, ...bar, styled("dim", notes[index]));
  });
}

/** Only zero has no bar at all. */
function barOf(cells: number, left: number, right: number, canvas: Canvas): Segment[] {
  const negative = cells < 0 ? "▒".repeat(Math.min(Math.max(Math.round(-cells), 1), left)) : "";
  const eighths = canvas.ascii ? 8 * Math.max(Math.round(cells), 1) : Math.max(Math.round(8 * cells), 1);
  const positive = cells > 0 ? ("█".repeat(eighths >> 3) + EIGHTHS[eighths % 8]).slice(0, right) : "";
  return [
    styled("warning", spaces(left - negative.length) + negative),
    styled("dim", "│"),
    styled("accent", positive.padEnd(right)),
  ];
}
