// The interference graph with its moves and colours, under the stack of nodes that wait to be coloured.
import {
  coloursOf,
  edgeCountOf,
  edgesIn,
  interferenceOf,
} from "../../../compiler/back/regalloc/colouring/interference.ts";
import type { Subjects } from "../../../compiler/core/explanation.ts";
import { counted, namesOf } from "../../../compiler/core/words.ts";
import type { Interference, InterferenceNode } from "../../../compiler/machine/allocation.ts";
import type { MachineFunction } from "../../../compiler/machine/ir.ts";
import type { Target } from "../../../compiler/machine/target/target.ts";
import { Sheet } from "../draw/sheet.ts";
import { abridged, emptyView, HERE, legend, spaces, widest, widthOfAll, wrapWords } from "../draw/text.ts";
import {
  type Canvas,
  concatLines,
  type Line,
  type Lines,
  lazyLines,
  line,
  type Segment,
  type Style,
  series,
  styled,
  type View,
} from "../view.ts";
import { locationStyle } from "./positions.ts";

/** A node, with all that its row needs. */
interface Vertex {
  readonly node: InterferenceNode;
  readonly name: string;
  readonly index: number;
  readonly neighbours: readonly number[];
  readonly moveRelated: number[];
  readonly stacked: boolean;
  readonly touched: boolean;
  readonly style: Style | undefined;
}

interface Drawing {
  readonly symbols: readonly string[];
  /** Each node's lines. */
  readonly parts: readonly Lines[];
}

type ColourStyle = (colour: string) => Style | undefined;

const NO_NODES = "No value needs a register of its own.";
const MAX_IN_MATRIX = 40;
/** In fewer columns, a list goes under its node. */
const ROOM_FOR_LIST = 20;
/** With more nodes, each list is cut to one line, and made only when it is looked at. */
const MAX_WRAPPED = 120;

export function interferenceView(fn: MachineFunction, target: Target, canvas: Canvas, subjects: Subjects): View {
  const styleOf = (colour: string): Style | undefined =>
    locationStyle({ kind: "register", register: target.registerNames.indexOf(colour) }, target);
  return colouringView(interferenceOf(fn, target), canvas, subjects, styleOf);
}

export function colouringView(
  graph: Interference,
  canvas: Canvas,
  subjects: Subjects,
  styleOf: ColourStyle = (colour) => series(graph.palette.indexOf(colour)),
): View {
  const data = (): unknown => dataOf(graph);
  if (graph.nodes.length === 0) return emptyView("interference", NO_NODES, canvas, data());
  const vertices = verticesOf(graph, styleOf, subjects);
  const prefix = prefixOf(vertices, canvas);
  const { symbols, parts } = adjacencyMatrix(vertices, prefix, canvas) ?? adjacencyLists(vertices, prefix, canvas);
  const header = summaryOf(graph, canvas);
  const lines = concatLines([header, ...parts, [line()], legend([...symbols, ...commonSymbols(vertices)], canvas)]);
  const touched = vertices.find((vertex) => vertex.touched);
  const anchor = touched && lines.starts[1 + touched.index];
  return { title: "interference", lines, headerLines: header.length, anchor, data };
}

function dataOf(graph: Interference): unknown {
  const { nodes, adjacency, moves, stack, spilled } = graph;
  const named = (indexes: readonly number[]): string[] => indexes.map((index) => nodes[index].name);
  return {
    nodes: nodes.map((node) => ({ ...node, value: node.value.name })),
    edges: edgesIn(adjacency).map(named),
    moves: moves.map(named),
    stack: named(stack),
    spilled: namesOf(spilled),
    colours: Object.fromEntries(coloursOf(graph)),
  };
}

function verticesOf(
  { nodes, adjacency, moves, stack }: Interference,
  styleOf: ColourStyle,
  { values }: Subjects,
): Vertex[] {
  const waiting = new Set(stack);
  const vertices = nodes.map((node, index): Vertex => {
    const stacked = waiting.has(index);
    const style = node.colour !== null ? styleOf(node.colour) : stacked ? "dim" : undefined;
    const touched = values.has(node.value.name) || node.merged.some((name) => values.has(name));
    return { node, name: node.name, index, neighbours: adjacency[index], moveRelated: [], stacked, touched, style };
  });
  for (const [a, b] of moves) {
    vertices[a].moveRelated.push(b);
    vertices[b].moveRelated.push(a);
  }
  return vertices;
}

/** The stack keeps its line when it is empty, so that the graph under it stays still. */
function summaryOf(graph: Interference, canvas: Canvas): Line[] {
  const { nodes, moves, stack, spilled } = graph;
  const counts = [counted(nodes.length, "node"), counted(edgeCountOf(graph), "edge"), counted(moves.length, "move")];
  const list = (title: string, style: Style, names: readonly string[]): Line =>
    line(styled(style, title), abridged(names, canvas.width - title.length, canvas));
  const topFirst = stack.toReversed().map((index) => nodes[index].name);
  return [
    legend(counts, canvas)[0],
    list("stack top▸ ", "accent", topFirst),
    ...(spilled.length > 0 ? [list("spilled ", "warning", namesOf(spilled))] : []),
  ];
}

type Prefix = (vertex: Vertex) => Segment[];

/** What starts each node's row: its register, or that it is on the stack, and its degree. */
function prefixOf(vertices: readonly Vertex[], canvas: Canvas): Prefix {
  const width = Math.max(widest(new Set(vertices.map(({ node }) => node.colour ?? "")), canvas), 1);
  const digits = String(vertices.reduce((most, { neighbours }) => Math.max(most, neighbours.length), 0)).length;
  return ({ node: { colour, degree }, stacked, style }) => [
    { text: (colour ?? (stacked ? "▸" : "")).padStart(width), style: stacked ? "accent" : style },
    styled("dim", ` ${`(${degree})`.padStart(digits + 2)} `),
  ];
}

function commonSymbols(vertices: readonly Vertex[]): string[] {
  return [
    ...(vertices.some(({ node }) => node.merged.length > 0) ? ["&x coalesced"] : []),
    ...(vertices.some(({ stacked }) => stacked) ? ["▸ on the stack"] : []),
    "(2) degree",
  ];
}

function nameOf({ name, style, touched }: Vertex): Segment[] {
  return [{ text: name, style: style ?? "strong" }, ...(touched ? [HERE] : [])];
}

/** As much as fits of what was merged into a node, what it would cost to spill, and which registers it cannot have. */
function remarksOn({ merged, cost, forbidden }: InterferenceNode, room: number, canvas: Canvas): Segment[] {
  const remarks: Segment[] = [];
  const add = (style: Style, text: string): void => {
    if (widthOfAll([...remarks, { text }], canvas) <= room) remarks.push(styled(style, text));
  };
  const coalesced = merged.map((name) => `&${name}`);
  if (merged.length > 0) add("good", ` ${abridged(coalesced, room - 1, canvas)}`);
  if (cost !== null) add("dim", `  cost ${Number(cost.toPrecision(3))}`);
  if (forbidden.length > 0)
    add("dim", `  not ${forbidden.length > 3 ? `${forbidden.length} registers` : forbidden.join(" ")}`);
  return remarks;
}

/**
 * The lower half of the adjacency matrix, with the nodes on its diagonal, so that no edge hides another. A wire runs
 * down from each node and another to its left, and a mark where two wires cross is an edge. Null if it does not fit.
 */
function adjacencyMatrix(vertices: readonly Vertex[], prefix: Prefix, canvas: Canvas): Drawing | null {
  const left = widthOfAll(prefix(vertices[0]), canvas);
  const fits = (columnWidth: number): boolean =>
    vertices.every(({ index, name }) => left + columnWidth * index + name.length + HERE.text.length <= canvas.width);
  const columnWidth = vertices.length <= MAX_IN_MATRIX ? [2, 1].find(fits) : undefined;
  if (!columnWidth) return null;

  const [edge, move, both, removed] = canvas.ascii ? "*=#o" : "●◇◆○";
  const sheet = new Sheet(canvas);
  const marks = new Set<string>();
  for (const vertex of vertices) {
    const { index, neighbours, moveRelated } = vertex;
    const linked = [index, ...neighbours, ...moveRelated];
    const x = left + columnWidth * index;
    const pen = { style: vertex.touched ? "accent" : "dim" } as const;
    sheet.draw(pen, [left + columnWidth * Math.min(...linked), index], [x, index], [x, Math.max(...linked)]);
    for (const other of linked.filter((candidate) => candidate < index)) {
      const isOut = vertex.stacked || vertices[other].stacked;
      const [interferes, moves] = [neighbours.includes(other), moveRelated.includes(other)];
      const mark = !interferes ? move : isOut ? removed : moves ? both : edge;
      marks.add(mark);
      sheet.write(left + columnWidth * other, index, [styled(isOut ? "dim" : moves ? "good" : "strong", mark)]);
    }
    const name = nameOf(vertex);
    sheet.write(0, index, prefix(vertex));
    sheet.write(x, index, [...name, ...remarksOn(vertex.node, canvas.width - x - widthOfAll(name, canvas), canvas)]);
  }
  const meanings = [`${edge} interfere`, `${move} move`, `${both} both`, `${removed} set aside`];
  const symbols = meanings.filter((meaning) => marks.has(meaning[0]));
  return { symbols, parts: vertices.map(({ index }) => [line(...sheet.row(index))]) };
}

/** Each node's moves, and then those of its neighbours that are not on the stack. */
function adjacencyLists(vertices: readonly Vertex[], prefix: Prefix, canvas: Canvas): Drawing {
  const left = widthOfAll(prefix(vertices[0]), canvas);
  const afterNames = left + widest(namesOf(vertices), canvas) + HERE.text.length + 1;
  const column = Math.min(afterNames, Math.floor(canvas.width * 0.6));
  const wraps = vertices.length <= MAX_WRAPPED;

  function linesOf(vertex: Vertex): Line[] {
    const head = [...prefix(vertex), ...nameOf(vertex)];
    const neighbours = vertex.neighbours.toSorted((a, b) => a - b).map((index) => vertices[index]);
    const words = [
      ...vertex.node.merged.map((name) => `&${name}`),
      ...vertex.moveRelated.map((index) => `=${vertices[index].name}`),
      ...namesOf(neighbours.filter(({ stacked }) => !stacked)),
    ];
    const under = wraps && words.length > 0 && canvas.width - column < ROOM_FOR_LIST;
    const start = under ? left + 1 : Math.max(column, widthOfAll(head, canvas) + 1);
    const room = canvas.width - start;
    const list = wraps || words.length === 0 ? wrapWords(words, room, canvas) : [abridged(words, room, canvas)];
    const rows = under ? ["", ...list] : list;
    const style = vertex.stacked ? "dim" : undefined;
    return rows.map((text, row) => {
      const before = row === 0 ? head : [];
      return line(...before, spaces(start - widthOfAll(before, canvas)), { text, style });
    });
  }
  const parts = vertices.map((vertex) => (wraps ? linesOf(vertex) : lazyLines(1, () => linesOf(vertex)[0])));
  return { symbols: ["x interferes", "=x move"], parts };
}
