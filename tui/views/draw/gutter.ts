// Lanes on the left of a list, for the edges that jump from one of its rows to another.
import { type Canvas, type Segment, styled } from "../view.ts";
import { nestLanes, type RowRange, rangeOnRow } from "./lanes.ts";
import { type Pen, Sheet } from "./sheet.ts";

/** An edge that needs a lane, and the rows of its two ends. */
export interface LaneEdge {
  readonly pen: Pen;
  readonly isBack: boolean;
  readonly source: number;
  readonly target: number;
}

/** The jumps that come to one row from one direction share a lane. */
interface Bundle extends RowRange {
  readonly pen: Pen;
  readonly target: number;
  readonly sources: number[];
  first: number;
  last: number;
}

export class Gutter {
  readonly width: number;
  private readonly lanes: Bundle[][];
  private readonly laneWidth: number;

  /** Where there are too many jumps for `room` columns, the longest are left out. */
  constructor(jumps: readonly LaneEdge[], rows: number, room: number) {
    const bundles = new Map<number, Bundle>();
    for (const { pen, isBack, source, target } of jumps) {
      const key = 2 * target + Number(isBack);
      const bundle = bundles.get(key) ?? { pen, target, sources: [], first: target, last: target };
      bundle.sources.push(source);
      bundle.first = Math.min(bundle.first, source);
      bundle.last = Math.max(bundle.last, source);
      bundles.set(key, bundle);
    }
    this.lanes = nestLanes([...bundles.values()], rows, Math.max(room - 1, 1));
    this.laneWidth = 2 * this.lanes.length < room ? 2 : 1;
    this.width = this.lanes.length > 0 ? this.laneWidth * this.lanes.length + 1 : 0;
  }

  /** The pen of the lane that a jump leaves by, if it got one. */
  penFrom(row: number): Pen | undefined {
    return this.lanes.map((lane) => rangeOnRow(lane, row)).find((bundle) => bundle?.sources.includes(row))?.pen;
  }

  row(row: number, canvas: Canvas): Segment[] {
    const sheet = new Sheet(canvas);
    for (const [index, lane] of this.lanes.entries()) {
      const bundle = rangeOnRow(lane, row);
      if (!bundle) continue;
      const x = this.laneWidth * (this.lanes.length - 1 - index);
      sheet.draw(bundle.pen, [x, bundle.first < row ? -1 : 0], [x, bundle.last > row ? 1 : 0]);
      if (bundle.target === row || bundle.sources.includes(row)) sheet.draw(bundle.pen, [x, 0], [this.width - 1, 0]);
      if (bundle.target === row) sheet.write(this.width - 1, 0, [styled(bundle.pen.style, "▸")]);
    }
    return sheet.row(0, this.width);
  }
}
