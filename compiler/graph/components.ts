// Tarjan, "Depth-First Search and Linear Graph Algorithms", with an explicit stack.
import { ranksOf } from "./graph.ts";

/**
 * The strongly connected components of a graph whose nodes have ids below `idCount`. Each comes after all those that
 * it has an edge to, and lists its members in the order of `nodes`. `edgeAt` gives a node's edges one by one: null
 * for one to skip, and undefined after the last.
 */
export function stronglyConnected<N extends { readonly id: number }>(
  nodes: readonly N[],
  idCount: number,
  edgeAt: (node: N, position: number) => N | null | undefined,
): N[][] {
  const rank = ranksOf(nodes, idCount);
  const FINISHED = 2 ** 31 - 1;
  const visit = new Int32Array(idCount);
  const low = new Int32Array(idCount);
  const nextEdge = new Int32Array(idCount);
  const components: N[][] = [];
  const unfinished: N[] = [];
  const path: N[] = [];
  let visits = 0;

  function enter(node: N): void {
    visit[node.id] = low[node.id] = ++visits;
    unfinished.push(node);
    path.push(node);
  }

  function leave(node: N): void {
    path.pop();
    const parent = path.at(-1);
    if (parent) low[parent.id] = Math.min(low[parent.id], low[node.id]);
    if (low[node.id] !== visit[node.id]) return;
    const members = unfinished.splice(unfinished.lastIndexOf(node));
    for (const member of members) visit[member.id] = FINISHED;
    components.push(members.length > 1 ? members.sort((a, b) => rank[a.id] - rank[b.id]) : members);
  }

  for (const root of nodes) {
    if (visit[root.id] === 0) enter(root);
    for (let node = path.at(-1); node; node = path.at(-1)) {
      const target = edgeAt(node, nextEdge[node.id]++);
      if (target === undefined) leave(node);
      else if (target === null) continue;
      else if (visit[target.id] === 0) enter(target);
      else low[node.id] = Math.min(low[node.id], visit[target.id]);
    }
  }
  return components;
}
