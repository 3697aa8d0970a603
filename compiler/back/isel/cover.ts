// A tree's cover: the tiles that a selector chose, and the instructions that they make.
import { present } from "../../core/invariant.ts";
import type { Names } from "../../ir/names.ts";
import type { Value } from "../../ir/operand.ts";
import { ANYWHERE, def, move, use } from "../../machine/build.ts";
import type { MachineDraft } from "../../machine/ir.ts";
import type { TreeNode } from "../../machine/target/expression-tree.ts";
import type { Operation } from "../../machine/target/operation.ts";
import {
  draftsOf,
  type Goal,
  type Match,
  makesCode,
  reg,
  stmt,
  type TileCode,
  type TileContext,
} from "../../machine/target/tile.ts";

const STATEMENTS = ["store", "check", "checknull", "checksize", "branch"];

export class Cover {
  /** In the order in which they were chosen. A tree has only a few. */
  private readonly chosen: Match[] = [];
  readonly goal: Goal;

  constructor(readonly tree: TreeNode) {
    this.goal = STATEMENTS.includes(tree.op) ? stmt : reg;
  }

  add(match: Match): void {
    this.chosen.push(match);
  }

  /** The tiles whose roots are at `node`, outermost first. */
  at(node: TreeNode): readonly Match[] {
    return this.chosen.filter((match) => match.node === node);
  }

  matchFor(node: TreeNode, goal: Goal): Match | undefined {
    for (const match of this.chosen) if (match.node === node && match.tile.goal === goal) return match;
    return undefined;
  }

  get cost(): number {
    return this.chosen.reduce((sum, match) => sum + match.tile.cost, 0);
  }
}

/** Whether the debugger shows the tile: not if it only renames a goal, or takes a leaf as an operand. */
export function isSignificant({ tile, node }: Match): boolean {
  return makesCode(tile) || (tile.pattern.kind !== "goal" && !node.leaf);
}

/** An instruction, with the operation whose place in the block it takes. */
export interface SelectedInstr {
  readonly draft: MachineDraft;
  readonly at: Operation;
  /** It is the root of its operation's tile, and keeps that id. */
  readonly main: boolean;
}

/** The instructions of a cover, each after those that it reads. `root` is the operation that the tree stands for. */
export function instructionsOf(cover: Cover, root: Operation, names: Names): SelectedInstr[] {
  const { tree } = cover;
  if (tree.leaf?.kind === "value" && root.result) {
    return [{ draft: move(def(root.result), use(tree.leaf, ANYWHERE)), at: root, main: true }];
  }
  const code: SelectedInstr[] = [];
  const build = (node: TreeNode, goal: Goal, above: Operation): unknown => {
    const { tile, holes } = present(cover.matchFor(node, goal), `tile for ${goal.name}`);
    const at = node.source ?? above;
    const parts = holes.map((hole) => (hole.goal ? build(hole.node, hole.goal, at) : hole.node.leaf));
    const out = new TileOutput(node, names);
    const made = tile.build(out, parts);
    if (!makesCode(tile)) return made;
    const drafts = draftsOf(made as TileCode);
    for (const draft of drafts) code.push({ draft, at, main: node.source !== null && draft === drafts.at(-1) });
    return goal === reg ? out.result : null;
  };
  build(tree, cover.goal, root);
  return code;
}

class TileOutput implements TileContext {
  private value: Value | null;

  constructor(
    readonly node: TreeNode,
    private readonly names: Names,
  ) {
    this.value = node.source?.result ?? null;
  }

  get result(): Value {
    this.value ??= this.temporary();
    return this.value;
  }

  temporary(): Value {
    return this.names.temporary();
  }
}
