// A paused run: its values, its registers and stack slots, its calls and its output.
import { shortened } from "../../../compiler/core/words.ts";
import { columns, type TableCell } from "../text/lines.ts";
import { type Canvas, findRow, type Line, line, styled, type View } from "../view.ts";
import { outputLines } from "./runs.ts";

export interface ValueRow {
  readonly name: string;
  readonly value: string;
  /** For a register or a slot: the name of the value in it. */
  readonly holds?: string | null;
  /** By the last instruction. */
  readonly changed: boolean;
  /** An older version, or a place that holds no value. */
  readonly faded: boolean;
}

interface Call {
  readonly function: string;
  readonly line: number;
  readonly source: string;
}

/** Sections by their names. Those that are empty are left out. */
export function valuesView(
  title: string,
  sections: Readonly<Record<string, readonly ValueRow[]>>,
  { ascii, width, height }: Canvas,
): View {
  // In a pane, a linked list would push the other values out of view. `:print` shows all of one.
  const longest = height === undefined ? Number.POSITIVE_INFINITY : Math.max(width, 2 * width - 30);
  const filled = Object.entries(sections).filter(([, readings]) => readings.length > 0);
  const lines = filled.flatMap(([name, readings]): Line[] => [
    ...(filled.length > 1 ? [line(styled("label", name))] : []),
    ...columns(
      readings.map((row) => rowOf({ ...row, value: shortened(row.value, longest) })),
      ascii,
      width,
    ),
  ]);
  return {
    title,
    lines: lines.length > 0 ? lines : [line(styled("dim", "Nothing has a value here."))],
    anchor: findRow(lines, ({ segments }) => segments[0]?.text.startsWith("*")),
    data: () => sections,
  };
}

function rowOf({ name, value, holds, changed, faded }: ValueRow): TableCell[] {
  const cells = [`${changed ? "*" : " "} ${name}`, ...(holds === undefined ? [] : [holds ?? ""]), value];
  return cells.map((text) => (changed ? styled("accent", text) : faded ? styled("dim", text) : text));
}

/** `depth` counts the calls that are not listed too. */
export function backtraceView(calls: readonly Call[], depth: number, { ascii }: Canvas): View {
  const rows = calls.map((call, level): TableCell[] => [
    styled("dim", `#${level}`),
    styled("label", call.function),
    call.line > 0 ? `line ${call.line}` : "",
    { text: call.source, language: "xi" },
  ]);
  const lines = columns(rows, ascii);
  if (depth > calls.length) lines.push(line(styled("dim", `… and ${depth - calls.length} more`)));
  if (depth === 0) lines.push(line(styled("dim", "No function is running.")));
  return { title: "backtrace", lines, data: () => ({ depth, frames: calls }) };
}

export function outputView(stdout: string): View {
  const lines = outputLines(stdout, stdout === "" ? [line(styled("dim", "Nothing yet."))] : []);
  return { title: "output so far", lines, anchor: lines.length - 1, data: () => ({ stdout }) };
}
