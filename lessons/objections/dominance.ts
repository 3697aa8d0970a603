// Why the climbs that find dominators and frontiers do not go where a student expects.
import { dominatorsGuide } from "../../compiler/graph/dominators.explain.ts";
import { dominatorsOf } from "../../compiler/graph/dominators.ts";
import { frontiersGuide } from "../../compiler/graph/frontiers.explain.ts";
import type { AnyBlock } from "../../compiler/graph/graph.ts";
import { idom as idomQuestion } from "../questions/flow/dominance.ts";
import { blockIn, bypass, dominanceReason, graphOf } from "../questions/paths.ts";
import { type Guess, objectionsOf } from "./objection.ts";

/** The paused algorithm has its own copy of the graph, so blocks are matched by label. */
function pathAround({ compiler, given }: Guess, target: AnyBlock): string | null {
  const graph = graphOf(compiler);
  return bypass(graph, blockIn(graph, given), blockIn(graph, target.label));
}

const DOMINATORS = objectionsOf([dominatorsGuide], {
  idom({ block, known }, { order, idoms }, guess) {
    const { about, given } = guess;
    const other = order.find(({ label }) => label === given);
    const isIdom = about === "idom" || about.split(" ").includes(block.label);
    if (!other || !isIdom) return null;
    if (other === block) return `${given} cannot be its own idom: that is a block which every path passes before it.`;
    function passes(from: AnyBlock): boolean {
      let at = from;
      while (at !== other && at !== order[0]) at = idoms[at.id] ?? order[0];
      return at === other;
    }
    const missing = known.find((pred) => !passes(pred));
    if (!missing) {
      if (known.length === 1)
        return `${given} is too far up: with one predecessor to go by, there is no need to climb.`;
      return `${given} is on every climb, but they meet before they get that far.`;
    }
    const path = pathAround(guess, block);
    return `One of the climbs misses ${given}${path ? `, and indeed ${path} gets to ${block.label} without it` : ""}.`;
  },
});

const FRONTIERS = objectionsOf([frontiersGuide], {
  frontier({ join, pred, runner }, frontiers, { about, given, compiler }) {
    const graph = graphOf(compiler);
    const here = ({ label }: AnyBlock): AnyBlock => blockIn(graph, label);
    if (about === "next" && given === "dominated")
      return runner === join
        ? `The climb stops only at the idom of ${join.label}, and no block is its own idom.`
        : `The climb stops only at the idom of ${join.label}. ${dominanceReason(graph, here(runner), here(join))}`;
    const other = [...frontiers.keys()].find(({ label }) => label === given);
    if (about !== "runner" || !other) return null;
    const tree = dominatorsOf(graph);
    if (frontiers.get(other)?.has(join)) return `DF(${given}) has ${join.label} already.`;
    if (tree.strictlyDominates(here(other), here(join)))
      return `${given} strictly dominates ${join.label}, so the climb stops without adding to its frontier.`;
    if (!tree.dominates(here(other), here(pred)))
      return `${given} is not on this climb: it does not lie above ${pred.label} in the dominator tree.`;
    return `The climb will get to ${given}, but it goes up one parent at a time, and another block comes first.`;
  },
  async dominated({ join, runner }, _, { about, given, compiler }) {
    if (about === "next" && given === "frontier")
      return `${runner.label} strictly dominates ${join.label}, so no path gets there without it, and its frontier must lie elsewhere.`;
    if (about !== "runner") return null;
    return `A climb stops at the idom of the join. ${await idomQuestion(compiler, [join.label]).whyWrong(given)}`;
  },
});

export const DOMINANCE_OBJECTIONS = [DOMINATORS, FRONTIERS];
