// The CFG in one column, in the order of the code, with its jumps in lanes on the left. It suits any size and width.
import { namesOf } from "../../../compiler/core/words.ts";
import { Gutter, type LaneEdge } from "../draw/gutter.ts";
import { lastStarted } from "../draw/lanes.ts";
import { type Pen, Sheet } from "../draw/sheet.ts";
import { drawnWidth, HERE, spaces, widest } from "../draw/text.ts";
import { type Canvas, type Line, lazyLines, type Segment, styled } from "../view.ts";
import { BOX_MARGIN, type Box, type CfgPicture, entryMark, outcomeMark, type Port, penFor } from "./cfg-box.ts";
import { edgesFrom, type FlowEdge, type FlowNode } from "./flow.ts";

function inLane(edge: FlowEdge, source: number, target: number): LaneEdge {
  return { pen: penFor(edge), isBack: edge.back, source, target };
}

function fallsThrough({ from, to, back }: FlowEdge): boolean {
  return to.id === from.id + 1 && !back;
}

/** One line for each block: its label and its successors. */
export function compactCfg(nodes: readonly FlowNode[], touched: ReadonlySet<string>, canvas: Canvas): CfgPicture {
  const jumps = nodes
    .flatMap(edgesFrom)
    .filter((edge) => !fallsThrough(edge) && edge.from !== edge.to)
    .map((edge) => inLane(edge, edge.from.id, edge.to.id));
  // Jumps leave and enter a block on the same line, so back edges get a gutter and arrowheads of their own.
  const gutters = [true, false].map((back) => {
    const own = jumps.filter(({ isBack }) => isBack === back);
    return new Gutter(own, nodes.length, Math.floor(canvas.width / 7));
  });
  const column = widest(namesOf(nodes), canvas) + HERE.text.length;
  const aligned = gutters[0].width + gutters[1].width + 3 * column + 4 <= canvas.width;

  function lineFor(row: number): Line {
    const node = nodes[row];
    const mark = touched.has(node.label) ? HERE : { text: "" };
    const segments = [
      ...gutters.flatMap((gutter) => gutter.row(row, canvas)),
      styled(node.rank < 0 ? "dim" : "label", node.label),
      mark,
      { text: aligned ? spaces(column - drawnWidth(node.label + mark.text, canvas)) : "" },
      ...edgesFrom(node).flatMap((edge) => successorOf(edge, canvas)),
    ];
    if (node.succs.length === 0) segments.push(styled("dim", " exit"));
    if (node.rank < 0) segments.push(styled("warning", " unreachable"));
    return { block: node.label, segments };
  }
  return { lines: lazyLines(nodes.length, lineFor), rowOf: (id) => id };
}

function successorOf({ to, outcome, back }: FlowEdge, canvas: Canvas): Segment[] {
  const mark = outcome === null ? styled("dim", canvas.ascii ? ">" : "→") : outcomeMark(outcome);
  return [{ text: " " }, mark, back ? styled("warning", ` ↑${to.label}`) : { text: ` ${to.label}` }];
}

const NARROWEST_BOX = BOX_MARGIN + 6;
/** Where the edge to the next box goes down, to the right of where jumps leave. */
const FALL_THROUGH_OFFSET = 6;

/** A box, and under it a row for each of its jumps, or else one for the edge to the next box. */
interface Section {
  readonly first: number;
  readonly box: Box;
  readonly jumps: readonly FlowEdge[];
  readonly fallThrough: FlowEdge | undefined;
}

export function stackedCfg(boxes: readonly Box[], canvas: Canvas): CfgPicture {
  let rows = 0;
  const sections = boxes.map((box): Section => {
    const edges = edgesFrom(box.node);
    const fallThrough = edges.find(fallsThrough);
    const section = { first: rows, box, fallThrough, jumps: edges.filter((edge) => edge !== fallThrough) };
    rows += box.height + Math.max(section.jumps.length, fallThrough ? 1 : 0);
    return section;
  });
  const rowOf = (id: number): number => sections[id].first + 1;
  const jumps = sections.flatMap(({ first, box, jumps: edges }) =>
    edges.map((edge, index) => inLane(edge, first + box.height + index, rowOf(edge.to.id))),
  );
  const gutter = new Gutter(jumps, rows, Math.floor(canvas.width / 4));
  const wanted = boxes.reduce((most, box) => Math.max(most, box.width), 0);
  const width = Math.max(Math.min(wanted, canvas.width - gutter.width), NARROWEST_BOX);

  function lineFor(row: number): Line {
    const index = lastStarted(sections, row);
    const section = sections[index];
    const { box, first } = section;
    const lanes = gutter.row(row, canvas);
    const below = row - first - box.height;
    if (below >= 0) return { segments: [...lanes, ...underBox(section, below, gutter.penFrom(row), canvas)] };
    const entering = sections[index - 1]?.fallThrough;
    const entryPorts = entering ? [{ offset: FALL_THROUGH_OFFSET, mark: entryMark(entering) }] : [];
    const shown = box.row(row - first, width, row === first ? entryPorts : exitPorts(section));
    return { ...shown, segments: [...lanes, ...shown.segments] };
  }
  return { lines: lazyLines(rows, lineFor), rowOf };
}

function exitPorts({ box, jumps, fallThrough }: Section): Port[] {
  const ports = jumps.map((edge, index) => ({ offset: jumpOffset(index), mark: box.exitMark(edge) }));
  return fallThrough ? [...ports, { offset: FALL_THROUGH_OFFSET, mark: box.exitMark(fallThrough) }] : ports;
}

function jumpOffset(index: number): number {
  return 2 + 2 * index;
}

/** The row in which the jump at `turning` bends towards its lane. One that got no lane names its target instead. */
function underBox({ jumps, fallThrough }: Section, turning: number, lane: Pen | undefined, canvas: Canvas): Segment[] {
  const sheet = new Sheet(canvas);
  if (fallThrough) sheet.draw(penFor(fallThrough), [FALL_THROUGH_OFFSET, -1], [FALL_THROUGH_OFFSET, 1]);
  for (const [index, edge] of jumps.entries()) {
    const x = jumpOffset(index);
    if (index > turning) sheet.draw(penFor(edge), [x, -1], [x, 1]);
    else if (index === turning && lane) sheet.draw(lane, [x, -1], [x, 0], [0, 0]);
    else if (index === turning) sheet.write(x, 0, [styled(penFor(edge).style, `╰▸${edge.to.label}`)]);
  }
  return sheet.row(0);
}
