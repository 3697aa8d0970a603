// The target's recognizer (Davidson and Fraser; Ramsey and Dias): is there one instruction with this meaning?
// A target need not write one: a tree is an instruction if a single tile covers it, with operand tiles below.
import { present } from "../../../core/invariant.ts";
import type { Value } from "../../../ir/operand.ts";
import type { MachineDraft } from "../../../machine/ir.ts";
import type { TreeNode } from "../../../machine/target/expression-tree.ts";
import {
  draftsOf,
  type Match,
  makesCode,
  matchAt,
  reg,
  stmt,
  type TileCode,
  TileSet,
} from "../../../machine/target/tile.ts";
import { bottomUp, costOf, coversAt, Labeller, type Labels, labelFor, matchOf } from "../../isel/burs.ts";

export interface Recognized {
  readonly draft: MachineDraft;
  readonly cost: number;
}

/** Stands in wherever a tile asks for a value that it will not get to keep. */
const SCRATCH: Value = { kind: "value", id: -1, name: "scratch", variable: "scratch", type: null };

export class Recognizer {
  private readonly codeTiles: TileSet;
  private readonly operands: Labeller;

  constructor(tiles: TileSet) {
    this.codeTiles = new TileSet(tiles.all.filter(makesCode));
    this.operands = new Labeller(new TileSet(tiles.all.filter((tile) => !makesCode(tile))));
  }

  /** The cheapest instruction that computes `tree` into `result`, or carries it out if there is no result. */
  recognize(tree: TreeNode, result: Value | null): Recognized | null {
    const labels: Labels = new Map();
    for (const node of bottomUp(tree)) labels.set(node, this.operands.label(node, labels));
    const goal = result ? reg : stmt;
    const matches = coversAt(tree, this.codeTiles, labels);
    for (const chain of this.codeTiles.chains)
      if (labelFor(chain.pattern, labels.get(tree))) matches.push(matchAt(chain, tree));
    let cheapest: Recognized | null = null;
    for (const match of matches) {
      if (match.tile.goal !== goal || !makesCode(match.tile)) continue;
      const cost = costOf(match, labels);
      if (cheapest && cheapest.cost <= cost) continue;
      const drafts = draftsOf(build(match, labels, result ?? SCRATCH) as TileCode);
      if (drafts.length === 1) cheapest = { draft: drafts[0], cost };
    }
    return cheapest;
  }
}

function build({ tile, node, holes }: Match, labels: Labels, result: Value): unknown {
  const parts = holes.map(({ node, goal }) =>
    goal ? build(matchOf(present(labelFor(goal, labels.get(node)), "operand"), node), labels, SCRATCH) : node.leaf,
  );
  return tile.build({ node, result, temporary: () => SCRATCH }, parts);
}
