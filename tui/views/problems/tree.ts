// Parse trees: from the top down as books draw them or, where that would be too wide, as an outline.
import type { TreeFigure } from "../../../compiler/core/figure.ts";
import { type Pen, Sheet } from "../draw/sheet.ts";
import { drawnWidth, HERE } from "../draw/text.ts";
import { forestRows } from "../draw/tree.ts";
import { layOutTrees, type TreeLayout } from "../draw/tree-layout.ts";
import { type Canvas, findRow, lazyLines, line, type Segment, styled, type View, type ViewPart } from "../view.ts";

const PEN: Pen = { style: "dim" };
/** Deeper rows of an outline are indented no further. */
const LONGEST_PREFIX = 200;

function labelOf({ label, children, isOpen, isCurrent }: TreeFigure): Segment {
  return { text: label, style: isOpen ? "label" : children.length > 0 ? "strong" : "literal", lit: isCurrent };
}

function topDown({ nodes, depth }: TreeLayout, canvas: Canvas): ViewPart {
  const sheet = new Sheet(canvas);
  for (const { node, depth: level, children, centre, width } of nodes) {
    const y = 2 * level;
    sheet.write(centre - Math.floor((width - 1) / 2), y, [labelOf(node)]);
    for (const child of children)
      sheet.draw(PEN, [centre, y], [centre, y + 1], [child.centre, y + 1], [child.centre, y + 2]);
  }
  const current = nodes.find(({ node }) => node.isCurrent);
  return {
    lines: lazyLines(Math.max(2 * depth + 1, 0), (y) => ({ segments: sheet.row(y) })),
    anchor: current && 2 * current.depth,
  };
}

function outlined(roots: readonly TreeFigure[]): ViewPart {
  const rows = forestRows(roots);
  const lines = lazyLines(rows.length, (index) => {
    const { node, prefix } = rows[index];
    const indent = prefix.length > LONGEST_PREFIX ? `… ${prefix.length / 2} deep: ` : prefix;
    return line(styled("dim", indent), labelOf(node), node.isCurrent ? HERE : "");
  });
  return { lines, anchor: findRow(rows, ({ node }) => node.isCurrent === true) };
}

export function treePart(roots: readonly TreeFigure[], canvas: Canvas): ViewPart {
  const layouts = [2, 1].map((gap) => layOutTrees(roots, ({ label }) => Math.max(drawnWidth(label, canvas), 1), gap));
  const fitting = layouts.find(({ width }) => width <= canvas.width);
  return fitting ? topDown(fitting, canvas) : outlined(roots);
}

/** In preorder, and flat, since JSON cannot nest as deep as a parse tree may. */
function nodesOf(roots: readonly TreeFigure[]): { label: string; depth: number }[] {
  const rows = forestRows(roots);
  return rows.map(({ node, prefix }) => ({ label: node.label, depth: prefix.length / 2 }));
}

export function parseTreeView(roots: readonly TreeFigure[], canvas: Canvas): View {
  const part = roots.length > 0 ? treePart(roots, canvas) : { lines: [line(styled("dim", "No tree yet."))] };
  return { title: "tree", ...part, data: () => ({ nodes: nodesOf(roots) }) };
}
