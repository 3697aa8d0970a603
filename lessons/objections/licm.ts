// Why loop-invariant code motion does not do what a student expects.
import { wordsOf } from "../../compiler/core/explanation.ts";
import { namesOf } from "../../compiler/core/words.ts";
import { reachableFrom } from "../../compiler/graph/graph.ts";
import { mayTrap } from "../../compiler/ir/effects.ts";
import { instrsOfBlock, valuesDefinedIn } from "../../compiler/ir/ir.ts";
import type { Value } from "../../compiler/ir/operand.ts";
import { licmGuide } from "../../compiler/opt/loops/licm.explain.ts";
import type { LicmEvent, LicmState } from "../../compiler/opt/loops/licm.ts";
import { quotedInstr, titleOf } from "../../compiler/opt/phrases.ts";
import { bypass, findPath, showPath } from "../questions/paths.ts";
import { definitionNamed, isParameterOf, ssaCodeOf, valuesReadBy } from "../questions/ssa/ssa-values.ts";
import { type Guess, objectionsOf } from "./objection.ts";
import { expectsInstead } from "./options.ts";

type Decision = LicmEvent & { kind: "hoist" | "may-trap" | "overwritten" };

function whyNotThisValue(event: Decision, { loop, hoisted }: LicmState, { given, compiler }: Guess): string | null {
  const fn = ssaCodeOf(compiler);
  if (isParameterOf(fn, given))
    return `${given} is a parameter. The loop does not compute it, so there is nothing to move.`;
  if (hoisted.map(titleOf).includes(given)) return `${given} has left the loop already.`;
  const instr = [...loop.blocks].flatMap(instrsOfBlock).find(({ results }) => namesOf(results).includes(given));
  if (!instr) {
    const home = definitionNamed(fn, given)?.block.label;
    return home ? `${given} is defined in ${home}, which is outside the loop at ${loop.header.label}.` : null;
  }
  if (instr.op === "phi")
    return `${given} is a φ: its value depends on the way in, so it may differ from trip to trip.`;
  const inside = [...loop.blocks].flatMap(valuesDefinedIn);
  const isWaiting = (arg: Value): boolean => namesOf(event.instr.results).includes(arg.name);
  const varying = valuesReadBy(instr).find((arg) => inside.includes(arg) && !isWaiting(arg));
  if (varying) return `${given} reads ${varying.name}, which is defined inside the loop. So it cannot move out.`;
  const waits = valuesReadBy(instr).some(isWaiting);
  return waits ? `${given} has an operand that is still defined inside the loop. That would have to move first.` : null;
}

function whyNotThisPad({ instr }: Decision, { loop }: LicmState, { given, compiler }: Guess): string | null {
  const fn = ssaCodeOf(compiler);
  const [block, header] = [given, loop.header.label].map((label) => fn.blocks.find((each) => each.label === label));
  if (!block || !header) return null;
  const name = titleOf(instr);
  if (namesOf(loop.blocks).includes(given))
    return `${given} is part of the loop, so ${name} would still be computed trip after trip.`;
  if (!reachableFrom([block], ({ succs }) => succs).has(header))
    return `No path leads from ${given} into the loop, and the loop needs ${name}.`;
  const around = bypass(fn, block, header);
  if (around) return `${around} gets to the loop without passing ${given}, and would find ${name} not computed.`;
  const away = findPath(
    [block],
    ({ succs }) => succs.length === 0,
    (each) => each !== header,
  );
  if (!away) return `${given} does come before the loop, but the pass takes the very last block before it.`;
  const cost = mayTrap(instr) ? "might trap where the program did not" : "be wasted";
  return `${showPath(away)} never enters the loop. In ${given}, ${name} would be computed on that path too, and ${cost}.`;
}

function againstDecision(event: Decision, state: LicmState | undefined, guess: Guess): string | null {
  if (!state) return null;
  if (guess.about === "instr") return whyNotThisValue(event, state, guess);
  if (guess.about === "pad") return whyNotThisPad(event, state, guess);
  if (!expectsInstead(guess, event, "hoist", "may-trap", "overwritten")) return null;
  if (event.kind !== "may-trap" || event.obstacle.why !== "exit") return wordsOf({ guide: licmGuide, event, state });
  const { block } = event.obstacle;
  const exit = block.succs.filter((to) => !state.loop.blocks.has(to));
  return `The loop can end at once, by ${showPath([block, ...exit])}, without running ${quotedInstr(event.instr)}. Hoisted, it would run anyway, and could stop a program that had no fault.`;
}

export const LICM_OBJECTIONS = objectionsOf([licmGuide], {
  hoist: againstDecision,
  "may-trap": againstDecision,
  overwritten: againstDecision,
});
