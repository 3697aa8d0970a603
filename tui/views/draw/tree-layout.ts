// Places trees side by side, each from the top down. A subtree has a stretch of columns to itself, and a node stands
// midway between its first child and its last.
import type { TreeFigure } from "../../../compiler/core/figure.ts";

export interface PlacedNode {
  readonly node: TreeFigure;
  readonly depth: number;
  readonly children: PlacedNode[];
  /** Of its label. */
  readonly width: number;
  centre: number;
}

export interface TreeLayout {
  /** Each parent comes before its children. */
  readonly nodes: readonly PlacedNode[];
  readonly width: number;
  readonly depth: number;
}

export function layOutTrees(
  roots: readonly TreeFigure[],
  widthOf: (node: TreeFigure) => number,
  gap: number,
): TreeLayout {
  const place = (node: TreeFigure, depth: number): PlacedNode => ({
    node,
    depth,
    children: [],
    width: widthOf(node),
    centre: 0,
  });
  const tops = roots.map((root) => place(root, 0));
  const nodes = [...tops];
  for (const { node, depth, children } of nodes) {
    for (const child of node.children) children.push(nodes[nodes.push(place(child, depth + 1)) - 1]);
  }

  // From the leaves up: each subtree's width, and its offset in its parent's.
  const widths = new Map<PlacedNode, number>();
  const offsets = new Map<PlacedNode, number>();
  const offsetOf = (placed: PlacedNode): number => offsets.get(placed) ?? 0;
  function lineUp(row: readonly PlacedNode[], from: number, between: number): number {
    let left = from;
    for (const each of row) {
      offsets.set(each, left);
      left += (widths.get(each) ?? 0) + between;
    }
    return row.length > 0 ? left - between : from;
  }
  for (const placed of nodes.toReversed()) {
    const { children, width } = placed;
    lineUp(children, 0, gap);
    const ends = [...children.slice(0, 1), ...children.slice(-1)];
    const middle = Math.floor(ends.reduce((sum, child) => sum + offsetOf(child) + child.centre, 0) / 2);
    const half = Math.floor((width - 1) / 2);
    placed.centre = Math.max(middle, half);
    widths.set(placed, Math.max(lineUp(children, placed.centre - middle, gap), placed.centre - half + width));
  }
  const width = lineUp(tops, 0, gap + 2);
  for (const placed of nodes) {
    placed.centre += offsetOf(placed);
    for (const child of placed.children) offsets.set(child, offsetOf(child) + offsetOf(placed));
  }
  return { nodes, width, depth: nodes.at(-1)?.depth ?? -1 };
}
