// Why lazy code motion does not insert where a student expects.
import { namesOf } from "../../compiler/core/words.ts";
import { reachableFrom } from "../../compiler/graph/graph.ts";
import type { Block } from "../../compiler/ir/ir.ts";
import { titleOf } from "../../compiler/opt/phrases.ts";
import type { Equations } from "../../compiler/opt/pre/equations.ts";
import { lazyMotionGuide, valueMotionGuide } from "../../compiler/opt/pre/motion.explain.ts";
import { findPath, showPath } from "../questions/paths.ts";
import { ssaCodeOf } from "../questions/ssa/ssa-values.ts";
import { objectionsOf } from "./objection.ts";
import { expectsInstead } from "./options.ts";

/** By label, since paths are found in the code on the screen, where no edge has been split yet. */
function isWithout({ candidates }: Equations, fact: number): (block: Block) => boolean {
  const labels = namesOf(candidates[fact].computations.map(({ block }) => block));
  return ({ label }) => !labels.includes(label);
}

function pathOut(start: Block, isOpen: (block: Block) => boolean): Block[] | null {
  return findPath([start], (block) => block.succs.length === 0 && isOpen(block), isOpen);
}

export const PRE_OBJECTIONS = objectionsOf([lazyMotionGuide, valueMotionGuide], {
  insert({ from, to, fact }, { equations, delayed }, { about, given, compiler }) {
    if ((about !== "place" && about !== "from") || !delayed) return null;
    const block = ssaCodeOf(compiler).blocks.find(({ label }) => label === given);
    if (!block) return `There is no block ${given} in the code as it stands.`;
    const expression = equations.describe(fact);
    if (given === from.label)
      return `${given} has two ways out, and ${expression} is to go on only one of those edges. That takes a new block.`;
    const edges = equations.edges.filter((edge) => edge.from.label === given);
    if (edges.some((edge) => equations.insert(edge, delayed).has(fact))) return null;
    const lacksIt = isWithout(equations, fact);
    if (given === to.label)
      return `${given} is where the paths meet. There, ${expression} would still be computed again on the path that already has it.`;
    if (!lacksIt(block)) return `${given} computes ${expression} already. The gap is on a path that does not.`;
    if (!namesOf(reachableFrom([block], ({ succs }) => succs)).includes(to.label))
      return `No path leads from ${given} to ${to.label}, where ${expression} is wanted.`;
    const idle = pathOut(block, lacksIt);
    if (idle)
      return `${showPath(idle)} never needs ${expression}. Computing it in ${given} would make that path longer.`;
    if (edges.every((edge) => equations.later(edge, delayed).has(fact)))
      return `${given} is earlier than need be. The pass is lazy: ${expression} can wait beyond it, and still save the work.`;
    return to.preds.some(({ label }) => label === given)
      ? null
      : `No edge leads straight from ${given} to ${to.label}, where the paths meet.`;
  },
  stay(event, { equations }, guess) {
    const { instr } = event;
    if (!expectsInstead(guess, event, "insert", "delete")) return null;
    const fact = equations.candidates.findIndex(({ computations }) => computations.includes(instr));
    const { blocks } = ssaCodeOf(guess.compiler);
    const lacksIt = isWithout(equations, fact);
    for (const pred of blocks.find(({ id }) => id === instr.block.id)?.preds ?? []) {
      const [before, after] = [findPath([blocks[0]], (block) => block === pred, lacksIt), pathOut(pred, lacksIt)];
      if (before && after)
        return `${showPath([...before, ...after.slice(1)])} never computes ${equations.describe(fact)}. A new one on that path, for the sake of ${titleOf(instr)}, would make it longer.`;
    }
    return null;
  },
});
