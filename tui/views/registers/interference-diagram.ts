// An interference graph as a diagram, whether it comes from machine code or from a textbook.
import { edgesIn } from "../../../compiler/back/regalloc/colouring/interference.ts";
import type { Subjects } from "../../../compiler/core/explanation.ts";
import { listOf, namesOf } from "../../../compiler/core/words.ts";
import type { Interference } from "../../../compiler/machine/allocation.ts";
import type { Diagram, DiagramEdge, DiagramNode } from "../graphs/diagram.ts";

const KEY = { edge: "interference", move: "move", double: "spilled", dotted: "on the stack" };

export function interferenceDiagram(title: string, graph: Interference, { values }: Subjects): Diagram {
  const [stacked, spilled] = [new Set(graph.stack), new Set(namesOf(graph.spilled))];
  const nodes = graph.nodes.map(({ name, value: { name: whole }, merged, colour }, index): DiagramNode => {
    const place = colour ?? (spilled.has(whole) ? "spilled" : null);
    return {
      id: name,
      value: whole,
      // A precoloured node is named for its colour.
      lines: [[name, ...merged].join(" "), ...(place === null || colour === name ? [] : [place])],
      shape: "ellipse",
      fill: colour === null ? undefined : Math.max(graph.palette.indexOf(colour), 0),
      hasDoubleBorder: spilled.has(whole),
      isDotted: stacked.has(index),
      isLit: values.has(whole) || merged.some((other) => values.has(other)),
    };
  });
  const link = ([a, b]: readonly [number, number]): DiagramEdge => ({ from: nodes[a].id, to: nodes[b].id });
  const moves = graph.moves.map((move): DiagramEdge => ({ ...link(move), kind: "move" }));
  const topFirst = graph.stack.toReversed().map((index) => nodes[index].id);
  const caption = [
    ...(topFirst.length > 0 ? [`Stack, from the top: ${listOf(topFirst)}`] : []),
    ...(spilled.size > 0 ? [`Spilled: ${listOf(spilled)}`] : []),
  ];
  return {
    title,
    layout: "undirected",
    nodes,
    edges: [...edgesIn(graph.adjacency).map(link), ...moves],
    key: KEY,
    caption,
  };
}
