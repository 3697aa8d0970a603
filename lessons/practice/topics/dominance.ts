// Exercises on dominators and dominance frontiers.
import { dominatorsOf } from "../../../compiler/graph/dominators.ts";
import { frontiersOf } from "../../../compiler/graph/frontiers.ts";
import type { Unit } from "../../../compiler/pipeline/unit.ts";
import { graphOf } from "../../questions/paths.ts";
import { type Drill, PANE_ROWS, type Topic } from "../topic.ts";
import { BEFORE_SSA, xiProgram } from "./xi-programs.ts";

/** The rows of the graph's pane that are no block. */
const MARGIN = 3;

const ON_GRAPH = {
  ...BEFORE_SSA,
  panes: "graph",
  invent: xiProgram("ab", 1, [2, 3, 4]),
  fits: (unit: Unit, fn: string): boolean => graphOf({ unit, fn }).blocks.length + MARGIN <= PANE_ROWS,
};

function dominatorDrills(unit: Unit, fn: string): Drill[] {
  const tree = dominatorsOf(graphOf({ unit, fn }));
  return tree.order.slice(1).flatMap((block) => {
    const { label, preds, succs } = block;
    const above = tree.order.filter((each) => tree.dominates(each, block)).length;
    const below = tree.order.filter((each) => tree.dominates(block, each)).length;
    return [
      ...(preds.length > 1 ? [{ question: `idom ${label}`, size: preds.length }] : []),
      ...(preds.length > 1 || succs.length === 0 ? [{ question: `dominators ${label}`, size: above }] : []),
      ...(below > 1 ? [{ question: `dominated ${label}`, size: below }] : []),
    ];
  });
}

function frontierDrills(unit: Unit, fn: string): Drill[] {
  const tree = dominatorsOf(graphOf({ unit, fn }));
  const frontiers = frontiersOf(tree);
  return tree.order.slice(1).flatMap((block) => {
    const { length: size } = [...(frontiers.get(block) ?? [])];
    const variant = tree.children(block).length > 0 ? "region" : "leaf";
    return block.succs.length > 0 ? { question: `frontier ${block.label}`, size, variant } : [];
  });
}

export const DOMINATORS: Topic = {
  ...ON_GRAPH,
  aliases: ["dominance", "idom"],
  reminder:
    "A *dominates* B if every path from the entry to B passes A. Each block dominates itself. The closest other one is its *immediate dominator*.",
  drills: dominatorDrills,
};

export const FRONTIERS: Topic = {
  ...ON_GRAPH,
  aliases: ["df"],
  reminder:
    "J is in the *dominance frontier* of B if B dominates a predecessor of J, but does not strictly dominate J.",
  drills: frontierDrills,
};
