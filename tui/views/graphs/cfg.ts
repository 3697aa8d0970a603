// The control-flow graph of an IR or machine function, in the most detailed form that there is room for.
import type { Subjects } from "../../../compiler/core/explanation.ts";
import type { CodeLine } from "../../../compiler/core/listing.ts";
import { namesOf } from "../../../compiler/core/words.ts";
import type { Graph, GraphNode } from "../../../compiler/graph/graph.ts";
import { idsOf } from "../code/code.ts";
import { emptyView, legend } from "../draw/text.ts";
import { type Canvas, concatLines, type Line, line, type View } from "../view.ts";
import { Box, type BoxLine, type CfgPicture } from "./cfg-box.ts";
import { compactCfg, stackedCfg } from "./cfg-lanes.ts";
import { layeredCfg } from "./cfg-layers.ts";
import {
  anchorAmong,
  edgesFrom,
  type Flow,
  type FlowNode,
  flowOf,
  NO_BLOCKS,
  touchedLabels,
  withoutLabel,
} from "./flow.ts";

type CfgMode = "boxes" | "compact";

/** With more blocks, boxes hide the shape of a function rather than show it. */
const MAX_BOXES = 32;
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
    successors: Object.fromEntries(flow.blocks.map((node) => [node.label, namesOf(node.succs)])),
  });
  if (flow.blocks.length === 0) return emptyView("cfg", NO_BLOCKS, canvas, data());

  const touched = touchedLabels(fn, subjects);
  const ids = idsOf(subjects);
  const language = "instrs" in fn.blocks[0] ? "asm" : "ir";
  function codeIn({ id }: FlowNode): BoxLine[] {
    const code = withoutLabel(linesOf(fn.blocks[id]));
    return code.map(({ text, node }) => ({ text: text.trim(), node, language, lit: ids.has(node?.id ?? -1) }));
  }
  const boxes = (withCode: boolean): Box[] =>
    flow.blocks.map((node) => new Box(node, touched.has(node.label), withCode ? codeIn(node) : [], canvas));
  const isLow = (canvas.height ?? ROWS_FOR_BOXES) < ROWS_FOR_BOXES;
  // Labels alone say nothing of one block, and the lines of machine code are too long ever to fit side by side.
  const keepsCode = canvas.width >= ROOM_FOR_CODE || language === "asm" || flow.blocks.length === 1;
  const { lines, rowOf } =
    boxedCfg(flow, boxes, keepsCode, canvas, mode ?? (isLow ? "compact" : undefined)) ??
    compactCfg(flow.blocks, touched, canvas);
  const anchor = anchorAmong(flow.blocks, touched, rowOf);
  return { title: "cfg", lines: concatLines([lines, legendOf(flow, canvas)]), anchor, data };
}

/** Null if the compact form is the one to show. */
function boxedCfg(
  flow: Flow,
  boxes: (withCode: boolean) => Box[],
  keepsCode: boolean,
  canvas: Canvas,
  mode?: CfgMode,
): CfgPicture | null {
  const small = flow.blocks.length <= MAX_BOXES;
  if (mode === "compact" || (!small && mode !== "boxes")) return null;
  const full = boxes(true);
  const layered = small ? layeredCfg(flow, full, canvas) : null;
  // A box in a column has ports for two edges.
  if (flow.blocks.some(({ succs }) => succs.length > 2)) return layered;
  if (layered || keepsCode) return layered ?? stackedCfg(full, canvas);
  const bare = boxes(false);
  return (small ? layeredCfg(flow, bare, canvas) : null) ?? (mode === "boxes" ? stackedCfg(bare, canvas) : null);
}

function legendOf(flow: Flow, canvas: Canvas): Line[] {
  const entries = [
    ...(flow.blocks.some((node) => node.isTest && node.succs.length === 2) ? ["T true", "F false"] : []),
    ...(flow.blocks.some((node) => edgesFrom(node).some((edge) => edge.back)) ? ["┆ back edge"] : []),
  ];
  return entries.length > 0 ? [line(), ...legend(entries, canvas)] : [];
}
