// Round-robin iterative data-flow analysis over bit sets, after Kildall, and Kam and Ullman.
// Needs monotone transfer functions. Gives the least solution for a union, and the greatest for an intersection.
import { BitSet } from "../core/bit-set.ts";
import { expose, type Steps } from "../core/step.ts";
import { type Graph, type GraphNode, reversePostorder } from "./graph.ts";

export interface DataflowProblem<B> {
  readonly direction: "forward" | "backward";
  readonly meet: "union" | "intersection";
  /** Facts are the numbers below `size`. */
  readonly size: number;
  readonly describe: (fact: number) => string;
  /** What holds at the entry or, going backward, at the exits. By default, nothing. */
  readonly boundary?: BitSet;
  /** Changes the facts on one side of a block into those on its other side. */
  transfer(block: B, facts: BitSet): void;
  /** Changes the facts that cross the edge `from → to`, where edges matter, as they do for φs. */
  alongEdge?(from: B, to: B, facts: BitSet): void;
}

/** The facts at the top and at the bottom of each block, by block id, whatever the direction. */
export interface Solution {
  readonly atEntry: readonly BitSet[];
  readonly atExit: readonly BitSet[];
}

export type DataflowEvent<B> =
  | { kind: "start" }
  | { kind: "round"; round: number }
  | { kind: "transfer"; block: B; before: BitSet; changed: boolean }
  | { kind: "settled"; round: number };

export interface DataflowState<B> extends Solution {
  readonly problem: DataflowProblem<B>;
  readonly blocks: readonly B[];
}

export function* solve<B extends GraphNode<B>>(
  graph: Graph<B>,
  problem: DataflowProblem<B>,
): Steps<DataflowEvent<B>, DataflowState<B>, Solution> {
  const { size, meet, transfer, alongEdge } = problem;
  const forward = problem.direction === "forward";
  const order = forward ? reversePostorder(graph) : reversePostorder(graph).reverse();
  const reset = (facts: BitSet): BitSet => (meet === "union" ? facts.clear() : facts.fill());
  const inputs: BitSet[] = new Array(graph.names.blockCount);
  const outputs: BitSet[] = new Array(graph.names.blockCount);
  for (const { id } of graph.blocks) {
    inputs[id] = reset(new BitSet(size));
    outputs[id] = reset(new BitSet(size));
  }
  const solution = forward ? { atEntry: inputs, atExit: outputs } : { atEntry: outputs, atExit: inputs };
  yield expose({ problem, blocks: graph.blocks, ...solution });
  yield { kind: "start" };

  const scratch = new BitSet(size);
  function gather(block: B, facts: BitSet): BitSet {
    const sources = forward ? block.preds : block.succs;
    if (sources.length === 0) return problem.boundary ? facts.assign(problem.boundary) : facts.clear();
    reset(facts);
    for (const source of sources) {
      const arriving = alongEdge ? scratch.assign(outputs[source.id]) : outputs[source.id];
      alongEdge?.(forward ? source : block, forward ? block : source, arriving);
      if (meet === "union") facts.union(arriving);
      else facts.intersect(arriving);
    }
    return facts;
  }

  const before = new BitSet(size);
  for (let round = 1; ; round++) {
    yield { kind: "round", round };
    let anyChanged = false;
    for (const block of order) {
      const output = outputs[block.id];
      before.assign(output);
      transfer(block, output.assign(gather(block, inputs[block.id])));
      const changed = !output.equals(before);
      anyChanged ||= changed;
      yield { kind: "transfer", block, before, changed };
    }
    if (!anyChanged) {
      yield { kind: "settled", round };
      return solution;
    }
  }
}
