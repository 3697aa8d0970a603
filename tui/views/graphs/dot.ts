// Graphs as Graphviz text.
import { interferenceOf } from "../../../compiler/back/regalloc/colouring/interference.ts";
import type { CodeLine } from "../../../compiler/core/listing.ts";
import { namesOf } from "../../../compiler/core/words.ts";
import { dominatorsOf } from "../../../compiler/graph/dominators.ts";
import { frontiersOf } from "../../../compiler/graph/frontiers.ts";
import type { Graph, GraphNode } from "../../../compiler/graph/graph.ts";
import type { MachineFunction } from "../../../compiler/machine/ir.ts";
import type { Target } from "../../../compiler/machine/target/target.ts";
import { printable } from "../text/printable.ts";
import type { Diagram } from "./diagram.ts";
import { edgesFrom, type FlowEdge, flowOf, withoutLabel } from "./flow.ts";

/** Graphviz reads backslash escapes and HTML entities even within quotes. */
function escaped(text: string): string {
  return printable(text).replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;");
}

function quoted(text: string): string {
  return `"${escaped(text)}"`;
}

function leftAligned(lines: readonly string[]): string {
  return `"${lines.map((text) => `${escaped(text)}\\l`).join("")}"`;
}

function graphText(kind: "graph" | "digraph", name: string, shape: string, statements: readonly string[]): string {
  const all = [`node [shape=${shape}, fontname="monospace"]`, 'edge [fontname="monospace"]', ...statements];
  return `${kind} ${quoted(name)} {\n${all.map((statement) => `  ${statement};\n`).join("")}}\n`;
}

export function diagramDot({ title, flow, nodes, edges, trees }: Diagram): string {
  const shapes = nodes.map(({ id, lines, shape, hasDoubleBorder }) => {
    const label = shape === "box" ? leftAligned(lines) : `"${lines.map(escaped).join("\\n")}"`;
    return `${quoted(id)} [label=${label}, shape=${shape}${hasDoubleBorder ? ", peripheries=2" : ""}]`;
  });
  const arrows = edges.map(
    ({ from, to, label }) => `${quoted(from)} -> ${quoted(to)}${label ? ` [label=${quoted(label)}]` : ""}`,
  );
  const look = [...(flow === "right" ? ["rankdir=LR"] : []), ...(trees ? ["ordering=out", "edge [dir=none]"] : [])];
  return graphText("digraph", title, "box", [...look, ...shapes, ...arrows]);
}

export function cfgDot<B extends GraphNode<B>>(
  fn: Graph<B> & { readonly name: string },
  linesOf: (block: B) => readonly CodeLine[],
): string {
  const boxes = fn.blocks.map((block) => {
    const code = withoutLabel(linesOf(block));
    return `${quoted(block.label)} [label=${leftAligned([`${block.label}:`, ...code.map(({ text }) => text)])}]`;
  });
  return graphText("digraph", fn.name, "box", [...boxes, ...flowOf(fn).blocks.flatMap(edgesFrom).map(edgeText)]);
}

function edgeText({ from, to, outcome, back }: FlowEdge): string {
  const attributes = [...(outcome === null ? [] : [`label="${outcome}"`]), ...(back ? ["style=dashed"] : [])];
  return `${quoted(from.label)} -> ${quoted(to.label)}${attributes.length > 0 ? ` [${attributes.join(", ")}]` : ""}`;
}

export function domDot<B extends GraphNode<B>>(fn: Graph<B> & { readonly name: string }): string {
  if (fn.blocks.length === 0) return graphText("digraph", fn.name, "box", []);
  const tree = dominatorsOf(flowOf(fn));
  const frontiers = frontiersOf(tree);
  const statements = tree.preorder.flatMap((node) => {
    const frontier = namesOf(frontiers.get(node) ?? []);
    const lines = frontier.length > 0 ? [node.label, `DF ${frontier.join(" ")}`] : [node.label];
    const edges = tree.children(node).map((child) => `${quoted(node.label)} -> ${quoted(child.label)}`);
    return [`${quoted(node.label)} [label=${leftAligned(lines)}]`, ...edges];
  });
  return graphText("digraph", fn.name, "box", statements);
}

/** The colours of Graphviz's `set312` scheme, numbered from 1. A node also names its register. */
const FILL_COUNT = 12;

export function interferenceDot(fn: MachineFunction, target: Target): string {
  const { nodes, edges, moves, stack } = interferenceOf(fn, target);
  const stacked = new Set(stack);
  const registers = target.allocatable.map((register) => target.registerNames[register]);
  const circles = nodes.map(({ name, merged, colour }, index) => {
    const label = [[name, ...merged].join(" "), ...(colour ? [colour] : [])].map(escaped).join("\\n");
    const fill = (Math.max(registers.indexOf(colour ?? ""), 0) % FILL_COUNT) + 1;
    const look = colour ? `, style=filled, fillcolor="/set312/${fill}"` : stacked.has(index) ? ", style=dotted" : "";
    return `${quoted(name)} [label="${label}"${look}]`;
  });
  const link = ([a, b]: readonly [number, number]): string => `${quoted(nodes[a].name)} -- ${quoted(nodes[b].name)}`;
  const dashed = moves.map((move) => `${link(move)} [style=dashed]`);
  return graphText("graph", fn.name, "ellipse", [...circles, ...edges.map(link), ...dashed]);
}
