import { lastAtMost } from "../../../compiler/core/sorted.ts";
/** Both ends are included. */
export interface Stretch {
  readonly first: number;
  readonly last: number;
}

/** Deals stretches into as few lanes as keep them apart. Each lane is in ascending order. */
export function packLanes<S extends Stretch>(stretches: readonly S[]): S[][] {
  const lanes: S[][] = [];
  const ends: number[] = [];
  for (const stretch of stretches.toSorted((a, b) => a.first - b.first || b.last - a.last)) {
    let lane = 0;
    while (lane < ends.length && ends[lane] >= stretch.first) lane++;
    lanes[lane] ??= [];
    lanes[lane].push(stretch);
    ends[lane] = stretch.last;
  }
  return lanes;
}

/** Like `packLanes`, but short stretches get the first lanes, so that nested ones do not cross. The rest is left out. */
export function nestLanes<S extends Stretch>(stretches: readonly S[], rows: number, most: number): S[][] {
  const lanes: S[][] = [];
  const taken: Uint8Array[] = [];
  for (const stretch of stretches.toSorted((a, b) => a.last - a.first - (b.last - b.first))) {
    const free = taken.findIndex((cells) => !cells.subarray(stretch.first, stretch.last + 1).includes(1));
    const lane = free < 0 ? lanes.length : free;
    if (lane >= most) continue;
    lanes[lane] ??= [];
    taken[lane] ??= new Uint8Array(rows);
    lanes[lane].push(stretch);
    taken[lane].fill(1, stretch.first, stretch.last + 1);
  }
  return lanes.map((lane) => lane.sort((a, b) => a.first - b.first));
}

/** The index of the last of these ascending stretches that starts at or before `row`, or -1. */
export function lastStarted(stretches: readonly Pick<Stretch, "first">[], row: number): number {
  return lastAtMost(stretches, row, ({ first }) => first);
}

export function stretchAt<S extends Stretch>(lane: readonly S[], row: number): S | undefined {
  const stretch: S | undefined = lane[lastStarted(lane, row)];
  return stretch && row <= stretch.last ? stretch : undefined;
}
