// Post-dominators and control dependence (Ferrante, Ottenstein and Warren; Cytron et al., section 6). Needs any graph.
// A block depends on a branch if one successor always leads to it, and the other may not. Those branches are its
// dominance frontier in the reversed CFG. The papers assume that every block reaches the exit: here a loop that cannot
// is given a virtual edge to it.
import { expose, type Steps } from "../core/step.ts";
import { dominatorsOf } from "./dominators.ts";
import { type Graph, type GraphNode, reversePostorder } from "./graph.ts";

export interface ControlDependence<B> {
  /** The first block that every path from this one to the end must pass. Null if that is the end itself. */
  postDominator(block: B): B | null;
  /** The blocks whose branches decide whether the block runs. */
  controllers(block: B): readonly B[];
}

export type ControlEvent<B> =
  // `meeting` is the immediate post-dominator.
  | { kind: "fork"; fork: B; meeting: B | null }
  | { kind: "depends"; block: B; fork: B; side: B }
  | { kind: "give-up"; fork: B };

export interface ControlState<B> extends ControlDependence<B> {
  readonly blocks: readonly B[];
}

/** A loop with n ways back to its start can have n² dependences. Ordinary code has two or three for each block. */
const DEPENDENCES_PER_BLOCK = 50;

/** Virtual exit edges start from blocks of `endless` where possible. Returns null if it gives up. */
export function* findControlDependence<B extends GraphNode<B>>(
  graph: Graph<B>,
  endless: readonly B[] = [],
): Steps<ControlEvent<B>, ControlState<B>, ControlDependence<B> | null> {
  const postDominator = postDominatorsOf(graph, exitBlocksOf(graph, endless));
  const forks: B[][] = Array.from({ length: graph.names.blockCount }, () => []);
  const dependence = { postDominator, controllers: (block: B): B[] => forks[block.id] };
  yield expose({ ...dependence, blocks: graph.blocks });

  let budget = DEPENDENCES_PER_BLOCK * graph.blocks.length;
  for (const fork of graph.blocks) {
    if (fork.succs.length < 2) continue;
    if (budget < 0) {
      yield { kind: "give-up", fork };
      return null;
    }
    const meeting = postDominator(fork);
    yield { kind: "fork", fork, meeting };
    for (const side of fork.succs) {
      for (let block: B | null = side; block && block !== meeting; block = postDominator(block)) {
        forks[block.id].push(fork);
        budget--;
        yield { kind: "depends", block, fork, side };
      }
    }
  }
  return dependence;
}

/** A block of the reversed graph. Its entry stands for the end of the function, and has no original. */
interface ReversedBlock<B> {
  readonly id: number;
  readonly label: string;
  readonly original: B | null;
  preds: ReversedBlock<B>[];
  succs: ReversedBlock<B>[];
}

function postDominatorsOf<B extends GraphNode<B>>(graph: Graph<B>, exitBlocks: readonly B[]): (block: B) => B | null {
  const { blockCount } = graph.names;
  const end: ReversedBlock<B> = { id: blockCount, label: "end", original: null, preds: [], succs: [] };
  const reversed: ReversedBlock<B>[] = new Array(blockCount).fill(end);
  for (const original of graph.blocks) {
    reversed[original.id] = { id: original.id, label: original.label, original, preds: [], succs: [] };
  }
  const reverseOf = (block: B): ReversedBlock<B> => reversed[block.id];
  for (const block of graph.blocks) {
    reverseOf(block).preds = block.succs.map(reverseOf);
    reverseOf(block).succs = block.preds.map(reverseOf);
  }
  end.succs = exitBlocks.map(reverseOf);
  for (const last of end.succs) last.preds.push(end);
  const tree = dominatorsOf({ blocks: [end, ...graph.blocks.map(reverseOf)], names: { blockCount: blockCount + 1 } });
  return (block) => tree.idom(reverseOf(block))?.original ?? null;
}

/** The blocks that leave the function and, for each loop with no way out, one block that closes it. */
function exitBlocksOf<B extends GraphNode<B>>(graph: Graph<B>, endless: readonly B[]): B[] {
  const last: B[] = [];
  const reachesEnd = new Uint8Array(graph.names.blockCount);
  const exits = graph.blocks.filter((block) => block.succs.length === 0);
  for (const candidate of [...exits, ...endless, ...reversePostorder(graph).reverse()]) {
    if (reachesEnd[candidate.id]) continue;
    last.push(candidate);
    const pending = [candidate];
    for (let block = pending.pop(); block; block = pending.pop()) {
      if (reachesEnd[block.id]) continue;
      reachesEnd[block.id] = 1;
      for (const pred of block.preds) pending.push(pred);
    }
  }
  return last;
}
