// Puts ranges of rows into side-by-side lanes, so that none overlaps another in its lane.
import { lastAtMost } from "../../../compiler/core/sorted.ts";

/** Both ends are included. */
export interface RowRange {
  readonly first: number;
  readonly last: number;
}

/** Uses as few lanes as possible. Each lane is in ascending order. */
export function packLanes<R extends RowRange>(ranges: readonly R[]): R[][] {
  const lanes: R[][] = [];
  const ends: number[] = [];
  for (const range of ranges.toSorted((a, b) => a.first - b.first || b.last - a.last)) {
    let lane = 0;
    while (lane < ends.length && ends[lane] >= range.first) lane++;
    lanes[lane] ??= [];
    lanes[lane].push(range);
    ends[lane] = range.last;
  }
  return lanes;
}

/** Short ranges get the first lanes, so that nested ones do not cross. What needs more than `most` is left out. */
export function nestLanes<R extends RowRange>(ranges: readonly R[], rows: number, most: number): R[][] {
  const lanes: R[][] = [];
  const taken: Uint8Array[] = [];
  for (const range of ranges.toSorted((a, b) => a.last - a.first - (b.last - b.first))) {
    const free = taken.findIndex((cells) => !cells.subarray(range.first, range.last + 1).includes(1));
    const lane = free < 0 ? lanes.length : free;
    if (lane >= most) continue;
    lanes[lane] ??= [];
    taken[lane] ??= new Uint8Array(rows);
    lanes[lane].push(range);
    taken[lane].fill(1, range.first, range.last + 1);
  }
  return lanes.map((lane) => lane.sort((a, b) => a.first - b.first));
}

/** The index of the last of these ascending ranges that starts at or before `row`, or -1. */
export function lastStarted(ranges: readonly Pick<RowRange, "first">[], row: number): number {
  return lastAtMost(ranges, row, ({ first }) => first);
}

export function rangeOnRow<R extends RowRange>(lane: readonly R[], row: number): R | undefined {
  const range: R | undefined = lane[lastStarted(lane, row)];
  return range && row <= range.last ? range : undefined;
}
