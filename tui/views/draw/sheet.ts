// A grid of terminal cells on which to place text and draw wires that join and cross properly.
import type { Canvas, Segment, Style } from "../view.ts";
import { drawnWidth } from "./text.ts";

/** Wires of one pen join where they meet. Those of different pens cross, the vertical one on top. */
export interface Pen {
  readonly style: Style;
  readonly dashed?: boolean;
}

type Point = readonly [x: number, y: number];

const [UP, DOWN, LEFT, RIGHT] = [1, 2, 4, 8];
/** By the sum of the directions in which a wire leaves the cell. */
const SOLID = " │││─╯╮┤─╰╭├─┴┬┼";
const DASHED = " ┆┆┆┄╯╮┤┄╰╭├┄┴┬┼";

interface Wire {
  readonly pen: Pen;
  directions: number;
}

export class Sheet {
  private readonly wires: (Wire | undefined)[][] = [];
  private readonly texts: (Segment | undefined)[][] = [];

  constructor(private readonly canvas: Canvas) {}

  /** Text hides the wires under it. */
  write(x: number, y: number, segments: readonly Segment[]): void {
    this.texts[y] ??= [];
    let column = x;
    for (const segment of segments) {
      if (segment.text !== "") this.texts[y][column] = segment;
      column += drawnWidth(segment.text, this.canvas);
    }
  }

  /** Each point is level with the one before it, or straight above or below it. */
  draw(pen: Pen, ...points: readonly Point[]): void {
    let [x, y] = points[0];
    for (const [toX, toY] of points) {
      const directions = x === toX ? [DOWN, UP] : [RIGHT, LEFT];
      const [onward, back] = x < toX || y < toY ? directions : directions.toReversed();
      while (x !== toX || y !== toY) {
        this.connect(x, y, pen, onward);
        x += Math.sign(toX - x);
        y += Math.sign(toY - y);
        this.connect(x, y, pen, back);
      }
    }
  }

  /** Filled with spaces to at least `width`. */
  row(y: number, width = 0): Segment[] {
    const [wires, texts] = [this.wires[y] ?? [], this.texts[y] ?? []];
    const segments: Segment[] = [];
    for (let x = 0; x < Math.max(width, wires.length, texts.length); ) {
      const [text, wire] = [texts[x], wires[x]];
      if (text) segments.push(text);
      else if (wire) append(segments, (wire.pen.dashed ? DASHED : SOLID)[wire.directions], wire.pen.style);
      else append(segments, " ", undefined);
      x += text ? Math.max(drawnWidth(text.text, this.canvas), 1) : 1;
    }
    return segments;
  }

  private connect(x: number, y: number, pen: Pen, direction: number): void {
    if (y < 0) return;
    this.wires[y] ??= [];
    const wire = this.wires[y][x];
    if (wire?.pen === pen) wire.directions |= direction;
    else if (!wire || !(wire.directions & (UP | DOWN))) this.wires[y][x] = { pen, directions: direction };
  }
}

function append(segments: Segment[], text: string, style: Style | undefined): void {
  const last = segments.at(-1);
  const continues = last && last.style === style && !last.language && !last.lit;
  if (continues) segments[segments.length - 1] = { text: last.text + text, style };
  else segments.push({ text, style });
}
