// Objections that suit any pass: what its other steps, or `:why not`, say of the name that a student gave.
import { UserError } from "../../compiler/core/errors.ts";
import { subjectsOf, wordsOf } from "../../compiler/core/explanation.ts";
import type { Step } from "../../compiler/core/step.ts";
import type { CompilerQueries } from "../driver.ts";
import { type Ahead, type FieldText, fieldOf, showField } from "../questions/events.ts";
import { blanked } from "../questions/open-key.ts";
import type { Guess } from "./objection.ts";

async function refusalOf(compiler: CompilerQueries, name: string): Promise<string | null> {
  try {
    const data = await compiler.dataOf(`:why not ${compiler.pass} ${name}`);
    return fieldOf(data, "acts.0") ? null : String(fieldOf(data, "reasons.0"));
  } catch (error) {
    // The pass has no choice, or the name is no value.
    if (error instanceof UserError) return null;
    throw error;
  }
}

export async function objectionFromOtherSteps(
  { distance, isLike }: Ahead,
  right: FieldText,
  { about, given, compiler }: Guess,
): Promise<string | null> {
  const isSame = (step: Step): boolean =>
    isLike(step) && [showField(fieldOf(step.event, about))].flat().includes(given);
  function isAbout({ event }: Step): boolean {
    const { values, blocks } = subjectsOf(event);
    return values.has(given) || blocks.has(given);
  }
  const notes = (steps: Iterable<Step>): { same: boolean; words: string | null }[] =>
    Array.from(steps, (step) => ({
      same: isSame(step),
      words: isSame(step) || isAbout(step) ? blanked(wordsOf(step), right) : null,
    }));
  const ahead = notes(await compiler.stepsAhead());
  const all = compiler.isInAnalysis ? ahead : notes(await compiler.stepsOf(compiler.pass));
  const index = all.length - ahead.length + distance - 1;
  const [earlier, later] = [all.slice(0, index).reverse(), all.slice(index + 1)];

  const past = earlier.find(({ same }) => same);
  if (past) return `${given} is the answer at an earlier step: "${past.words}"`;
  const future = later.find(({ same }) => same);
  if (future) return `${given} is the answer only at a later step: "${future.words}"`;
  const refusal = about === "instr" ? await refusalOf(compiler, given) : null;
  if (refusal) return blanked(refusal, right);
  const other = [...earlier, ...later].find(({ words }) => words !== null);
  return other ? `${given} has its part in another step: "${other.words}"` : null;
}
