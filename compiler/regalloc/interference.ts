// The interference graph as plain data, for `:interference`.
import type { Interference, InterferenceNode } from "../machine/allocation.ts";
import type { MachineFunction } from "../machine/ir.ts";
import type { Target } from "../machine/target.ts";
import { type GraphNode, InterferenceGraph } from "./graph.ts";
import { SPILLED } from "./interval.ts";
import { problemOf } from "./lifetimes.ts";
import { registerName } from "./phrases.ts";
import { NEVER } from "./ranges.ts";

/** Before allocation, the graph of whole values. During and after it, the graph as the allocator has it. */
export function interferenceOf(fn: MachineFunction, target: Target): Interference {
  if (fn.interference) return fn.interference();
  if (fn.phase === "allocated" || fn.phase === "framed")
    return { nodes: [], edges: [], moves: [], stack: [], spilled: [] };
  return viewOf(new InterferenceGraph(problemOf(fn, target, target.allocatable)));
}

export function viewOf(graph: InterferenceGraph): Interference {
  const { problem } = graph;
  // A node that is merged with a register stays in the picture, with that register's colour.
  const shownAs = (node: GraphNode): GraphNode => (node.alias.isPrecoloured ? node : node.alias);
  const shown = graph.nodes.filter((node) => shownAs(node) === node);
  const indexes = new Map(shown.map((node, index) => [node, index]));
  const stacked = new Set(graph.stack);

  function pairsOf(pairs: Iterable<readonly GraphNode[]>): [number, number][] {
    const distinct = new Map<number, [number, number]>();
    for (const pair of pairs) {
      const [a, b] = pair.map((node) => indexes.get(shownAs(node)) ?? -1).sort((x, y) => x - y);
      if (a >= 0 && a !== b) distinct.set(a * shown.length + b, [a, b]);
    }
    return [...distinct.values()];
  }
  const edges = pairsOf(graph.nodes.flatMap((node) => Array.from(node.neighbours, (other) => [node, other])));
  const degrees = shown.map(() => 0);
  for (const [a, b] of edges) {
    if (!stacked.has(shown[b])) degrees[a]++;
    if (!stacked.has(shown[a])) degrees[b]++;
  }

  const nodes = shown.flatMap((node, index): InterferenceNode | [] => {
    const { name, value, members, cost, colour, neighbours } = node;
    if (!value) return [];
    return {
      name,
      value,
      merged: node.mergedInto ? [] : members.slice(1).map((member) => member.name),
      degree: degrees[index],
      cost: cost === NEVER ? null : cost,
      colour: colour < 0 ? null : registerName(problem, colour),
      forbidden: [...neighbours].filter((other) => other.isPrecoloured).map((other) => other.name),
    };
  });
  const spilled = problem.lifetimes.filter(({ parts }) => parts.some(({ register }) => register === SPILLED));
  return {
    nodes,
    edges,
    moves: pairsOf(graph.moves.map(({ ends }) => ends)),
    stack: graph.stack.flatMap((node) => indexes.get(node) ?? []),
    spilled: spilled.map(({ value }) => value).reverse(),
  };
}
