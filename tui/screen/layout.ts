// Where panes go. The most important gets a column to itself, and the others are stacked beside it, as many as fit.
import type { PaneSource } from "../model.ts";
import type { ScreenCell } from "./keys.ts";

export interface PaneArea extends Size {
  readonly source: PaneSource;
}

type Column = readonly PaneArea[];

const THREE_COLUMNS_FROM = 130;
/** Stacked panes get about this many rows each, or more. */
const COMFORTABLE_HEIGHT = 12;
const WIDEST_COMPANION = 56;

function stack(sources: readonly PaneSource[], { width, height }: Size): Column[] {
  const share = Math.floor(height / sources.length);
  const areas = sources.map((source, k) => ({
    source,
    width,
    height: k === sources.length - 1 ? height - k * share : share,
  }));
  return areas.length > 0 ? [areas] : [];
}

/** Beside a lesson rows are scarce, so of two stacked panes, one that needs less than its half gives up the rest. */
export function shareHeight(column: Column, needs: (area: PaneArea) => number): Column {
  if (column.length !== 2) return column;
  const [upper, lower] = column;
  const total = upper.height + lower.height;
  const height = Math.min(needs(upper), Math.max(Math.ceil(total / 2), total - needs(lower)));
  return [
    { ...upper, height },
    { ...lower, height: total - height },
  ];
}

/** The first `essential` panes are shown however little room there is. */
export function arrange(
  panes: readonly PaneSource[],
  essential: number,
  lessonPane: PaneSource | null,
  size: Size,
): Column[] {
  const { width, height } = size;
  const sized = (part: number): Size => ({ width: part, height });
  const [main, ...others] = panes;
  const mostStacked = Math.floor(height / COMFORTABLE_HEIGHT);
  if (lessonPane) {
    const own = Math.min(Math.floor(width / 2), WIDEST_COMPANION);
    const rest = sized(width - own);
    const stacked = panes.length === 2 ? 2 : Math.max(mostStacked, essential);
    return [
      ...stack([lessonPane], sized(own)),
      ...(rest.width >= 80 ? arrange(panes, essential, null, rest) : stack(panes.slice(0, stacked), rest)),
    ];
  }
  if (others.length === 0) return stack(panes, size);
  if (main.wide && width < THREE_COLUMNS_FROM)
    return stack(panes.slice(0, Math.max(Math.min(mostStacked, 2), essential)), size);
  if (main.wide || width < THREE_COLUMNS_FROM || others.length === 1) {
    const side = Math.floor(width * (main.wide ? 0.38 : 0.45));
    return [
      ...stack(others.slice(0, Math.max(mostStacked, 2, essential - 1)), sized(side)),
      ...stack([main], sized(width - side)),
    ];
  }
  const [left, right] = [Math.floor(width * 0.28), Math.floor(width * 0.38)];
  return [
    ...stack([others[0], ...(mostStacked > 1 ? others.slice(3, 4) : [])], sized(left)),
    ...stack([main], sized(width - left - right)),
    ...stack(others.slice(1, 3), sized(right)),
  ];
}

/** The pane that covers a cell, and that cell within it. */
export function paneAt(
  columns: readonly Column[],
  cell: ScreenCell,
): { area: PaneArea; within: ScreenCell } | undefined {
  let { row, column } = cell;
  for (const areas of columns) {
    for (const area of column < areas[0].width ? areas : []) {
      if (row < area.height) return { area, within: { row, column } };
      row -= area.height;
    }
    column -= areas[0].width;
    if (column < 0) break;
  }
  return undefined;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}
