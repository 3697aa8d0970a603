// Natural loops (Aho, Sethi and Ullman), found innermost first so that each block is claimed once.
// Needs the dominator tree. Back edges to one header make one loop. A cycle with two ways in is not a loop here.
import { drain, expose, type Steps } from "../core/step.ts";
import type { DominatorTree } from "./dominators.ts";
import type { Edge, Graph, GraphNode } from "./graph.ts";

export interface Loop<B> {
  readonly header: B;
  /** The blocks with an edge back to the header. */
  readonly latches: readonly B[];
  /** With those of inner loops, in reverse postorder, so the header is first. */
  readonly blocks: Set<B>;
  parent: Loop<B> | null;
  readonly children: Loop<B>[];
  /** 1 for an outermost loop. */
  depth: number;
}

export interface LoopNest<B> {
  /** Inner loops come before the loops around them. */
  readonly all: readonly Loop<B>[];
  /** The innermost loop that a block is in. */
  loopOf(block: B): Loop<B> | null;
  depthOf(block: B): number;
}

export type LoopEvent<B> =
  | { kind: "back-edge"; header: B; latches: B[] }
  | { kind: "member"; header: B; block: B }
  | { kind: "nested"; header: B; inner: B };

export interface LoopState<B> {
  readonly innermost: ReadonlyMap<B, Loop<B>>;
  readonly worklist: readonly B[];
}

export function* findLoops<B extends GraphNode<B>>(
  graph: Graph<B>,
  dominators: DominatorTree<B>,
): Steps<LoopEvent<B>, LoopState<B>, LoopNest<B>> {
  const all: Loop<B>[] = [];
  const innermost = new Map<B, Loop<B>>();
  const worklist: B[] = [];
  yield expose({ innermost, worklist });

  for (const header of dominators.order.toReversed()) {
    const latches = header.preds.filter((pred) => dominators.dominates(header, pred));
    if (latches.length === 0) continue;
    const loop: Loop<B> = { header, latches, blocks: new Set(), parent: null, children: [], depth: 1 };
    all.push(loop);
    innermost.set(header, loop);
    worklist.push(...latches);
    yield { kind: "back-edge", header, latches };

    for (let block = worklist.pop(); block; block = worklist.pop()) {
      if (!dominators.dominates(graph.blocks[0], block)) continue;
      let known = innermost.get(block);
      while (known?.parent) known = known.parent;
      if (known === loop) continue;
      if (known) {
        known.parent = loop;
        loop.children.push(known);
        worklist.push(...known.header.preds);
        yield { kind: "nested", header, inner: known.header };
      } else {
        innermost.set(block, loop);
        worklist.push(...block.preds);
        yield { kind: "member", header, block };
      }
    }
  }

  for (const loop of all.toReversed()) loop.depth = (loop.parent?.depth ?? 0) + 1;
  for (const block of dominators.order) {
    for (let loop = innermost.get(block) ?? null; loop; loop = loop.parent) loop.blocks.add(block);
  }
  return { all, loopOf: (block) => innermost.get(block) ?? null, depthOf: (block) => innermost.get(block)?.depth ?? 0 };
}

export function loopsOf<B extends GraphNode<B>>(graph: Graph<B>, dominators: DominatorTree<B>): LoopNest<B> {
  return drain(findLoops(graph, dominators));
}

/** The edges that leave a loop. */
export function exitsOf<B extends GraphNode<B>>(loop: Loop<B>): Edge<B>[] {
  return [...loop.blocks].flatMap((from) =>
    from.succs.filter((to) => !loop.blocks.has(to)).map((to) => ({ from, to })),
  );
}

/** The blocks outside a loop that have an edge to its header. */
export function entriesOf<B extends GraphNode<B>>(loop: Loop<B>): B[] {
  return loop.header.preds.filter((pred) => !loop.blocks.has(pred));
}

/** A landing pad (preheader) is the only way into its loop, and leads nowhere else. Code there runs once per entry. */
export function landingPadOf<B extends GraphNode<B>>(loop: Loop<B>): B | null {
  const entries = entriesOf(loop);
  return entries.length === 1 && entries[0].succs.length === 1 ? entries[0] : null;
}
