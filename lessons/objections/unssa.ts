// Why the copies that replace φs do not come in the order that a student expects.
import { showPhiCopy, unssaGuide } from "../../compiler/back/unssa/unssa.explain.ts";
import type { UnssaState } from "../../compiler/back/unssa/unssa.ts";
import { isValue } from "../../compiler/ir/operand.ts";
import { type Guess, objectionsOf } from "./objection.ts";

/** Answers a guess at the target of the first copy, as a field or as the condition of an option. */
function otherFirstCopy({ parallel }: UnssaState, { about, given }: Guess): string | null {
  const target = about === "copies.0.to" ? given : /^copy\[copies\.0\.to=([^,]+)\]$/.exec(given)?.[1];
  if (target === undefined) return null;
  if (!parallel.some(({ to }) => to.name === target)) return `No φ calls for a copy into ${target} on this edge.`;
  const reader = parallel.find(({ from }) => isValue(from) && from.name === target);
  if (!reader) return `No other copy reads ${target}, so it could safely come first. The compiler starts with another.`;
  return `To copy into ${target} first would overwrite it, while ${showPhiCopy(reader)} still needs its old value.`;
}

export const UNSSA_OBJECTIONS = objectionsOf([unssaGuide], {
  cycle: (_, state, guess) => otherFirstCopy(state, guess),
  copy({ copies }, state, guess) {
    // Under the bug `swap`, the copies are not put in order at all.
    if (copies === state.parallel) return null;
    if (guess.about !== "next" || guess.given !== "cycle") return otherFirstCopy(state, guess);
    if (copies.length > state.parallel.length) return null;
    return "No temporary is needed: there is an order in which each value is read before a copy overwrites it.";
  },
});
