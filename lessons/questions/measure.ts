// Questions about results: how often something happens, what a command finds, and what the program prints.
import { UserError } from "../../compiler/core/errors.ts";
import type { CodeLine } from "../../compiler/core/listing.ts";
import { codeOf } from "../../compiler/pipeline/code.ts";
import { PASSES } from "../../compiler/pipeline/passes.ts";
import type { CompilerQueries } from "../driver.ts";
import { objectionOfCommand } from "../objections/table.ts";
import { namesLike } from "./alternatives.ts";
import { fieldOf, selectorOf, showField } from "./events.ts";
import { miscountOfLines, StepTally } from "./miscounts.ts";
import { NO_REASON, openKey } from "./open-key.ts";
import { patternIn } from "./predict.ts";
import { printedQuestion } from "./printed.ts";
import { memberOf, numberKey, type Question } from "./question.ts";

/** `found` are the things counted, in words. `miscount` says how one might come to another number. */
function countQuestion(found: readonly string[], why: string, miscount: (given: number) => string | null): Question {
  const example = found.length === 0 ? "There may be none at all." : `Here is one: ${found[0]}`;
  function reason(given: bigint): string {
    if (given < 0n) return "A count is never below 0.";
    const cause = miscount(Number(given));
    if (given > found.length) return `There are fewer than ${given}. ${cause ?? NO_REASON}`;
    return `There are more than ${given}. ${cause ?? `Have you counted this one? ${found.at(-1)}`}`;
  }
  return { ...numberKey(BigInt(found.length), reason), prompt: null, hints: [example], why, instances: found };
}

export async function count(
  compiler: CompilerQueries,
  [selector, pass = compiler.pass]: readonly string[],
): Promise<Question> {
  const isWanted = selectorOf(selector);
  const kinds = selector.split("[")[0].split("|");
  const tally = new StepTally(kinds);
  for (const step of await compiler.stepsOf(pass)) tally.add(step, isWanted(step));
  // A misspelt kind would count as none.
  const guides = PASSES.find(({ name }) => name === pass.split("#")[0])?.guides;
  const names = ["any", ...new Set(guides?.flatMap(({ words }) => Object.keys(words)))];
  if (guides) for (const kind of kinds) memberOf({ noun: "kind of step", names }, kind);
  const { sentences } = tally;
  const why = sentences.length > 0 ? `The last of them: ${sentences.at(-1)}` : `${pass} takes no such step here.`;
  return countQuestion(sentences, why, (given) => tally.miscount(given));
}

export async function lines(compiler: CompilerQueries, [pattern, pass]: readonly string[]): Promise<Question> {
  const unit = pass === undefined ? compiler.unit : await compiler.after(pass);
  const code = (pass === "emit" ? unit.assembly?.functions.get(compiler.fn) : null) ?? codeOf(unit, compiler.fn)?.lines;
  if (!code) throw new UserError(`${compiler.fn} has no code at that point`);
  const wanted = patternIn(pattern);
  const matching = (all: readonly CodeLine[]): string[] =>
    all.map(({ text }) => text.trim()).filter((text) => wanted.test(text));
  return countInCode(matching(code), matching(codeOf(compiler.unit, compiler.fn)?.lines ?? []), pass);
}

/** `found` is counted after `pass`, and `now` before it. */
export function countInCode(found: readonly string[], now = found, pass?: string): Question {
  const listed = `${found.slice(0, 4).join("; ")}${found.length > 4 ? "; …" : ""}`;
  const why = found.length > 0 ? `The code has: ${listed}` : "The code has none.";
  return countQuestion(found, why, (given) => miscountOfLines(given, found, now, pass));
}

export async function data(compiler: CompilerQueries, [path, ...words]: readonly string[]): Promise<Question> {
  const command = words.join(" ");
  if (!command.startsWith(":")) throw new UserError("data takes a field and then a command, as in: data pass :bisect");
  const all = await compiler.dataOf(command);
  const right = showField(fieldOf(all, path));
  if (right === null)
    throw new UserError(`${command} gives no plain ${path}; it gives ${JSON.stringify(all)?.slice(0, 400)}`);
  if (path === "stdout") return printedQuestion(compiler, command, all);
  const object = (given: string, isMissing: boolean): Promise<string | null> =>
    objectionOfCommand(command, all, { about: path, given, isMissing, compiler });
  const others = path === "pass" ? compiler.passes : await namesLike(compiler, right);
  return {
    ...openKey(right, { object, others, clue: "" }),
    prompt: null,
    hints: [`${command} will tell you.`],
    why: `That is what ${command} finds.`,
  };
}

export async function output(compiler: CompilerQueries, args: readonly string[]): Promise<Question> {
  const command = [":run", ...args].join(" ");
  return printedQuestion(compiler, command, await compiler.dataOf(command));
}
