// A function's control flow, made safe to draw and analyse although a pass may be halfway through changing it.

import type { Subjects } from "../../../compiler/core/explanation.ts";
import { type Graph, type GraphNode, reversePostorder } from "../../../compiler/graph/graph.ts";
import { idsOf } from "../code/code.ts";

export interface FlowNode extends GraphNode<FlowNode> {
  /** The block's index in its function. */
  readonly id: number;
  readonly preds: FlowNode[];
  readonly succs: FlowNode[];
  /** Its index in reverse postorder, or -1 if it cannot be reached. */
  rank: number;
}

export interface Flow extends Graph<FlowNode> {
  /** The reachable blocks, in reverse postorder. */
  readonly order: readonly FlowNode[];
}

export interface FlowEdge {
  readonly from: FlowNode;
  readonly to: FlowNode;
  /** Which way a branch went, for its two edges. */
  readonly outcome: boolean | null;
  /** It closes a cycle. */
  readonly back: boolean;
}

/** Trusts only the successors, and only those that are in the function. */
export function flowOf<B extends GraphNode<B>>(fn: Graph<B>): Flow {
  const blocks = fn.blocks.map(({ label }, id): FlowNode => ({ id, label, preds: [], succs: [], rank: -1 }));
  const twins = new Array<FlowNode | undefined>(fn.names.blockCount);
  for (const node of blocks) twins[fn.blocks[node.id].id] = node;
  for (const from of blocks) {
    for (const succ of fn.blocks[from.id].succs) {
      const to = twins[succ.id];
      if (to) from.succs.push(to);
      to?.preds.push(from);
    }
  }
  const graph = { blocks, names: { blockCount: blocks.length } };
  const order = blocks.length > 0 ? reversePostorder(graph) : [];
  for (const [rank, node] of order.entries()) node.rank = rank;
  return { ...graph, order };
}

export function edgesFrom(from: FlowNode): FlowEdge[] {
  return from.succs.map((to, index) => ({
    from,
    to,
    outcome: from.succs.length === 2 ? index === 0 : null,
    back: from === to || (to.rank >= 0 && to.rank < from.rank),
  }));
}

/** The labels of the blocks that are touched, or else of those whose instructions are. The chief one is first. */
export function touchedLabels<B extends GraphNode<B>>(fn: Graph<B>, subjects: Subjects): ReadonlySet<string> {
  const ids = idsOf(subjects);
  if (subjects.blocks.size > 0 || ids.size === 0) return subjects.blocks;
  const holdsOne = ({ phis, body, instrs, terminator }: Holder): boolean =>
    [phis, body, instrs, terminator && [terminator]].some((list) => list?.some(({ id }) => ids.has(id)));
  return new Set(fn.blocks.filter(holdsOne).map((block) => block.label));
}

/** Where a block of either form keeps its instructions. */
interface Holder {
  readonly label: string;
  readonly phis?: readonly Numbered[];
  readonly body?: readonly Numbered[];
  readonly instrs?: readonly Numbered[];
  readonly terminator?: Numbered;
}

interface Numbered {
  readonly id: number;
}

/** Where to scroll to: the row of the first touched label that has one. */
export function anchorAmong(touched: Iterable<string>, rowOf: (label: string) => number): number | undefined {
  for (const label of touched) {
    const row = rowOf(label);
    if (row >= 0) return row;
  }
  return undefined;
}
