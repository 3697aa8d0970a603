// Exercises on colouring an interference graph.
import type { Unit } from "../../../compiler/pipeline/unit.ts";
import { MAX_NODES_TO_COLOUR, type NeighboursByName, neighboursIn } from "../../questions/registers/colouring.ts";
import type { Drill, Topic } from "../topic.ts";
import { xiProgram } from "./xi-programs.ts";

/** As many as a student can colour by hand. */
const MOST_NODES = 7;
const FEWEST_NODES = 5;

function nearestNodes(graph: NeighboursByName, start: string, count: number): string[] {
  const near = new Set([start]);
  for (const node of near) for (const other of graph.get(node) ?? []) if (near.size < count) near.add(other);
  return [...near].sort();
}

function drillsIn(graph: NeighboursByName, count: number): Drill[] {
  const parts = Array.from(graph.keys(), (start) => nearestNodes(graph, start, count));
  return [...new Map(parts.map((nodes) => [nodes.join(" "), nodes]))].flatMap(([names, nodes]) => {
    const edges = nodes.flatMap((node) => nodes.filter((other) => graph.get(node)?.includes(other))).length / 2;
    const isEasy = nodes.length < count || edges < count || edges >= 2 * count;
    return nodes.length > 1 ? { question: `colouring ${names}`, size: edges, isEasy } : [];
  });
}

function colouringDrills(unit: Unit, name: string, level: number): Drill[] {
  const graph = neighboursIn(unit, name);
  const isWhole = !unit.machine && graph.size <= MAX_NODES_TO_COLOUR;
  return isWhole
    ? [{ question: "colouring", size: graph.size }]
    : drillsIn(graph, Math.min(FEWEST_NODES + level - 1, MOST_NODES));
}

export const COLOURING: Topic = {
  aliases: ["coloring", "registers"],
  reminder:
    "Values that are live at the same time *interfere*, and need different registers. Each row lists a value, and then its neighbours.",
  panes: "figure",
  place: "intervals",
  pass: "intervals",
  isForGraphs: true,
  invent: xiProgram("abcd", 3, [1, 1, 1]),
  drills: colouringDrills,
};
