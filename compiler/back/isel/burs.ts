// Least-cost tiling by dynamic programming (Aho and Johnson; Fraser, Hanson and Proebsting, "Engineering a Simple,
// Efficient Code-Generator Generator"). From the leaves up, each node is labelled with its least cost for each goal,
// the paper's nonterminal. From the root down, the tiles of those labels are then chosen. On x86-64, for [a + i * 8]:
//
//   i * 8         index 0, reg 1
//   a + i * 8     addr 0 (from index), reg 1 (lea)
//   [a + i * 8]   mem 1 (from addr), reg 2 (mov)     so one mov covers it all
//
// Needs a tile for every single node. Ensures that no cover of the tree costs less. iburg generates a matcher from the
// grammar; this one interprets the tiles, and repeats the chain rules until no cost falls.
import { present } from "../../core/invariant.ts";
import { entryFor } from "../../core/maps.ts";
import type { TreeNode } from "../../machine/target/expression-tree.ts";
import { type Goal, type Hole, type Match, matchAt, type Tile, type TileSet } from "../../machine/target/tile.ts";
import { type Cover, isSignificant } from "./cover.ts";

/** The cheapest way to turn a subtree into a goal. */
export interface Label {
  readonly goal: Goal;
  readonly tile: Tile;
  /** Null if the tile lies on the node alone, as a chain rule or a leaf's tile does. Then any such node can share it. */
  readonly holes: readonly Hole[] | null;
  /** Of the whole subtree. */
  readonly cost: number;
}

/** For each node, a label for each goal that it can reach. */
export type Labels = Map<TreeNode, readonly Label[]>;

export function labelFor(goal: Goal, labels: readonly Label[] = []): Label | null {
  for (const label of labels) if (label.goal === goal) return label;
  return null;
}

export function matchOf({ tile, holes }: Label, node: TreeNode): Match {
  return holes ? { tile, node, holes } : matchAt(tile, node);
}

export type BursEvent = { kind: "label"; node: TreeNode } | { kind: "tile"; label: { match: Match; cost: number } };

export function* burs(cover: Cover, labeller: Labeller, labels: Labels): Generator<BursEvent, void> {
  for (const node of bottomUp(cover.tree)) {
    labels.set(node, labeller.label(node, labels));
    if (!node.leaf) yield { kind: "label", node };
  }
  const uncovered: Hole[] = [{ node: cover.tree, goal: cover.goal }];
  for (let hole = uncovered.pop(); hole; hole = uncovered.pop()) {
    if (!hole.goal) continue;
    const label = present(labelFor(hole.goal, labels.get(hole.node)), `tile for ${hole.node.op}`);
    const match = matchOf(label, hole.node);
    cover.add(match);
    if (isSignificant(match)) yield { kind: "tile", label: { match, cost: label.cost } };
    for (let k = match.holes.length - 1; k >= 0; k--) uncovered.push(match.holes[k]);
  }
}

export function bottomUp(node: TreeNode, order: TreeNode[] = []): TreeNode[] {
  for (const kid of node.kids) bottomUp(kid, order);
  order.push(node);
  return order;
}

/** The tile's own cost and that of the subtrees at its leaves; infinite if one of them cannot reach its goal. */
export function costOf({ tile, holes }: Match, labels: Labels): number {
  let { cost } = tile;
  for (const { node, goal } of holes) if (goal) cost += labelFor(goal, labels.get(node))?.cost ?? Infinity;
  return cost;
}

/** The matches of which each subtree can reach the goal that it is wanted as. */
export function coversAt(node: TreeNode, tiles: TileSet, labels: Labels): Match[] {
  return tiles.matchesAt(node, (subtree, goal) => labelFor(goal, labels.get(subtree)) !== null);
}

export class Labeller {
  /** Most nodes are leaves, and their labels depend only on the constant, or else on the kind of leaf. */
  private readonly ofLeaves = new Map<bigint | string, readonly Label[]>();

  constructor(private readonly tiles: TileSet) {}

  /** Needs the labels of all nodes below. */
  label(node: TreeNode, labels: Labels): readonly Label[] {
    const { leaf } = node;
    if (!leaf) return this.leastCosts(node, labels);
    return entryFor(this.ofLeaves, leaf.kind === "const" ? leaf.value : leaf.kind, () => this.leastCosts(node, labels));
  }

  private leastCosts(node: TreeNode, labels: Labels): Label[] {
    const best: Label[] = [];
    for (const match of coversAt(node, this.tiles, labels))
      keepIfLeast(best, match.tile, node.leaf ? null : match.holes, costOf(match, labels));
    for (let changed = best.length > 0; changed; ) {
      changed = false;
      for (const chain of this.tiles.chains) {
        const from = labelFor(chain.pattern, best);
        if (from && keepIfLeast(best, chain, null, from.cost + chain.cost)) changed = true;
      }
    }
    return best;
  }
}

function keepIfLeast(best: Label[], tile: Tile, holes: Label["holes"], cost: number): boolean {
  const { goal } = tile;
  let at = 0;
  while (at < best.length && best[at].goal !== goal) at++;
  if (at < best.length && best[at].cost <= cost) return false;
  best[at] = { goal, tile, holes, cost };
  return true;
}
