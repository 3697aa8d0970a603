// A graph as it is to be exported, whether for Graphviz or as a picture.
import type { AutomatonFigure, TreeFigure } from "../../../compiler/core/figure.ts";
import { layOutTrees } from "../draw/tree-layout.ts";
import { linesOfState } from "../problems/automaton.ts";

export interface DiagramNode {
  readonly id: string;
  readonly lines: readonly string[];
  readonly shape: "box" | "circle" | "point" | "plaintext";
  readonly hasDoubleBorder?: boolean;
}

export interface DiagramEdge {
  readonly from: string;
  readonly to: string;
  readonly label?: string;
}

export interface Diagram {
  readonly title: string;
  readonly flow: "down" | "right";
  readonly nodes: readonly DiagramNode[];
  readonly edges: readonly DiagramEdge[];
  /** If it is made of these, children keep their order, and edges have no arrows. */
  readonly trees?: readonly TreeFigure[];
}

export function automatonDiagram({ title, states }: AutomatonFigure): Diagram {
  const holdsItems = states.some(({ contents }) => contents.length > 1);
  const nodes = states.map(
    (state, id): DiagramNode => ({
      id: String(id),
      lines: [state.name, ...(holdsItems ? linesOfState(state) : state.token ? [state.token] : [])],
      shape: holdsItems ? "box" : "circle",
      hasDoubleBorder: state.accepts,
    }),
  );
  const edges = states.flatMap((state, from) =>
    state.edges().map(({ label, to }) => ({ from: String(from), to: String(to), label })),
  );
  if (states.length === 0) return { title, flow: "right", nodes, edges };
  return {
    title,
    flow: "right",
    nodes: [{ id: "start", lines: [], shape: "point" }, ...nodes],
    edges: [{ from: "start", to: "0" }, ...edges],
  };
}

export function treeDiagram(trees: readonly TreeFigure[]): Diagram {
  const { nodes } = layOutTrees(trees, () => 1, 1);
  const ids = new Map(nodes.map((placed, index) => [placed, String(index)]));
  const idOf = (placed: (typeof nodes)[number]): string => ids.get(placed) ?? "";
  return {
    title: "tree",
    flow: "down",
    nodes: nodes.map((placed) => ({ id: idOf(placed), lines: [placed.node.label], shape: "plaintext" })),
    edges: nodes.flatMap((placed) => placed.children.map((child) => ({ from: idOf(placed), to: idOf(child) }))),
    trees,
  };
}
