// The interference graph as plain data, for `:interference`.
import type { Interference, InterferenceNode } from "../../../machine/allocation.ts";
import { MachineEditor } from "../../../machine/editor.ts";
import type { MachineFunction } from "../../../machine/ir.ts";
import type { Target } from "../../../machine/target/target.ts";
import { problemOf } from "../intervals/build-intervals.ts";
import { NEVER } from "../intervals/ranges.ts";
import type { ColourNode, InterferenceGraph } from "./graph.ts";
import { IntervalGraph } from "./interval-graph.ts";

/** Before allocation, the graph of whole values. During and after it, the graph as the allocator has it. */
export function interferenceOf(fn: MachineFunction, target: Target): Interference {
  if (fn.interference) return fn.interference();
  if (fn.phase === "allocated" || fn.phase === "framed")
    return { nodes: [], adjacency: [], moves: [], stack: [], spilled: [], palette: [] };
  return interferenceIn(new IntervalGraph(problemOf(new MachineEditor(fn, target), target.allocatable)));
}

export function interferenceIn(graph: InterferenceGraph): Interference {
  // A node that is merged with a register stays in the picture, with that register's colour.
  const shownAs = (node: ColourNode): ColourNode => (node.alias.isPrecoloured ? node : node.alias);
  const shown = [...graph.shownPrecoloured, ...graph.nodes].filter((node) => shownAs(node) === node);
  const membersOf = (node: ColourNode): readonly ColourNode[] => (node.alias.isPrecoloured ? [node] : node.members);
  const indexes = new Map<ColourNode, number>();
  for (const [index, node] of shown.entries()) for (const member of membersOf(node)) indexes.set(member, index);
  const stacked = new Set(graph.stack);
  const isStacked = shown.map((node) => stacked.has(node));

  /** For each node, the others, each once. `linkedTo` must be symmetric. */
  function adjacencyBy(linkedTo: (node: ColourNode) => Iterable<ColourNode>): number[][] {
    const lastListedFor = new Int32Array(shown.length).fill(-1);
    return shown.map((node, a) => {
      const list: number[] = [];
      for (const member of membersOf(node)) {
        for (const other of linkedTo(member)) {
          const b = indexes.get(other) ?? a;
          if (b === a || lastListedFor[b] === a) continue;
          lastListedFor[b] = a;
          list.push(b);
        }
      }
      return list;
    });
  }
  const adjacency = adjacencyBy((node) => node.neighbours);

  const nodes = shown.flatMap((node, index): InterferenceNode | [] => {
    const { name, value, members, cost, colour } = node;
    if (!value) return [];
    return {
      name,
      value,
      merged: node.alias.isPrecoloured ? [] : members.slice(1).map((member) => member.name),
      degree: adjacency[index].reduce((degree, other) => degree + Number(!isStacked[other]), 0),
      cost: cost === NEVER ? null : cost,
      colour: colour < 0 ? null : graph.colourNames[colour],
      forbidden: registersNextTo(node),
    };
  });
  return {
    nodes,
    adjacency,
    moves: edgesIn(adjacencyBy(movePartnersOf)),
    stack: graph.stack.flatMap((node) => (shownAs(node) === node ? (indexes.get(node) ?? []) : [])),
    spilled: graph.spilledValues(),
    palette: graph.colours.map((colour) => graph.colourNames[colour]),
  };
}

/** Each pair once, with its lower index first. */
export function edgesIn(adjacency: Interference["adjacency"]): [number, number][] {
  return adjacency.flatMap((others, a) => others.filter((b) => b > a).map((b): [number, number] => [a, b]));
}

export function edgeCountOf({ adjacency }: Interference): number {
  return adjacency.reduce((ends, others) => ends + others.length, 0) / 2;
}

function registersNextTo({ neighbours }: ColourNode): string[] {
  const names: string[] = [];
  for (const { name, value } of neighbours) if (!value) names.push(name);
  return names;
}

/** By its own moves, without those that merging gave it. */
function movePartnersOf(node: ColourNode): ColourNode[] {
  return node.moves.filter(({ ends }) => ends.includes(node)).map(({ ends: [a, b] }) => (a === node ? b : a));
}

/** By name, the number of each colour that has been given, and null for a spill. */
export function coloursOf({ nodes, spilled, palette }: Interference): Map<string, number | null> {
  const colours = new Map<string, number | null>();
  for (const { name, merged, colour } of nodes) {
    if (colour !== null) for (const each of [name, ...merged]) colours.set(each, palette.indexOf(colour));
  }
  for (const { name } of spilled) colours.set(name, null);
  return colours;
}
