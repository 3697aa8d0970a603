// Cooper, Harvey and Kennedy, "A Simple, Fast Dominance Algorithm".
// Needs any graph, reducible or not. Gives the immediate dominator of each reachable block.
import { addAt } from "../core/maps.ts";
import { drain, expose, type Steps } from "../core/step.ts";
import { type Graph, type GraphNode, ranksOf, reversePostorder } from "./graph.ts";

export type DominatorEvent<B> =
  | { kind: "order" }
  | { kind: "round"; round: number }
  | { kind: "idom"; block: B; idom: B; known: readonly B[]; changed: boolean }
  | { kind: "settled"; round: number };

export interface DominatorState<B> {
  readonly order: readonly B[];
  /** By block id. */
  readonly idoms: readonly (B | undefined)[];
}

export function* findDominators<B extends GraphNode<B>>(
  graph: Graph<B>,
): Steps<DominatorEvent<B>, DominatorState<B>, DominatorTree<B>> {
  const order = reversePostorder(graph);
  const [entry] = order;
  const others = order.slice(1);
  const rank = ranksOf(order, graph.names.blockCount);
  const idoms: B[] = new Array(graph.names.blockCount).fill(undefined);
  idoms[entry.id] = entry;
  yield expose({ order, idoms });
  yield { kind: "order" };

  // Two fingers climb the tree, the later block first, until they meet.
  function intersect(first: B, second: B): B {
    let a = first;
    let b = second;
    while (a !== b) {
      if (rank[a.id] > rank[b.id]) a = idoms[a.id];
      else b = idoms[b.id];
    }
    return a;
  }

  const hasIdom = (block: B): boolean => idoms[block.id] !== undefined;

  for (let round = 1; ; round++) {
    yield { kind: "round", round };
    let anyChanged = false;
    for (const block of others) {
      const known = block.preds.every(hasIdom) ? block.preds : block.preds.filter(hasIdom);
      const idom = known.reduce(intersect);
      const changed = idom !== idoms[block.id];
      idoms[block.id] = idom;
      anyChanged ||= changed;
      yield { kind: "idom", block, idom, known, changed };
    }
    if (!anyChanged) {
      yield { kind: "settled", round };
      return new DominatorTree(order, idoms);
    }
  }
}

export function dominatorsOf<B extends GraphNode<B>>(graph: Graph<B>): DominatorTree<B> {
  return drain(findDominators(graph));
}

export class DominatorTree<B extends GraphNode<B>> {
  readonly root: B;
  /** Each block before those it dominates, and each subtree in one piece. */
  readonly preorder: readonly B[];
  private readonly childLists: (B[] | undefined)[];
  private readonly enteredAt: Int32Array;
  private readonly sizes: Int32Array;

  /** `order` is a reverse postorder of the reachable blocks, and `idoms` is indexed by block id. */
  constructor(
    readonly order: readonly B[],
    private readonly idoms: readonly (B | undefined)[],
  ) {
    this.root = order[0];
    this.enteredAt = new Int32Array(idoms.length).fill(-1);
    this.sizes = new Int32Array(idoms.length);
    this.childLists = new Array(idoms.length).fill(undefined);
    for (const block of order) {
      const parent = this.idom(block);
      if (parent) addAt(this.childLists, parent.id, block);
    }
    for (const block of order.toReversed()) {
      const parent = this.idom(block);
      this.sizes[block.id]++;
      if (parent) this.sizes[parent.id] += this.sizes[block.id];
    }

    // A block's subtrees follow it in preorder, one after the other.
    const preorder = order.slice();
    this.enteredAt[this.root.id] = 0;
    for (const block of order) {
      let position = this.enteredAt[block.id];
      preorder[position++] = block;
      for (const child of this.children(block)) {
        this.enteredAt[child.id] = position;
        position += this.sizes[child.id];
      }
    }
    this.preorder = preorder;
  }

  idom(block: B): B | null {
    return block === this.root ? null : (this.idoms[block.id] ?? null);
  }

  /** In reverse postorder. */
  children(block: B): readonly B[] {
    return this.childLists[block.id] ?? [];
  }

  /** Every path from the entry to `b` passes `a`. A block dominates itself. Takes constant time. */
  dominates(a: B, b: B): boolean {
    const offset = this.enteredAt[b.id] - this.enteredAt[a.id];
    return offset >= 0 && offset < this.sizes[a.id];
  }

  strictlyDominates(a: B, b: B): boolean {
    return a !== b && this.dominates(a, b);
  }

  /** The deepest block that dominates both. */
  commonDominator(a: B, b: B): B {
    let ancestor = a;
    while (!this.dominates(ancestor, b)) ancestor = this.idom(ancestor) ?? b;
    return ancestor;
  }
}
