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
import type { TreeNode } from "../../machine/target/expression-tree.ts";
import { chainAt, type Goal, type Hole, type Match, type TileSet } from "../../machine/target/tile.ts";
import { type Cover, isSignificant } from "./cover.ts";

/** The cheapest way to turn a subtree into a goal. */
export interface Label {
  readonly match: Match;
  /** Of the whole subtree. */
  readonly cost: number;
}

/** For each node, a label for each goal that it can reach. */
export type Labels = Map<TreeNode, readonly Label[]>;

export function labelFor(goal: Goal, labels: readonly Label[] = []): Label | null {
  const at = indexOf(goal, labels);
  return at < labels.length ? labels[at] : null;
}

/** Where the goal's label is, or will go. */
function indexOf(goal: Goal, labels: readonly Label[]): number {
  let at = 0;
  while (at < labels.length && labels[at].match.tile.goal !== goal) at++;
  return at;
}

export type BursEvent = { kind: "label"; node: TreeNode } | { kind: "tile"; label: Label };

export function* burs(cover: Cover, tiles: TileSet, labels: Labels): Generator<BursEvent, void> {
  for (const node of bottomUp(cover.tree)) {
    labels.set(node, labelNode(node, tiles, labels));
    if (!node.leaf) yield { kind: "label", node };
  }
  const uncovered: Hole[] = [{ node: cover.tree, goal: cover.goal }];
  for (let hole = uncovered.pop(); hole; hole = uncovered.pop()) {
    if (!hole.goal) continue;
    const label = present(labelFor(hole.goal, labels.get(hole.node)), `tile for ${hole.node.op}`);
    cover.add(label.match);
    if (isSignificant(label.match)) yield { kind: "tile", label };
    uncovered.push(...label.match.holes.toReversed());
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

/** Needs the labels of all nodes below. */
export function labelNode(node: TreeNode, tiles: TileSet, labels: Labels): Label[] {
  const best: Label[] = [];
  for (const match of tiles.matchesAt(node)) {
    const cost = costOf(match, labels);
    if (improves(best, match.tile.goal, cost)) best[indexOf(match.tile.goal, best)] = { match, cost };
  }
  for (let changed = best.length > 0; changed; ) {
    changed = false;
    for (const chain of tiles.chains) {
      const from = labelFor(chain.pattern, best);
      if (!from || !improves(best, chain.goal, from.cost + chain.cost)) continue;
      best[indexOf(chain.goal, best)] = { match: chainAt(chain, node), cost: from.cost + chain.cost };
      changed = true;
    }
  }
  return best;
}

function improves(best: readonly Label[], goal: Goal, cost: number): boolean {
  const known = labelFor(goal, best);
  return known ? cost < known.cost : cost < Infinity;
}
