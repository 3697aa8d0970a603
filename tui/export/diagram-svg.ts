// A graph or a tree as a picture. dagre places a graph; it would not keep a tree's children in their order.
import { Graph, layout } from "@dagrejs/dagre";
import { UserError } from "../../compiler/core/errors.ts";
import type { TreeFigure } from "../../compiler/core/figure.ts";
import { present } from "../../compiler/core/invariant.ts";
import { layOutTrees } from "../views/draw/tree-layout.ts";
import type { Diagram, DiagramNode } from "../views/graphs/diagram.ts";
import { widthOf } from "../views/text/lines.ts";
import { printable } from "../views/text/printable.ts";
import { element, joined, type Markup, trusted } from "./markup.ts";

interface Spot {
  readonly x: number;
  readonly y: number;
}

interface Extent {
  readonly width: number;
  readonly height: number;
}

interface Drawing extends Extent {
  readonly shapes: readonly Markup[];
}

/** Of a character. */
const [ADVANCE, LEADING] = [8.5, 18];
const MARGIN = 12;
const BORDER_GAP = 4;
const TREE_LEVEL = 46;
/** With more, dagre takes many seconds, and nobody could read the result. */
const [MOST_NODES, MOST_EDGES] = [150, 400];

const RULES = `svg{color:#1f2328}.paper,.node{fill:#fff}.node,.edge{stroke:currentColor;stroke-width:1.3}.edge{fill:none}
text,.solid{fill:currentColor}text{font:14px ui-monospace,Menlo,Consolas,"DejaVu Sans Mono",monospace;text-anchor:middle;font-variant-ligatures:none}
.code{text-anchor:start}.name{font-weight:bold}.label,.leaf{fill:#0550ae}.label{stroke:#fff;stroke-width:4;paint-order:stroke}`;

function textWidth(text: string): number {
  return widthOf(printable(text)) * ADVANCE;
}

function rounded(value: number): number {
  return Math.round(value * 10) / 10;
}

function textAt({ x, y }: Spot, text: string, style?: string): Markup {
  return element("text", { x: rounded(x), y: rounded(y + 5), class: style }, text.replaceAll(" ", "\u00a0"));
}

function extentOf({ lines, shape, hasDoubleBorder }: DiagramNode): Extent {
  if (shape === "point") return { width: 4, height: 4 };
  const border = hasDoubleBorder ? 2 * BORDER_GAP : 0;
  const [width, height] = [lines.reduce((most, text) => Math.max(most, textWidth(text)), 0), lines.length * LEADING];
  if (shape !== "circle") return { width: width + 16 + border, height: height + 10 + border };
  const diameter = Math.max(Math.hypot(width, height) + 4, 36) + border;
  return { width: diameter, height: diameter };
}

function nodeShapes({ lines, shape, hasDoubleBorder }: DiagramNode, { x, y, width, height }: Spot & Extent): Markup[] {
  const insets = hasDoubleBorder ? [0, BORDER_GAP] : [0];
  const borders = insets.map((inset) =>
    shape === "box"
      ? element("rect", {
          class: "node",
          x: rounded(x - width / 2 + inset),
          y: rounded(y - height / 2 + inset),
          width: width - 2 * inset,
          height: height - 2 * inset,
          rx: 4,
        })
      : element("circle", { class: "node", cx: rounded(x), cy: rounded(y), r: rounded(width / 2 - inset) }),
  );
  const left = x - width / 2 + 8 + insets[insets.length - 1];
  const texts = lines.map((text, row) => {
    const spot = { x: shape === "box" ? left : x, y: y + (row - (lines.length - 1) / 2) * LEADING };
    return textAt(spot, text, `${shape === "box" ? "code" : ""} ${row === 0 ? "name" : ""}`.trim());
  });
  return [...borders, ...texts];
}

/** dagre ends an edge on a node's bounding box. */
function onCircle(centre: Spot & Extent, toward: Spot): Spot {
  const scale = centre.width / 2 / Math.hypot(toward.x - centre.x, toward.y - centre.y);
  return { x: centre.x + (toward.x - centre.x) * scale, y: centre.y + (toward.y - centre.y) * scale };
}

/** Starts and ends on the first point and the last, and bends at the others. */
function curveThrough(points: readonly Spot[]): string {
  const at = ({ x, y }: Spot): string => `${rounded(x)} ${rounded(y)}`;
  const between = (a: Spot, b: Spot): Spot => ({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });
  const bends = points
    .slice(1, -1)
    .map((point, k) => `L${at(between(points[k], point))}Q${at(point)} ${at(between(point, points[k + 2]))}`);
  return `M${at(points[0])}${bends.join("")}L${at(points[points.length - 1])}`;
}

const LOOP_HEIGHT = 26;

function graphDrawing({ title, flow, nodes, edges }: Diagram): Drawing {
  if (nodes.length > MOST_NODES || edges.length > MOST_EDGES) {
    const limits = `a picture has at most ${MOST_NODES} nodes and ${MOST_EDGES} edges`;
    throw new UserError(
      `${limits}, and the ${title} has ${nodes.length} and ${edges.length}. A .dot file has no limit`,
    );
  }
  const graph = new Graph({ multigraph: true });
  graph.setGraph({ rankdir: flow === "right" ? "LR" : "TB", nodesep: 18, ranksep: 30, edgesep: 14 });
  // Loops are drawn here, in room that is kept free above their nodes: dagre's own come out as spikes.
  const loops = new Map(edges.filter(({ from, to }) => from === to).map(({ from, label = "" }) => [from, label]));
  for (const node of nodes) {
    const { width, height } = extentOf(node);
    const loop = loops.get(node.id);
    graph.setNode(
      node.id,
      loop === undefined
        ? { width, height }
        : { width: Math.max(width, textWidth(loop)), height: height + 2 * (LOOP_HEIGHT + LEADING) },
    );
  }
  const links = edges.filter(({ from, to }) => from !== to);
  for (const [index, { from, to, label }] of links.entries())
    graph.setEdge(from, to, label ? { width: textWidth(label), height: LEADING, labelpos: "c" } : {}, String(index));
  layout(graph);

  const placed = new Map(
    nodes.map((node) => [node.id, { node, ...extentOf(node), x: graph.node(node.id).x, y: graph.node(node.id).y }]),
  );
  function endAt(id: string, toward: Spot): Spot {
    const box = present(placed.get(id), "node of an edge");
    return box.node.shape === "box" ? onBox(box, toward) : onCircle(box, toward);
  }
  const arrow = (d: string): Markup => element("path", { class: "edge", d, "marker-end": "url(#arrow)" });
  const routes = links.map(({ from, to, label }, index) => {
    const { points, x, y } = graph.edge(from, to, String(index));
    const inner: Spot[] = points.slice(1, -1);
    const path = curveThrough([endAt(from, inner[0]), ...inner, endAt(to, inner[inner.length - 1])]);
    return { wire: arrow(path), label: label ? textAt({ x, y }, label, "label") : null };
  });
  for (const [id, label] of loops) {
    const { x, y, height } = present(placed.get(id), "node of a loop");
    const top = y - height / 2 - LOOP_HEIGHT;
    const bends = [
      { x: x - 18, y: top },
      { x: x + 18, y: top },
    ];
    const path = curveThrough([endAt(id, bends[0]), ...bends, endAt(id, bends[1])]);
    routes.push({ wire: arrow(path), label: textAt({ x, y: top - LEADING / 2 }, label, "label") });
  }
  const shapes = [
    ...routes.map(({ wire }) => wire),
    ...[...placed.values()].flatMap((box) => nodeShapes(box.node, box)),
    ...routes.flatMap(({ label }) => label ?? []),
  ];
  const { width = 0, height = 0 } = nodes.length > 0 ? graph.graph() : {};
  return { width, height, shapes };
}

function onBox(box: Spot & Extent, toward: Spot): Spot {
  const [across, down] = [toward.x - box.x, toward.y - box.y];
  const scale = Math.min(box.width / 2 / Math.abs(across), box.height / 2 / Math.abs(down));
  return { x: box.x + across * scale, y: box.y + down * scale };
}

function treeDrawing(trees: readonly TreeFigure[]): Drawing {
  const { nodes, width, depth } = layOutTrees(trees, ({ label }) => Math.ceil(textWidth(label)) + 1, 18);
  const shapes = nodes.flatMap(({ node, depth: level, centre, children }) => {
    const y = LEADING / 2 + level * TREE_LEVEL;
    const branches = children.map((child) => `M${centre} ${y + 11}L${child.centre} ${y + TREE_LEVEL - 11}`);
    const label = textAt({ x: centre, y }, node.label, children.length > 0 ? "name" : "leaf");
    return children.length > 0 ? [label, element("path", { class: "edge", d: branches.join("") })] : [label];
  });
  return { width, height: LEADING + Math.max(depth, 0) * TREE_LEVEL, shapes };
}

export function diagramSvg(diagram: Diagram): string {
  const drawing = diagram.trees ? treeDrawing(diagram.trees) : graphDrawing(diagram);
  const [width, height] = [drawing.width, drawing.height].map((length) => Math.ceil(length) + 2 * MARGIN);
  const head = element("path", { class: "solid", d: "M0 0L10 4L0 8z" });
  const parts = [
    element("title", {}, diagram.title),
    element("style", {}, trusted(RULES)),
    element(
      "marker",
      { id: "arrow", viewBox: "0 0 10 8", refX: 10, refY: 4, markerWidth: 8, markerHeight: 7, orient: "auto" },
      head,
    ),
    element("rect", { class: "paper", x: -MARGIN, y: -MARGIN, width, height }),
    ...drawing.shapes,
  ];
  const root = {
    xmlns: "http://www.w3.org/2000/svg",
    viewBox: `${-MARGIN} ${-MARGIN} ${width} ${height}`,
    width,
    height,
    role: "img",
  };
  return `${element("svg", root, joined(parts, "\n")).markup}\n`;
}
