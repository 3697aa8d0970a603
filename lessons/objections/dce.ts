// Why dead code elimination does not do what a student expects.
import { wordsOf } from "../../compiler/core/explanation.ts";
import { namesOf } from "../../compiler/core/words.ts";
import { hasEffect } from "../../compiler/ir/effects.ts";
import { quotedInstr } from "../../compiler/opt/phrases.ts";
import { dceGuide } from "../../compiler/opt/scalar/dce.explain.ts";
import type { DceEvent } from "../../compiler/opt/scalar/dce.ts";
import { definitionNamed, isParameterOf, ssaCodeOf } from "../questions/ssa/ssa-values.ts";
import { type Guess, objectionsOf } from "./objection.ts";

/** What the pass decides about the instruction that the student named, unless that is what they expect. */
async function otherFate({ kind }: DceEvent, _: unknown, { about, given, compiler }: Guess): Promise<string | null> {
  if (about !== "instr") return null;
  const fn = ssaCodeOf(compiler);
  if (isParameterOf(fn, given))
    return `${given} is a parameter: no instruction computes it, so there is none to keep or delete.`;
  const instr = definitionNamed(fn, given);
  if (instr && kind === "critical" && !hasEffect(instr))
    return `${quotedInstr(instr)} only computes a value. It matters only if something else needs that.`;
  for (const step of await compiler.stepsOf(compiler.pass)) {
    const event = step.event as DceEvent;
    if (!("instr" in event) || !namesOf(event.instr.results).includes(given)) continue;
    if (event.kind === kind) return null;
    if (event.kind === "needed")
      return `${given} is needed: ${quotedInstr(event.user)} reads it, and that has to stay.`;
    return event.kind === "dead"
      ? `Nothing that has to stay reads ${given}, so the pass never marks it.`
      : wordsOf(step);
  }
  return null;
}

export const DCE_OBJECTIONS = objectionsOf([dceGuide], { critical: otherFate, needed: otherFate, dead: otherFate });
