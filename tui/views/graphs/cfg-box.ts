// A basic block as a box, and the marks on its edges. All forms of the CFG picture share them.
import type { CodeLine } from "../../../compiler/core/listing.ts";
import type { Pen } from "../draw/sheet.ts";
import { clipped, drawnWidth, HERE, spaces, tagsOf, widest, widthOfAll } from "../draw/text.ts";
import { type Canvas, type CodeLanguage, type Line, type Lines, type Segment, type Style, styled } from "../view.ts";
import type { FlowEdge, FlowNode } from "./flow.ts";

export interface BoxLine extends CodeLine {
  readonly language: CodeLanguage;
  readonly lit: boolean;
}

export interface CfgPicture {
  readonly lines: Lines;
  /** The line that shows a block's label, by its node's id. */
  readonly rowOf: (id: number) => number;
}

/** A symbol set into a box's top or bottom border, `offset` columns from its left corner. */
export interface Port {
  readonly offset: number;
  readonly mark: Segment;
}

/** The borders, and a space inside each. */
export const BOX_MARGIN = 4;

export class Box {
  constructor(
    readonly node: FlowNode,
    private readonly touched: boolean,
    private readonly code: readonly BoxLine[],
    private readonly canvas: Canvas,
  ) {}

  get height(): number {
    return this.code.length + 3;
  }

  /** It does not depend on what is touched, so that a picture keeps still from step to step. */
  get width(): number {
    const title = drawnWidth(this.node.label, this.canvas) + (this.code.length > 0 ? HERE.text.length : 0);
    const texts = this.code.map((shown) => shown.text);
    return Math.max(title, widest(texts, this.canvas)) + BOX_MARGIN;
  }

  /** The top border is row 0, the label row 1, and the bottom border the last. A touched box has a double border. */
  row(row: number, width: number, ports: readonly Port[]): Line {
    const [topLeft, topRight, bottomLeft, bottomRight, across, down] = this.touched ? "╔╗╚╝═║" : "╭╮╰╯─│";
    const style: Style = this.touched ? "accent" : "dim";
    const block = this.node.label;
    if (row === 0 || row === this.height - 1) {
      const [left, right] = row === 0 ? [topLeft, topRight] : [bottomLeft, bottomRight];
      return { block, segments: withPorts(left + across.repeat(width - 2) + right, style, ports) };
    }
    const room = width - BOX_MARGIN;
    const code: BoxLine | undefined = this.code[row - 2];
    const inside = code
      ? [{ text: clipped(code.text, room, this.canvas), language: code.language, lit: code.lit }]
      : this.title(room);
    const filler = spaces(room - widthOfAll(inside, this.canvas));
    const segments = [styled(style, `${down} `), ...inside, styled(style, `${filler} ${down}`)];
    return { ...tagsOf({ block, node: code?.node }), segments };
  }

  /** Where an edge leaves the box. */
  exitMark({ outcome }: FlowEdge): Segment {
    if (outcome !== null) return outcomeMark(outcome);
    return this.touched ? styled("accent", "╤") : styled("dim", "┬");
  }

  private title(room: number): Segment[] {
    const { label, rank } = this.node;
    const title = [styled(rank < 0 ? "dim" : "label", clipped(label, room, this.canvas))];
    for (const extra of [this.touched && HERE, rank < 0 && styled("warning", " unreachable")]) {
      if (extra && widthOfAll([...title, extra], this.canvas) <= room) title.push(extra);
    }
    return title;
  }
}

function withPorts(border: string, style: Style, ports: readonly Port[]): Segment[] {
  const segments: Segment[] = [];
  let next = 0;
  for (const { offset, mark } of ports.toSorted((a, b) => a.offset - b.offset)) {
    segments.push(styled(style, border.slice(next, offset)), mark);
    next = offset + 1;
  }
  return [...segments, styled(style, border.slice(next))];
}

export function penFor({ back, outcome }: FlowEdge): Pen {
  if (back) return { style: "warning", dashed: true };
  return { style: outcome === null ? "dim" : outcomeStyle(outcome) };
}

function outcomeStyle(outcome: boolean): Style {
  return outcome ? "good" : "bad";
}

export function outcomeMark(outcome: boolean): Segment {
  return styled(outcomeStyle(outcome), outcome ? "T" : "F");
}

export function entryMark(edge: FlowEdge): Segment {
  return styled(penFor(edge).style, "▼");
}
