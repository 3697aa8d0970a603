// Sets of positions, as ascending lists of ranges that neither overlap nor touch.
import type { LiveRange } from "../../../machine/allocation.ts";

export const NEVER = Number.POSITIVE_INFINITY;

/**
 * The index of the first item that starts at or after `position`, or the length.
 * This is the allocators' innermost loop, so it goes without the callback of `lastAtMost`.
 */
export function firstFrom(items: readonly { readonly from: number }[], position: number): number {
  let low = 0;
  for (let high = items.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (items[middle].from < position) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The index of the range that covers `position`, or else of the next one. */
export function rangeAt(ranges: readonly LiveRange[], position: number): number {
  const next = firstFrom(ranges, position);
  return next > 0 && ranges[next - 1].to > position ? next - 1 : next;
}

export function covers(ranges: readonly LiveRange[], position: number): boolean {
  const at = rangeAt(ranges, position);
  return at < ranges.length && ranges[at].from <= position;
}

/** The first position in `from..to` that both sets cover, or NEVER. */
export function firstOverlap(a: readonly LiveRange[], b: readonly LiveRange[], from = 0, to = NEVER): number {
  if (b.length === 0 || b[0].from >= to || b[b.length - 1].to <= from) return NEVER;
  for (let position = from; position < to; ) {
    const inB = rangeAt(b, position);
    if (inB === b.length || b[inB].from >= to) break;
    const inA = rangeAt(a, position);
    if (inA === a.length) break;
    const later = Math.max(a[inA].from, b[inB].from);
    if (later <= position) return position;
    position = later;
  }
  return NEVER;
}

export function clip(ranges: readonly LiveRange[], from: number, to: number): LiveRange[] {
  return ranges
    .slice(rangeAt(ranges, from), firstFrom(ranges, to))
    .map((range) => ({ from: Math.max(range.from, from), to: Math.min(range.to, to) }));
}

export function addRange(ranges: LiveRange[], { from, to }: LiveRange): void {
  const first = rangeAt(ranges, from - 1);
  const end = firstFrom(ranges, to + 1);
  const joined =
    first < end ? { from: Math.min(from, ranges[first].from), to: Math.max(to, ranges[end - 1].to) } : { from, to };
  ranges.splice(first, end - first, joined);
}

export function unionOf(ranges: readonly LiveRange[]): LiveRange[] {
  const union: LiveRange[] = [];
  for (const range of ranges.toSorted((a, b) => a.from - b.from)) addRange(union, range);
  return union;
}

/** `addRange` for a list that descends, as it does during a backward sweep, and a range that starts no later than any. */
export function addFirst(descending: LiveRange[], from: number, to: number): void {
  if (from >= to) return;
  let start = from;
  let end = to;
  for (let next = descending.at(-1); next && next.from <= end; next = descending.at(-1)) {
    start = Math.min(start, next.from);
    end = Math.max(end, next.to);
    descending.pop();
  }
  descending.push({ from: start, to: end });
}
