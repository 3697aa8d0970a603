// Puts live intervals into lanes: one for each register, then shared ones for the stack and for what has no place.
import { addTo } from "../../../compiler/core/maps.ts";
import type { LivePart } from "../../../compiler/machine/allocation.ts";
import type { Register } from "../../../compiler/machine/ir.ts";
import type { Target } from "../../../compiler/machine/target/target.ts";
import { packLanes, type RowRange, rangeOnRow } from "../draw/lanes.ts";
import type { NumberedCode } from "./positions.ts";

/** How a value gets from one part of its lifetime to the next. */
export type Transition = "spill" | "reload" | "move" | "split";

/** A part, from its first row to its last, with its holes. */
export interface Bar extends RowRange {
  readonly part: LivePart;
  /** The bar of the part before it. */
  readonly before: Bar | null;
  readonly transition: Transition | null;
}

export interface Lane {
  readonly group: "register" | "stack" | "none";
  readonly register?: Register;
  /** By their first rows. In a register, a bar may lie in another's hole, or start in the row where one ends. */
  readonly bars: readonly Bar[];
}

export function barsOf(numbered: NumberedCode): Bar[] {
  const bars: Bar[] = [];
  for (const parts of numbered.partsOf.values()) {
    let before: Bar | null = null;
    for (const part of parts) {
      const last = numbered.lastRowAt(part.ranges[part.ranges.length - 1].to - 1);
      before = {
        part,
        first: numbered.startOf(part),
        last,
        before,
        transition: before && transitionBetween(before.part, part),
      };
      bars.push(before);
    }
  }
  return bars.sort((a, b) => a.first - b.first);
}

function transitionBetween(before: LivePart, { location }: LivePart): Transition {
  if (location === null) return "split";
  if (location.kind === "slot") return "spill";
  return before.location?.kind === "register" ? "move" : "reload";
}

export function lanesOf(bars: readonly Bar[], target: Target): Lane[] {
  const byRegister = new Map<Register, Bar[]>();
  for (const bar of bars)
    if (bar.part.location?.kind === "register") addTo(byRegister, bar.part.location.register, bar);
  const registers = [...new Set([...target.allocatable, ...byRegister.keys()])].filter((one) => byRegister.has(one));
  const shared = (group: Lane["group"], kind: "slot" | undefined): Lane[] =>
    packLanes(bars.filter(({ part }) => part.location?.kind === kind)).map((lane) => ({ group, bars: lane }));
  return [
    ...registers.map((register): Lane => ({ group: "register", register, bars: byRegister.get(register) ?? [] })),
    ...shared("stack", "slot"),
    ...shared("none", undefined),
  ];
}

/** At most `most` lanes, in their order: those that are wanted, and then the first of the others. */
export function chooseLanes<L extends { readonly bars: readonly unknown[] }>(
  lanes: readonly L[],
  most: number,
  isWanted: (bar: L["bars"][number]) => boolean,
): readonly L[] {
  if (lanes.length <= most) return lanes;
  const kept = new Set([...new Set([...lanes.filter((lane) => lane.bars.some(isWanted)), ...lanes])].slice(0, most));
  return lanes.filter((lane) => kept.has(lane));
}

/**
 * The column of each lane, and the first column after them all. Lanes are `pitch` apart, or as much more as it takes
 * for each bar's name to fit between its top and the next bar in that row.
 */
export function columnsOf(
  lanes: readonly Lane[],
  start: number,
  pitch: number,
  nameWidth: (bar: Bar) => number,
): { columns: number[]; end: number } {
  const least = [start, ...lanes.map(() => 0)];
  for (const [index, { group, bars }] of lanes.entries()) {
    const next = lanes.at(index + 1);
    const gap = next ? pitch + Number(next.group !== group) : Math.max(pitch, 2);
    least[index + 1] = Math.max(least[index + 1], least[index] + gap);
    for (const bar of bars) {
      let beside = index + 1;
      while (beside < lanes.length && !rangeOnRow(lanes[beside].bars, bar.first)) beside++;
      const after = least[index] + 1 + nameWidth(bar) + Number(beside === lanes.length);
      least[beside] = Math.max(least[beside], after);
    }
  }
  return { columns: least.slice(0, -1), end: least[lanes.length] };
}
