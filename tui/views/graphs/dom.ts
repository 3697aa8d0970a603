// The dominator tree, with each block's dominance frontier beside it.
import type { Subjects } from "../../../compiler/core/explanation.ts";
import { listOf, namesOf } from "../../../compiler/core/words.ts";
import { type DominatorTree, dominatorsOf } from "../../../compiler/graph/dominators.ts";
import { frontiersOf } from "../../../compiler/graph/frontiers.ts";
import type { Graph, GraphNode } from "../../../compiler/graph/graph.ts";
import {
  blockLabel,
  drawnWidth,
  emptyView,
  HERE,
  legend,
  remark,
  spaces,
  widest,
  widthOfAll,
  wrapWords,
} from "../draw/text.ts";
import { type TreeRow, treeRows } from "../draw/tree.ts";
import { type Canvas, concatLines, type Lines, lazyLines, line, styled, type View } from "../view.ts";
import { anchorAmong, type FlowNode, flowOf, NO_BLOCKS, touchedLabels } from "./flow.ts";

type Row = TreeRow<FlowNode>;

const MAX_LEVELS = 12;
const FRONTIER = " DF ";

export function domView<B extends GraphNode<B>>(fn: Graph<B>, canvas: Canvas, subjects: Subjects): View {
  const flow = flowOf(fn);
  if (flow.blocks.length === 0) return emptyView("dominators", NO_BLOCKS, canvas, { idom: {}, frontier: {} });
  const tree = dominatorsOf(flow);
  const frontiers = frontiersOf(tree);
  const frontierOf = (node: FlowNode): string[] => namesOf(frontiers.get(node) ?? []);
  const touched = touchedLabels(fn, subjects);
  const labelWidth = widest(namesOf(tree.order), canvas);
  const frontierWidth = FRONTIER.length + labelWidth;
  const levels = (canvas.width - labelWidth - frontierWidth) >> 1;
  const rows = rowsWithin(tree, Math.min(Math.max(levels, 4), MAX_LEVELS));
  const endOf = ({ prefix, node }: Row): number => prefix.length + drawnWidth(node.label, canvas) + HERE.text.length;
  const commonEnd = rows.reduce((most, row) => Math.max(most, endOf(row)), 0);

  /** Any arrow above a block, its label, and its frontier: beside the label or, for lack of room, under it. */
  function linesOf(row: Row): Lines {
    const { node, prefix, margin, straight } = row;
    const members = frontierOf(node);
    const beside = Math.max(endOf(row), Math.min(commonEnd, canvas.width - frontierWidth));
    const isUnder = members.length > 0 && beside + FRONTIER.length + widest(members, canvas) > canvas.width;
    const column = isUnder ? Math.max(canvas.width - frontierWidth, margin.length + 1) : beside;
    const frontier = [...(isUnder ? [""] : []), ...wrapWords(members, canvas.width - column - FRONTIER.length, canvas)];
    const own = lazyLines(frontier.length, (index) => {
      const block = node.label;
      const segments =
        index === 0
          ? [styled("dim", prefix), ...blockLabel(block, touched.has(block))]
          : [styled("dim", margin + (tree.children(node).length > 0 ? "│" : ""))];
      if (frontier[index] === "") return { block, segments };
      const gap = spaces(column - widthOfAll(segments, canvas));
      const heading = frontier[index - 1] ? spaces(FRONTIER.length) : FRONTIER;
      return { block, segments: [...segments, styled("dim", gap + heading), { text: frontier[index] }] };
    });
    return straight ? concatLines([[line(styled("dim", `${margin}▼`))], own]) : own;
  }

  const unreachable = flow.blocks.filter((node) => node.rank < 0);
  const symbols = ["DF dominance frontier", ...(rows.some((row) => row.straight) ? ["▼ child, not indented"] : [])];
  const warning = unreachable.length > 0 ? remark(`Unreachable: ${listOf(unreachable)}`, canvas, "warning") : [];
  const lines = concatLines([...rows.map(linesOf), [line()], legend(symbols, canvas), warning]);
  const nodes = rows.map((row) => row.node);
  return {
    title: "dominators",
    lines,
    anchor: anchorAmong(nodes, touched, (index) => lines.starts[index] + Number(rows[index].straight)),
    data: () => ({
      idom: Object.fromEntries(tree.order.map((node) => [node.label, tree.idom(node)?.label ?? null])),
      frontier: Object.fromEntries(tree.order.map((node) => [node.label, frontierOf(node)])),
    }),
  };
}

/**
 * Where a subtree is too deep for `levels`, its biggest child comes last and is not indented, which
 * leaves no more levels than the logarithm of the tree's size.
 */
function rowsWithin(tree: DominatorTree<FlowNode>, levels: number): Row[] {
  const sizes: number[] = [];
  const heights: number[] = [];
  for (const node of tree.preorder.toReversed()) {
    sizes[node.id] = tree.children(node).reduce((sum, child) => sum + sizes[child.id], 1);
    heights[node.id] = tree.children(node).reduce((most, child) => Math.max(most, heights[child.id] + 1), 0);
  }
  function straightChild({ node, margin }: Row): FlowNode | null {
    const isTooDeep = heights[node.id] > Math.max(levels - margin.length / 2, 1);
    return isTooDeep ? tree.children(node).reduce((a, b) => (sizes[b.id] >= sizes[a.id] ? b : a)) : null;
  }
  return treeRows(tree.root, (node) => tree.children(node), straightChild);
}
