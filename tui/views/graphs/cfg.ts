// The control-flow graph of an IR or machine function, in the richest form that there is room for.

import type { Subjects } from "../../../compiler/core/explanation.ts";
import type { CodeLine } from "../../../compiler/core/listing.ts";
import type { Graph, GraphNode } from "../../../compiler/graph/graph.ts";
import { idsOf } from "../code/code.ts";
import { legend, paragraph } from "../draw/text.ts";
import { type Canvas, type Line, lazyLines, line, type View } from "../view.ts";
import type { Box, BoxLine, CfgPicture } from "./cfg-box.ts";
import { compactCfg, stackedCfg } from "./cfg-lanes.ts";
import { layeredCfg } from "./cfg-layers.ts";
import { anchorAmong, edgesFrom, type Flow, flowOf, touchedLabels } from "./flow.ts";

type CfgMode = "boxes" | "compact";

/** Beyond so many blocks, boxes hide the shape of a function rather than show it. */
const MOST_BOXES = 32;
/** In fewer columns, most instructions would be cut short. */
const ROOM_FOR_CODE = 48;
/** In fewer rows, only two or three boxes would be in view. */
const ROWS_FOR_BOXES = 12;

export function cfgView<B extends GraphNode<B>>(
  fn: Graph<B>,
  linesOf: (block: B) => readonly CodeLine[],
  canvas: Canvas,
  subjects: Subjects,
  mode?: CfgMode,
): View {
  const flow = flowOf(fn);
  const data = (): unknown => ({
    entry: flow.blocks[0]?.label ?? null,
    successors: Object.fromEntries(flow.blocks.map((node) => [node.label, node.succs.map((succ) => succ.label)])),
  });
  if (flow.blocks.length === 0) return { title: "cfg", lines: paragraph("There are no blocks yet.", canvas), data };

  const touched = touchedLabels(fn, subjects);
  const ids = idsOf(subjects);
  const boxes = (withCode: boolean): Box[] =>
    flow.blocks.map((node) => ({
      node,
      touched: touched.has(node.label),
      code: withCode ? codeOf(fn.blocks[node.id], linesOf, ids) : [],
    }));
  const isLow = (canvas.height ?? ROWS_FOR_BOXES) < ROWS_FOR_BOXES;
  const { lines, rowOf } =
    boxedCfg(flow, boxes, canvas, mode ?? (isLow ? "compact" : undefined)) ?? compactCfg(flow.blocks, touched, canvas);
  const key = keyTo(flow, canvas);
  return {
    title: "cfg",
    lines: lazyLines(lines.length + key.length, (row) => lines.at(row) ?? key[row - lines.length]),
    anchor: anchorAmong(touched, (label) => {
      const node = flow.blocks.find((candidate) => candidate.label === label);
      return node ? rowOf(node) : -1;
    }),
    data,
  };
}

/** Null if the compact form is the one to show. */
function boxedCfg(flow: Flow, boxes: (withCode: boolean) => Box[], canvas: Canvas, mode?: CfgMode): CfgPicture | null {
  const small = flow.blocks.length <= MOST_BOXES;
  if (mode === "compact" || (!small && mode !== "boxes")) return null;
  const full = boxes(true);
  const layered = small ? layeredCfg(flow, full, canvas) : null;
  if (layered || canvas.width >= ROOM_FOR_CODE) return layered ?? stackedCfg(full, canvas);
  const bare = boxes(false);
  return (small ? layeredCfg(flow, bare, canvas) : null) ?? (mode === "boxes" ? stackedCfg(bare, canvas) : null);
}

/** A block's lines without its label, which the box shows, or their indentation. */
function codeOf<B extends GraphNode<B>>(
  block: B,
  linesOf: (block: B) => readonly CodeLine[],
  touched: ReadonlySet<number>,
): BoxLine[] {
  const language = "instrs" in block ? "asm" : "ir";
  return linesOf(block)
    .filter(({ text, node }) => node || !/^\S+:/.test(text))
    .map(({ text, node }) => ({ text: text.trim(), node, language, lit: touched.has(node?.id ?? -1) }));
}

function keyTo(flow: Flow, canvas: Canvas): Line[] {
  const entries = [
    ...(flow.blocks.some((node) => node.succs.length === 2) ? ["T true", "F false"] : []),
    ...(flow.blocks.some((node) => edgesFrom(node).some((edge) => edge.back)) ? ["┆ back edge"] : []),
  ];
  return entries.length > 0 ? [line(), ...legend(entries, canvas)] : [];
}
