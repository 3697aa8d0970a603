// What analyses need of a control-flow graph. The IR and the machine IR both fit.

export interface GraphNode<B> {
  readonly id: number;
  readonly label: string;
  readonly preds: readonly B[];
  readonly succs: readonly B[];
}

/** A block of either form, for code that needs only the edges. */
export interface AnyBlock extends GraphNode<AnyBlock> {}

export interface Graph<B extends GraphNode<B>> {
  /** The entry comes first. */
  readonly blocks: readonly B[];
  /** Every block's id is below `blockCount`. */
  readonly names: { readonly blockCount: number };
}

/**
 * The reachable blocks, each before its successors except along edges that close a cycle.
 * The search takes the last successor first, so the order reads like the source.
 */
export function reversePostorder<B extends GraphNode<B>>(graph: Graph<B>): B[] {
  const [entry] = graph.blocks;
  const seen = new Uint8Array(graph.names.blockCount);
  const postorder: B[] = [];
  const path = [entry];
  const unexplored = [entry.succs.length];
  seen[entry.id] = 1;
  while (path.length > 0) {
    const top = path.length - 1;
    if (unexplored[top] === 0) {
      postorder.push(path[top]);
      path.pop();
      unexplored.pop();
      continue;
    }
    const next = path[top].succs[--unexplored[top]];
    if (seen[next.id]) continue;
    seen[next.id] = 1;
    path.push(next);
    unexplored.push(next.succs.length);
  }
  return postorder.reverse();
}

/** An edge that leaves a fork and enters a join, so that code for it fits in neither block. */
export function isCriticalEdge<B extends GraphNode<B>>(from: B, to: B): boolean {
  return from.succs.length > 1 && to.preds.length > 1;
}
