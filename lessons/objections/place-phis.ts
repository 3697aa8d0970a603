// Why a φ does not go where a student expects.
import { listOf, namesOf } from "../../compiler/core/words.ts";
import { type Block, instrsOfBlock } from "../../compiler/ir/ir.ts";
import { placePhisGuide } from "../../compiler/ssa/place-phis.explain.ts";
import type { PlacementEvent, PlacementState } from "../../compiler/ssa/place-phis.ts";
import { frontierReason } from "../questions/flow/dominance.ts";
import { blockIn, graphOf, irOf } from "../questions/paths.ts";
import { placeOnCopy } from "../questions/ssa/construction.ts";
import { type Guess, objectionsOf } from "./objection.ts";

type AtJoin = PlacementEvent & { readonly join: Block; readonly from: Block };

function otherJoin({ variable, from }: AtJoin, { frontiers }: PlacementState, { given, compiler }: Guess): string {
  if (namesOf(frontiers.get(from) ?? []).includes(given))
    return `${given} is in the frontier of ${from.label} too, but it is dealt with at another step.`;
  if (given === from.label)
    return `${variable.name} is defined in ${given}, but a φ goes where that definition meets another: in the frontier of ${given}.`;
  const graph = graphOf(compiler);
  return `Look in DF(${from.label}). ${frontierReason(graph, blockIn(graph, from.label), blockIn(graph, given))}`;
}

/** It speaks of no frontier, since φs are met before those are. */
async function otherVariable({ join }: AtJoin, { given, compiler }: Guess): Promise<string | null> {
  const fn = irOf(await compiler.after("dominators"), compiler.fn);
  const defines = (block: Block): boolean =>
    (block === fn.blocks[0] && namesOf(fn.params).includes(given)) ||
    instrsOfBlock(block).some(({ results }) => namesOf(results).includes(given));
  const homes = fn.blocks.filter(defines);
  if (homes.length === 0) return null;
  if (!placeOnCopy(fn, given, "minimal").has(join.label)) {
    const where = homes.length === 1 ? `only in ${homes[0].label}` : `in ${listOf(homes)}`;
    return `${given} is defined ${where}, so the edges into ${join.label} bring no two definitions of it to choose from.`;
  }
  if (compiler.setting("ssa") === "pruned" && !placeOnCopy(fn, given, "pruned").has(join.label))
    return `Definitions of ${given} do meet in ${join.label}, but nothing would read a φ for it there.`;
  return `Definitions of ${given} meet in ${join.label} too, but it is dealt with at another step.`;
}

export const PLACEMENT_OBJECTIONS = objectionsOf([placePhisGuide], {
  phi(event, state, guess) {
    const { about, given, compiler } = guess;
    const [variable, join] = [event.variable.name, event.join.label];
    if (about === "join") return otherJoin(event, state, guess);
    if (about === "variable") return otherVariable(event, guess);
    if (about !== "next") return null;
    if (given === "has-phi") return `${join} has no φ for ${variable} so far.`;
    if (given !== "pruned") return null;
    return compiler.setting("ssa") === "pruned"
      ? `${variable} is not dead in ${join}: a path from there reads it before assigning it.`
      : `Only pruned SSA asks whether ${variable} is dead in ${join}, and this is ${compiler.setting("ssa")} SSA.`;
  },
  "has-phi"(event, state, guess) {
    if (guess.about === "join") return otherJoin(event, state, guess);
    if (guess.about !== "next" || !/^phi\b/.test(guess.given)) return null;
    return `The φ for ${event.variable.name} in ${event.join.label} has an argument for every edge into that block, so a second would have nothing to choose.`;
  },
  pruned(event, state, guess) {
    if (guess.about === "join") return otherJoin(event, state, guess);
    if (guess.about !== "next" || !/^phi\b/.test(guess.given)) return null;
    return `Nothing would read that φ: no path from ${event.join.label} reads ${event.variable.name} before assigning it.`;
  },
});
