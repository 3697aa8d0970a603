// The options of an open choice, as a student reads and names them.
import type { Choosable, IllegalOption, LegalOption } from "../../core/chooser.ts";
import { UserError } from "../../core/errors.ts";
import type { StateTable } from "../../core/step.ts";
import { listOf } from "../../core/words.ts";
import { showCost } from "./phrases.ts";

interface Options {
  readonly legal: readonly LegalOption[];
  readonly illegal: readonly IllegalOption[];
}

export function optionTable({ legal }: Pick<Options, "legal">): StateTable {
  const show = (weight: number | string): string =>
    typeof weight === "string" || Number.isInteger(weight) ? String(weight) : showCost(weight);
  return {
    title: "options",
    columns: ["name", ...Object.keys(legal[0].weights)],
    rows: legal.map(({ name, weights }) => [name, ...Object.values(weights).map(show)]),
  };
}

/** `x` will do for `x.2` or `x@14`, while that leaves no doubt. */
function namedBy<T extends Choosable>(word: string, options: readonly T[], isExact: boolean): T[] {
  const spellings = (name: string): string[] =>
    isExact ? [name] : [name.replace(/@\d+$/, ""), name.replace(/(\.\d+)?(@\d+)?$/, "")];
  return options.filter(({ name, aliases }) => [name, ...aliases].flatMap(spellings).includes(word));
}

/** Whether the word names anything, legal or not. */
export function namesAnOption(word: string, { legal, illegal }: Options): boolean {
  return [true, false].some((isExact) => namedBy<Choosable>(word, [...legal, ...illegal], isExact).length > 0);
}

/** "a, b or c" */
export function eitherOf(options: readonly Choosable[]): string {
  return listOf(options).replace(/ and (?!\d+ more$)/, " or ");
}

/** Throws, with the reason, unless the word names a legal option. */
export function optionMeantBy(word: string, options: Options): LegalOption {
  for (const isExact of [true, false]) {
    const meant = namedBy(word, options.legal, isExact);
    if (meant.length === 1) return meant[0];
    if (meant.length > 1) throw new UserError(`${word} could mean ${eitherOf(meant)}.`);
    const [refused] = namedBy(word, options.illegal, isExact);
    if (refused) throw new UserError(refused.reason);
  }
  throw new UserError(`Nothing here is called "${word}". You can choose ${eitherOf(options.legal)}.`);
}
