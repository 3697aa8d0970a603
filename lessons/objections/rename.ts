// Why a use does not get the version that a student expects, and why a stack does not hold it.
import { namesOf } from "../../compiler/core/words.ts";
import { type Instr, type IrFunction, instrsOf } from "../../compiler/ir/ir.ts";
import type { Operand, Value } from "../../compiler/ir/operand.ts";
import { renameGuide } from "../../compiler/ssa/rename.explain.ts";
import type { Stacks } from "../../compiler/ssa/rename.ts";
import { blockIn, bypass, irOf } from "../questions/paths.ts";
import { namesIn } from "../questions/reading.ts";
import { reachingVersion } from "../questions/ssa/construction.ts";
import { type Guess, objectionsOf } from "./objection.ts";

/** It has the versions that the walk has yet to make. */
async function renamed({ compiler }: Guess): Promise<IrFunction> {
  return irOf(await compiler.after(compiler.pass), compiler.fn);
}

function ofOtherVariable(fn: IrFunction, name: string, variable: string): string | null {
  const value = [...fn.params, ...instrsOf(fn).flatMap(({ results }) => results)].find((each) => each.name === name);
  if (value?.variable === variable) return null;
  return value?.variable && value.variable !== name
    ? `${name} is a version of ${value.variable}, not of ${variable}.`
    : `${name} is no version of ${variable}.`;
}

async function otherVersion(
  { variable, version }: { readonly variable: Value; readonly version: Operand },
  [at, place]: readonly [Instr, string],
  stacks: Stacks,
  guess: Guess,
): Promise<string | null> {
  const { about, given } = guess;
  if (about !== "version" || given === "undef") return null;
  if (namesOf(stacks.get(variable) ?? []).includes(given))
    return `${given} does not reach ${place}: on every way there, ${variable.name} is defined again.`;
  const fn = await renamed(guess);
  const use = instrsOf(fn).find(({ id }) => id === at.id);
  if (!use) return null;
  return (
    ofOtherVariable(fn, given, variable.name) ?? reachingVersion(fn, variable.name, version, use, place).whyWrong(given)
  );
}

export const RENAMING_OBJECTIONS = objectionsOf([renameGuide], {
  use: (event, stacks, guess) => otherVersion(event, [event.instr, "this use"], stacks, guess),
  "phi-argument": (event, stacks, guess) =>
    otherVersion(event, [event.block.terminator, `the end of ${event.block.label}`], stacks, guess),
  async enter({ block }, stacks, guess) {
    const [variable, stack] = [...stacks].find(([{ name }]) => guess.about.split(" ").includes(name)) ?? [];
    if (!variable || !stack || !guess.about.startsWith("stack")) return null;
    const given = namesIn(guess.given);
    const stranger = given.find((name) => !namesOf(stack).includes(name));
    if (stranger === undefined)
      return new Set(given).size < stack.length
        ? `Something is missing: a version stays on the stack in all the blocks that its own dominates.`
        : "Those are the versions, but name each once, with the top of the stack last.";
    const fn = await renamed(guess);
    const other = ofOtherVariable(fn, stranger, variable.name);
    if (other) return other;
    const home = instrsOf(fn).find(({ results }) => namesOf(results).includes(stranger))?.block ?? fn.blocks[0];
    const path = bypass(fn, home, blockIn(fn, block.label));
    if (!path) return `${stranger} is not pushed until the walk comes to its definition, inside ${home.label}.`;
    return `${stranger} is on the stack only in ${home.label} and below it in the tree. ${block.label} is not there: ${path} avoids ${home.label}.`;
  },
});
