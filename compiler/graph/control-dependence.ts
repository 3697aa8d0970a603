// Post-dominators and control dependence (Ferrante, Ottenstein and Warren; Cytron et al., section 6).
// A block depends on a fork if one way out of the fork always leads to it, and the other may not. Those forks are
// its dominance frontier in the reversed CFG. Works on any graph: an endless loop is given an imaginary way out.
import { expose, type Steps } from "../core/step.ts";
import { dominatorsOf } from "./dominators.ts";
import { type Graph, type GraphNode, reversePostorder } from "./graph.ts";

export interface ControlDependence<B> {
  /** The first block that every path from this one to the end must pass. Null if that is the end itself. */
  postDominator(block: B): B | null;
  /** The forks that decide whether the block runs. */
  controllers(block: B): readonly B[];
}

export type ControlEvent<B> =
  | { kind: "fork"; fork: B; meeting: B | null }
  | { kind: "depends"; block: B; fork: B; side: B }
  | { kind: "give-up"; fork: B };

export interface ControlState<B> extends ControlDependence<B> {
  readonly blocks: readonly B[];
}

/** A loop with n ways back to its start can have n² dependences. Ordinary code has two or three for each block. */
const DEPENDENCES_PER_BLOCK = 50;

/** The imaginary ways out are put in blocks of `endless`, where those will do. Returns null if it gives up. */
export function* findControlDependence<B extends GraphNode<B>>(
  graph: Graph<B>,
  endless: readonly B[] = [],
): Steps<ControlEvent<B>, ControlState<B>, ControlDependence<B> | null> {
  const postDominator = postDominatorsOf(graph, lastBlocksOf(graph, endless));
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
interface Mirror<B> {
  readonly id: number;
  readonly label: string;
  readonly original: B | null;
  preds: Mirror<B>[];
  succs: Mirror<B>[];
}

function postDominatorsOf<B extends GraphNode<B>>(graph: Graph<B>, lastBlocks: readonly B[]): (block: B) => B | null {
  const { blockCount } = graph.names;
  const end: Mirror<B> = { id: blockCount, label: "end", original: null, preds: [], succs: [] };
  const mirrors: Mirror<B>[] = new Array(blockCount).fill(end);
  for (const original of graph.blocks) {
    mirrors[original.id] = { id: original.id, label: original.label, original, preds: [], succs: [] };
  }
  const mirrorOf = (block: B): Mirror<B> => mirrors[block.id];
  for (const block of graph.blocks) {
    mirrorOf(block).preds = block.succs.map(mirrorOf);
    mirrorOf(block).succs = block.preds.map(mirrorOf);
  }
  end.succs = lastBlocks.map(mirrorOf);
  for (const last of end.succs) last.preds.push(end);
  const tree = dominatorsOf({ blocks: [end, ...graph.blocks.map(mirrorOf)], names: { blockCount: blockCount + 1 } });
  return (block) => tree.idom(mirrorOf(block))?.original ?? null;
}

/** The blocks that leave the function and, for each loop with no way out, one block that closes it. */
function lastBlocksOf<B extends GraphNode<B>>(graph: Graph<B>, endless: readonly B[]): B[] {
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
