// Where the code of a file has gone after an edit. Each function is taken to have moved as a whole, which
// `isSameWhenMoved` then checks.
import { lastAtMost } from "../../../compiler/core/sorted.ts";
import type { Span } from "../../../compiler/core/source.ts";
import type { DeclaredFunction } from "../../../compiler/ir/module.ts";

export type Relocation = (span: Span) => Span;

/** Null if nothing has moved. A span outside all functions stays where it is. */
export function relocationBetween(
  old: readonly DeclaredFunction[],
  fresh: readonly DeclaredFunction[],
): Relocation | null {
  const places = new Map(fresh.map(({ name, span }) => [name, span]));
  const shifts = old
    .map(({ name, span: { start, end, line } }) => {
      const to = places.get(name) ?? { start, line };
      return { start, end, characters: to.start - start, lines: to.line - line };
    })
    .filter(({ characters, lines }) => characters !== 0 || lines !== 0)
    .sort((a, b) => a.start - b.start);
  return shifts.length === 0 ? null : relocationBy(shifts);
}

interface Shift {
  readonly start: number;
  readonly end: number;
  readonly characters: number;
  readonly lines: number;
}

function relocationBy(shifts: readonly Shift[]): Relocation {
  return (span) => {
    const { start, end, line, column } = span;
    const shift = shifts[lastAtMost(shifts, start, (each) => each.start)];
    // Line 0 is that of code without a source.
    if (line === 0 || !shift || start >= shift.end) return span;
    return { start: start + shift.characters, end: end + shift.characters, line: line + shift.lines, column };
  };
}
