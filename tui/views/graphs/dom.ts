// The dominator tree, with each block's dominance frontier beside it.

import type { Subjects } from "../../../compiler/core/explanation.ts";
import { listOf, namesOf } from "../../../compiler/core/words.ts";
import { type DominatorTree, dominatorsOf } from "../../../compiler/graph/dominators.ts";
import { frontiersOf } from "../../../compiler/graph/frontiers.ts";
import type { Graph, GraphNode } from "../../../compiler/graph/graph.ts";
import { lastStarted } from "../draw/lanes.ts";
import { drawnWidth, HERE, legend, paragraph, spaces, widest, widthOfAll, wrapped } from "../draw/text.ts";
import { type Canvas, type Line, lazyLines, line, styled, type View } from "../view.ts";
import { anchorAmong, type FlowNode, flowOf, touchedLabels } from "./flow.ts";

interface Branch {
  readonly node: FlowNode;
  /** What is drawn left of its label, and left of everything under that. */
  readonly lead: string;
  readonly margin: string;
  /** It is straight under its parent, with an arrow between them. */
  readonly straight: boolean;
}

const MOST_LEVELS = 12;
const FRONTIER = " DF ";

export function domView<B extends GraphNode<B>>(fn: Graph<B>, canvas: Canvas, subjects: Subjects): View {
  const flow = flowOf(fn);
  if (flow.blocks.length === 0) {
    const data = (): unknown => ({ idom: {}, frontier: {} });
    return { title: "dominators", lines: paragraph("There are no blocks yet.", canvas), data };
  }
  const tree = dominatorsOf(flow);
  const frontiers = frontiersOf(tree);
  const frontierOf = (node: FlowNode): string[] => namesOf(frontiers.get(node) ?? []);
  const touched = touchedLabels(fn, subjects);
  const entries = entriesOf(tree, frontierOf, canvas);
  const count = entries.reduce((sum, entry) => sum + heightOf(entry), 0);
  const lost = flow.blocks.filter((node) => node.rank < 0);
  const notes = [
    line(),
    ...legend(
      ["DF dominance frontier", ...(entries.some(({ branch }) => branch.straight) ? ["▼ child, not indented"] : [])],
      canvas,
    ),
    ...(lost.length > 0 ? paragraph(`Unreachable: ${listOf(lost)}`, canvas, "warning") : []),
  ];
  return {
    title: "dominators",
    lines: lazyLines(count + notes.length, (row) => {
      const entry = entries[lastStarted(entries, row)];
      return row < count ? lineOf(entry, row - entry.first, touched, canvas) : notes[row - count];
    }),
    anchor: anchorAmong(touched, (label) => {
      const entry = entries.find(({ branch }) => branch.node.label === label);
      return entry ? entry.first + Number(entry.branch.straight) : -1;
    }),
    data: () => ({
      idom: Object.fromEntries(tree.order.map((node) => [node.label, tree.idom(node)?.label ?? null])),
      frontier: Object.fromEntries(tree.order.map((node) => [node.label, frontierOf(node)])),
    }),
  };
}

/**
 * In preorder. Where a subtree is too deep for `levels`, its biggest child comes last and is not indented, which
 * leaves no more levels than the logarithm of the tree's size.
 */
function branchesOf(tree: DominatorTree<FlowNode>, levels: number): Branch[] {
  const sizes: number[] = [];
  const heights: number[] = [];
  for (const node of tree.preorder.toReversed()) {
    sizes[node.id] = tree.children(node).reduce((sum, child) => sum + sizes[child.id], 1);
    heights[node.id] = tree.children(node).reduce((most, child) => Math.max(most, heights[child.id] + 1), 0);
  }
  const branches: Branch[] = [];
  const pending: Branch[] = [{ node: tree.root, lead: "", margin: "", straight: false }];
  for (let branch = pending.pop(); branch; branch = pending.pop()) {
    branches.push(branch);
    const { node, margin } = branch;
    const children = tree.children(node);
    const tooDeep = heights[node.id] > Math.max(levels - margin.length / 2, 1);
    const heir = tooDeep ? children.reduce((a, b) => (sizes[b.id] >= sizes[a.id] ? b : a)) : null;
    if (heir) pending.push({ node: heir, lead: margin, margin, straight: true });
    for (const child of children.toReversed()) {
      if (child === heir) continue;
      const [joint, trunk] = !heir && child === children.at(-1) ? ["└ ", "  "] : ["├ ", "│ "];
      pending.push({ node: child, lead: margin + joint, margin: margin + trunk, straight: false });
    }
  }
  return branches;
}

/** A block's lines: any arrow above it, its label, and its frontier from `column` on. */
interface Entry {
  readonly first: number;
  readonly branch: Branch;
  readonly isLeaf: boolean;
  readonly column: number;
  /** Starts with an empty row if it has no room beside the label. */
  readonly frontier: readonly string[];
}

function entriesOf(tree: DominatorTree<FlowNode>, frontierOf: (node: FlowNode) => string[], canvas: Canvas): Entry[] {
  const labelWidth = widest(namesOf(tree.order), canvas);
  const frontierWidth = FRONTIER.length + labelWidth;
  const levels = (canvas.width - labelWidth - frontierWidth) >> 1;
  const branches = branchesOf(tree, Math.min(Math.max(levels, 4), MOST_LEVELS));
  const endOf = ({ lead, node }: Branch): number => lead.length + drawnWidth(node.label, canvas) + HERE.text.length;
  const common = branches.reduce((most, branch) => Math.max(most, endOf(branch)), 0);
  let first = 0;
  return branches.map((branch) => {
    const members = frontierOf(branch.node);
    const beside = Math.max(endOf(branch), Math.min(common, canvas.width - frontierWidth));
    const under = members.length > 0 && beside + FRONTIER.length + widest(members, canvas) > canvas.width;
    const column = under ? Math.max(canvas.width - frontierWidth, branch.margin.length + 1) : beside;
    const frontier = [...(under ? [""] : []), ...wrapped(members, canvas.width - column - FRONTIER.length, canvas)];
    const entry = { first, branch, isLeaf: tree.children(branch.node).length === 0, column, frontier };
    first += heightOf(entry);
    return entry;
  });
}

function heightOf({ branch, frontier }: Entry): number {
  return Number(branch.straight) + frontier.length;
}

function lineOf(entry: Entry, offset: number, touched: ReadonlySet<string>, canvas: Canvas): Line {
  const { branch, isLeaf, column, frontier } = entry;
  const row = offset - Number(branch.straight);
  if (row < 0) return line(styled("dim", `${branch.margin}▼`));
  const block = branch.node.label;
  const segments =
    row === 0
      ? [styled("dim", branch.lead), styled("label", block), ...(touched.has(block) ? [HERE] : [])]
      : [styled("dim", branch.margin + (isLeaf ? "" : "│"))];
  if (frontier[row] === "") return { block, segments };
  const gap = spaces(column - widthOfAll(segments, canvas));
  const heading = frontier[row - 1] ? spaces(FRONTIER.length) : FRONTIER;
  return { block, segments: [...segments, styled("dim", gap + heading), { text: frontier[row] }] };
}
