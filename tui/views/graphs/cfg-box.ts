// A basic block as a box, and the marks on its edges. All forms of the CFG picture share them.
import type { CodeLine } from "../../../compiler/core/listing.ts";
import type { Pen } from "../draw/sheet.ts";
import { clipped, drawnWidth, HERE, spaces, tagsOf, widest, widthOfAll } from "../draw/text.ts";
import { type Canvas, type CodeLanguage, type Line, type Lines, type Segment, type Style, styled } from "../view.ts";
import type { FlowEdge, FlowNode } from "./flow.ts";

export interface Box {
  readonly node: FlowNode;
  readonly touched: boolean;
  readonly code: readonly BoxLine[];
}

export interface BoxLine extends CodeLine {
  readonly language: CodeLanguage;
  readonly lit: boolean;
}

export interface CfgPicture {
  readonly lines: Lines;
  /** The line that shows a block's label. */
  readonly rowOf: (node: FlowNode) => number;
}

/** A symbol set into a box's top or bottom border, so many columns from its left corner. */
export interface Port {
  readonly offset: number;
  readonly mark: Segment;
}

/** The borders, and a space inside each. */
export const BOX_MARGIN = 4;

export function boxHeight(box: Box): number {
  return box.code.length + 3;
}

/** It does not depend on what is touched, so that a picture keeps still from step to step. */
export function boxWidth({ node, code }: Box, canvas: Canvas): number {
  const title = drawnWidth(node.label, canvas) + (code.length > 0 ? HERE.text.length : 0);
  const texts = code.map((shown) => shown.text);
  return Math.max(title, widest(texts, canvas)) + BOX_MARGIN;
}

/** The top border is row 0, the label row 1, and the bottom border the last. A touched box has a double border. */
export function boxRow(box: Box, row: number, width: number, ports: readonly Port[], canvas: Canvas): Line {
  const [topLeft, topRight, bottomLeft, bottomRight, level, upright] = box.touched ? "╔╗╚╝═║" : "╭╮╰╯─│";
  const style: Style = box.touched ? "accent" : "dim";
  const block = box.node.label;
  if (row === 0 || row === boxHeight(box) - 1) {
    const [left, right] = row === 0 ? [topLeft, topRight] : [bottomLeft, bottomRight];
    return { block, segments: withPorts(left + level.repeat(width - 2) + right, style, ports) };
  }
  const room = width - BOX_MARGIN;
  const code: BoxLine | undefined = box.code[row - 2];
  const inside = code
    ? [{ text: clipped(code.text, room, canvas), language: code.language, lit: code.lit }]
    : titleOf(box, room, canvas);
  const filler = spaces(room - widthOfAll(inside, canvas));
  const segments = [styled(style, `${upright} `), ...inside, styled(style, `${filler} ${upright}`)];
  return { ...tagsOf({ block, node: code?.node }), segments };
}

function titleOf({ node, touched }: Box, room: number, canvas: Canvas): Segment[] {
  const title = [styled(node.rank < 0 ? "dim" : "label", clipped(node.label, room, canvas))];
  for (const extra of [touched && HERE, node.rank < 0 && styled("warning", " unreachable")]) {
    if (extra && widthOfAll([...title, extra], canvas) <= room) title.push(extra);
  }
  return title;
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

export function penFor({ back, outcome }: Pick<FlowEdge, "back" | "outcome">): Pen {
  if (back) return { style: "warning", dashed: true };
  return { style: outcome === null ? "dim" : outcomeStyle(outcome) };
}

function outcomeStyle(outcome: boolean): Style {
  return outcome ? "good" : "bad";
}

export function outcomeMark(outcome: boolean): Segment {
  return styled(outcomeStyle(outcome), outcome ? "T" : "F");
}

/** Where an edge leaves its box. */
export function exitMark(edge: FlowEdge, box: Box): Segment {
  if (edge.outcome !== null) return outcomeMark(edge.outcome);
  return box.touched ? styled("accent", "╤") : styled("dim", "┬");
}

export function entryMark(edge: FlowEdge): Segment {
  return styled(penFor(edge).style, "▼");
}
