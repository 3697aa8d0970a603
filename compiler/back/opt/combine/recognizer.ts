// The target's recognizer (Davidson and Fraser; Ramsey and Dias): is there one instruction with this meaning?
// A target need not write one: a tree is an instruction if a single tile covers it, with operand tiles below.
import { present } from "../../../core/invariant.ts";
import type { Value } from "../../../ir/operand.ts";
import type { MachineDraft } from "../../../machine/ir.ts";
import type { TreeNode } from "../../../machine/target/expression-tree.ts";
import {
  chainAt,
  draftsOf,
  type Match,
  makesCode,
  reg,
  stmt,
  type TileCode,
  TileSet,
} from "../../../machine/target/tile.ts";
import { bottomUp, costOf, type Labels, labelFor, labelNode } from "../../isel/burs.ts";

export interface Recognized {
  readonly draft: MachineDraft;
  readonly cost: number;
}

/** Stands in wherever a tile asks for a value that it will not get to keep. */
const SCRATCH: Value = { kind: "value", id: -1, name: "scratch", variable: "scratch", type: null };

export class Recognizer {
  private readonly codeTiles: TileSet;
  private readonly operandTiles: TileSet;

  constructor(tiles: TileSet) {
    this.codeTiles = new TileSet(tiles.all.filter(makesCode));
    this.operandTiles = new TileSet(tiles.all.filter((tile) => !makesCode(tile)));
  }

  /** The cheapest instruction that computes `tree` into `result`, or carries it out if there is no result. */
  recognize(tree: TreeNode, result: Value | null): Recognized | null {
    const labels: Labels = new Map();
    for (const node of bottomUp(tree)) labels.set(node, labelNode(node, this.operandTiles, labels));
    const goal = result ? reg : stmt;
    const matches = this.codeTiles.matchesAt(tree);
    for (const chain of this.codeTiles.chains) matches.push(chainAt(chain, tree));
    const candidates = matches
      .map((match) => ({ match, cost: match.tile.goal === goal ? costOf(match, labels) : Infinity }))
      .filter(({ match, cost }) => makesCode(match.tile) && cost < Infinity)
      .sort((a, b) => a.cost - b.cost);
    for (const { match, cost } of candidates) {
      const drafts = draftsOf(build(match, labels, result ?? SCRATCH) as TileCode);
      if (drafts.length === 1) return { draft: drafts[0], cost };
    }
    return null;
  }
}

function build({ tile, node, holes }: Match, labels: Labels, result: Value): unknown {
  const parts = holes.map((hole) =>
    hole.goal
      ? build(present(labelFor(hole.goal, labels.get(hole.node)), "operand").match, labels, SCRATCH)
      : hole.node.leaf,
  );
  return tile.build({ node, result, temporary: () => SCRATCH }, parts);
}
