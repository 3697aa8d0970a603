// The loop nest: each natural loop as a bracket around its facts and the loops inside it.

import type { Subjects } from "../../../compiler/core/explanation.ts";
import { counted, listOf, namesOf } from "../../../compiler/core/words.ts";
import { dominatorsOf } from "../../../compiler/graph/dominators.ts";
import type { Graph, GraphNode } from "../../../compiler/graph/graph.ts";
import { exitsOf, type Loop, type LoopNest, loopsOf } from "../../../compiler/graph/loops.ts";
import { HERE, paragraph, spaces, widthOfAll, wrapped } from "../draw/text.ts";
import { type Canvas, type Line, line, type Segment, series, styled, type View } from "../view.ts";
import { anchorAmong, edgesFrom, type FlowNode, flowOf, touchedLabels } from "./flow.ts";

type FlowLoop = Loop<FlowNode>;

const HEADING_WIDTH = 8;

export function loopsView<B extends GraphNode<B>>(fn: Graph<B>, canvas: Canvas, subjects: Subjects): View {
  const flow = flowOf(fn);
  if (flow.blocks.length === 0) {
    const data = (): unknown => ({ loops: [], irreducible: [] });
    return { title: "loops", lines: paragraph("There are no blocks yet.", canvas), data };
  }
  const tree = dominatorsOf(flow);
  const nest = loopsOf(flow, tree);
  const irreducible = flow.order.flatMap(edgesFrom).filter(({ from, to, back }) => back && !tree.dominates(to, from));
  const touched = touchedLabels(fn, subjects);
  const loopAround = (label: string): FlowLoop | null => {
    const node = flow.blocks.find((candidate) => candidate.label === label);
    return node ? nest.loopOf(node) : null;
  };
  const { lines, rows } = drawNest(nest, new Set([...touched].map(loopAround)), canvas);

  if (irreducible.length > 0) {
    const edges = listOf(irreducible.map(({ from, to }) => `${from.label}→${to.label}`));
    const words = `Irreducible: the cycle closed by ${edges} has more than one way in, so it is not a natural loop.`;
    lines.push(...(lines.length > 0 ? [line()] : []), ...paragraph(words, canvas, "warning"));
  } else if (nest.all.length === 0) {
    lines.push(...paragraph("No loops: no edge goes back to a block that dominates it.", canvas));
  }
  return {
    title: "loops",
    lines,
    anchor: anchorAmong(touched, (label) => rows.get(loopAround(label)) ?? -1),
    data: () => ({
      loops: nest.all.toReversed().map(dataOf),
      irreducible: irreducible.map(({ from, to }) => [from.label, to.label]),
    }),
  };
}

function dataOf(loop: FlowLoop): unknown {
  return {
    header: loop.header.label,
    depth: loop.depth,
    parent: loop.parent?.header.label ?? null,
    latches: namesOf(loop.latches),
    exits: exitsOf(loop).map(({ from, to }) => [from.label, to.label]),
    blocks: namesOf(loop.blocks),
  };
}

function drawNest(
  nest: LoopNest<FlowNode>,
  touched: ReadonlySet<FlowLoop | null>,
  canvas: Canvas,
): { lines: Line[]; rows: Map<FlowLoop | null, number> } {
  const lines: Line[] = [];
  const rows = new Map<FlowLoop | null, number>();
  const lastFirst = (loops: readonly FlowLoop[]): { loop: FlowLoop; closing: boolean }[] =>
    loops.toSorted((a, b) => b.header.id - a.header.id).map((loop) => ({ loop, closing: false }));
  const pending = lastFirst(nest.all.filter((loop) => !loop.parent));
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { loop, closing } = next;
    if (closing) {
      lines.push(line(...brackets(loop, "╰─", canvas)));
      continue;
    }
    rows.set(loop, lines.length);
    for (const shown of describe(loop, nest, touched.has(loop), canvas)) lines.push(shown);
    pending.push({ loop, closing: true });
    for (const child of lastFirst(loop.children)) pending.push(child);
  }
  return { lines, rows };
}

/** Those of the loops around, as far as there is room, and then the loop's own. */
function brackets({ depth }: FlowLoop, own: string, canvas: Canvas): Segment[] {
  const around = Math.min(depth - 1, Math.floor(canvas.width / 8));
  const outer = Array.from({ length: around }, (_, level) => styled(series(level), "│ "));
  return [...outer, styled(series(depth - 1), own)];
}

function describe(loop: FlowLoop, nest: LoopNest<FlowNode>, touched: boolean, canvas: Canvas): Line[] {
  const block = loop.header.label;
  const title = [...brackets(loop, "╭ ", canvas), styled("label", block), ...(touched ? [HERE] : [])];
  for (const fact of [`  depth ${loop.depth}`, `, ${counted(loop.blocks.size, "block")}`]) {
    if (widthOfAll(title, canvas) + fact.length > canvas.width) break;
    title.push(styled("dim", fact));
  }
  const margin = brackets(loop, "│ ", canvas);
  const room = canvas.width - widthOfAll(margin, canvas) - HEADING_WIDTH;
  const field = (heading: string, words: readonly string[]): Line[] =>
    wrapped(words, room, canvas).map((text, row) => ({
      segments: [...margin, styled("dim", row === 0 ? heading.padEnd(HEADING_WIDTH) : spaces(HEADING_WIDTH)), { text }],
    }));
  const exits = exitsOf(loop).map(({ from, to }) => field("exit", [from.label, `→ ${to.label}`]));
  const own = namesOf([...loop.blocks].filter((node) => nest.loopOf(node) === loop));
  const inner = loop.children.length > 0 ? [`+ ${counted(loop.children.length, "loop")}`] : [];
  return [
    { block, segments: title },
    ...field("header", [block]),
    ...field(loop.latches.length > 1 ? "latches" : "latch", namesOf(loop.latches)),
    ...(exits.length > 0 ? exits.flat() : field("exit", ["none"])),
    ...field("blocks", [...own, ...inner]),
  ];
}
