// Maximal munch (Cattell; Appel, "Modern Compiler Implementation", chapter 9).
// Needs a tile for every single node. Covers a tree from its root, always with the largest tile that fits,
// and never looks at what that leaves for the subtrees.
import { present } from "../../core/invariant.ts";
import { entryFor } from "../../core/maps.ts";
import type { TreeNode } from "../../machine/target/expression-tree.ts";
import {
  chainAt,
  coveredBy,
  type Goal,
  type Hole,
  type Match,
  makesCode,
  reg,
  type TileSet,
} from "../../machine/target/tile.ts";
import type { Cover } from "./cover.ts";

interface Bite {
  readonly match: Match;
  /** Both count the operand tiles that go into the same instruction. */
  readonly size: number;
  readonly cost: number;
}

export type MunchEvent = { kind: "tile"; bite: Bite; rival: Bite | null };

export function* munch(cover: Cover, tiles: TileSet): Generator<MunchEvent, void> {
  const menu = new Menu(tiles);
  const uncovered: Hole[] = [{ node: cover.tree, goal: cover.goal }];
  for (let hole = uncovered.pop(); hole; hole = uncovered.pop()) {
    const { node, goal } = hole;
    if (!goal) continue;
    const [largest, rival = null] = menu.bites(node, goal);
    const bite = present(largest, `tile for ${node.op}`);
    cover.add(bite.match);
    if (isWorthTelling(bite.match)) yield { kind: "tile", bite, rival };
    uncovered.push(...bite.match.holes.toReversed());
  }
}

/** Not a tile that only renames a goal or takes a leaf as an operand. */
export function isWorthTelling({ tile, node }: Match): boolean {
  return makesCode(tile) || (tile.pattern.kind !== "goal" && !node.leaf);
}

class Menu {
  private readonly known = new Map<TreeNode, { matches: Match[]; bites: Map<Goal, Bite[]> }>();

  constructor(private readonly tiles: TileSet) {}

  /** The tiles that turn `node` into `goal`: the largest first, and of equally large ones the cheapest. */
  bites(node: TreeNode, goal: Goal): Bite[] {
    const { matches, bites } = entryFor(this.known, node, () => ({
      matches: this.tiles.matchesAt(node),
      bites: new Map(),
    }));
    return entryFor(bites, goal, () => {
      const found: Bite[] = [];
      const offer = (match: Match): void => {
        const bite = this.measure(match);
        // A tile for a register must make progress, or chains could go round for ever.
        if (bite && (goal !== reg || bite.size > 0)) found.push(bite);
      };
      for (const match of matches) if (match.tile.goal === goal) offer(match);
      if (goal === reg && node.op === "value") return found;
      for (const chain of this.tiles.chains) if (chain.goal === goal) offer(chainAt(chain, node));
      return found.sort((a, b) => b.size - a.size || a.cost - b.cost);
    });
  }

  /** Null if an operand cannot take the form that the tile wants. Anything can be put in a register. */
  private measure(match: Match): Bite | null {
    let size = coveredBy(match).length;
    let { cost } = match.tile;
    for (const { node, goal } of match.holes) {
      if (goal === null || goal === reg) continue;
      const [operand] = this.bites(node, goal);
      if (!operand) return null;
      size += operand.size;
      cost += operand.cost;
    }
    return { match, size, cost };
  }
}
