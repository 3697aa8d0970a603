// Maximal munch (Cattell; Appel, "Modern Compiler Implementation", chapter 9). Covers a tree from its root, always with
// the largest tile that fits, and never looks at what that leaves for the subtrees. Needs a tile for every single node.
// Appel's tiles are whole instructions. Ours contain operand tiles, such as addresses, which count in their size.
import { present } from "../../core/invariant.ts";
import { entryFor } from "../../core/maps.ts";
import type { TreeNode } from "../../machine/target/expression-tree.ts";
import { coveredBy, type Goal, type Hole, type Match, matchAt, reg, type TileSet } from "../../machine/target/tile.ts";
import { type Cover, isSignificant } from "./cover.ts";

interface Candidate {
  readonly match: Match;
  /** Both count the operand tiles that go into the same instruction. */
  readonly size: number;
  readonly cost: number;
}

export type MunchEvent = { kind: "tile"; bite: Candidate; rival: Candidate | null };

export function* munch(cover: Cover, tiles: TileSet): Generator<MunchEvent, void> {
  const candidates = new MunchCandidates(tiles);
  const uncovered: Hole[] = [{ node: cover.tree, goal: cover.goal }];
  for (let hole = uncovered.pop(); hole; hole = uncovered.pop()) {
    const { node, goal } = hole;
    if (!goal) continue;
    const [largest, rival = null] = candidates.ranked(node, goal);
    const bite = present(largest, `tile for ${node.op}`);
    cover.add(bite.match);
    if (isSignificant(bite.match)) yield { kind: "tile", bite, rival };
    uncovered.push(...bite.match.holes.toReversed());
  }
}

export class MunchCandidates {
  private readonly known = new Map<TreeNode, { matches: Match[]; byGoal: Map<Goal, Candidate[]> }>();

  constructor(private readonly tiles: TileSet) {}

  /** The tiles that turn `node` into `goal`: the largest first, and of equally large ones the cheapest. */
  ranked(node: TreeNode, goal: Goal): Candidate[] {
    const { matches, byGoal } = entryFor(this.known, node, () => ({
      matches: this.tiles.matchesAt(node),
      byGoal: new Map(),
    }));
    return entryFor(byGoal, goal, () => {
      const found: Candidate[] = [];
      const consider = (match: Match): void => {
        const candidate = this.measure(match);
        // A tile for a register must make progress, or chains could go round for ever.
        if (candidate && (goal !== reg || candidate.size > 0)) found.push(candidate);
      };
      for (const match of matches) if (match.tile.goal === goal) consider(match);
      if (goal === reg && node.op === "value") return found;
      for (const chain of this.tiles.chains) if (chain.goal === goal) consider(matchAt(chain, node));
      return found.sort((a, b) => b.size - a.size || a.cost - b.cost);
    });
  }

  /** Null if an operand cannot take the form that the tile wants. Anything can be put in a register. */
  private measure(match: Match): Candidate | null {
    let size = coveredBy(match).length;
    let { cost } = match.tile;
    for (const { node, goal } of match.holes) {
      if (goal === null || goal === reg) continue;
      const [operand] = this.ranked(node, goal);
      if (!operand) return null;
      size += operand.size;
      cost += operand.cost;
    }
    return { match, size, cost };
  }
}
