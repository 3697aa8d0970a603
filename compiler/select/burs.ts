// Least-cost tiling by dynamic programming (Aho and Johnson; Fraser, Hanson and Proebsting, "Engineering a Simple,
// Efficient Code-Generator Generator"). Needs a tile for every single node. No cover of the tree costs less.
import { present } from "../support/invariant.ts";
import type { Cover } from "./cover.ts";
import { isWorthTelling } from "./munch.ts";
import { chainAt, type Goal, type Hole, type Match, type TileSet } from "./tile.ts";
import type { Node } from "./tree.ts";

/** The cheapest way to turn a subtree into a goal. */
export interface Label {
  readonly match: Match;
  /** Of the whole subtree. */
  readonly cost: number;
}

export type Labels = Map<Node, Map<Goal, Label>>;

export type BursEvent = { kind: "label"; node: Node } | { kind: "tile"; label: Label };

export function* burs(cover: Cover, tiles: TileSet, labels: Labels): Generator<BursEvent, void> {
  for (const node of bottomUp(cover.tree)) {
    labels.set(node, labelNode(node, tiles, labels));
    if (!node.leaf) yield { kind: "label", node };
  }
  const uncovered: Hole[] = [{ node: cover.tree, goal: cover.goal }];
  for (let hole = uncovered.pop(); hole; hole = uncovered.pop()) {
    if (!hole.goal) continue;
    const label = present(labels.get(hole.node)?.get(hole.goal), `tile for ${hole.node.op}`);
    cover.add(label.match);
    if (isWorthTelling(label.match)) yield { kind: "tile", label };
    uncovered.push(...label.match.holes.toReversed());
  }
}

export function bottomUp(node: Node, order: Node[] = []): Node[] {
  for (const kid of node.kids) bottomUp(kid, order);
  order.push(node);
  return order;
}

/** The tile's own cost and that of the subtrees at its leaves; infinite if one of them cannot reach its goal. */
export function costOf({ tile, holes }: Match, labels: Labels): number {
  let { cost } = tile;
  for (const { node, goal } of holes) if (goal) cost += labels.get(node)?.get(goal)?.cost ?? Infinity;
  return cost;
}

/** Needs the labels of all nodes below. */
export function labelNode(node: Node, tiles: TileSet, labels: Labels): Map<Goal, Label> {
  const best = new Map<Goal, Label>();
  const improves = (goal: Goal, cost: number): boolean => cost < (best.get(goal)?.cost ?? Infinity);
  for (const match of tiles.matchesAt(node)) {
    const cost = costOf(match, labels);
    if (improves(match.tile.goal, cost)) best.set(match.tile.goal, { match, cost });
  }
  for (let changed = true; changed; ) {
    changed = false;
    for (const chain of tiles.chains) {
      const from = best.get(chain.pattern);
      if (!from || !improves(chain.goal, from.cost + chain.cost)) continue;
      best.set(chain.goal, { match: chainAt(chain, node), cost: from.cost + chain.cost });
      changed = true;
    }
  }
  return best;
}
