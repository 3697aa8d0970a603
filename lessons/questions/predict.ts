// Questions that suit any pass: predict its next decision, from the step's own event, words and tables.
import { UserError } from "../../compiler/core/errors.ts";
import { explain, pseudocodeOf, subjectsOf, wordsOf } from "../../compiler/core/explanation.ts";
import type { AnyGuide, StateTable, Step } from "../../compiler/core/step.ts";
import { listOf } from "../../compiler/core/words.ts";
import { named } from "../../compiler/pipeline/code.ts";
import type { CompilerQueries } from "../driver.ts";
import { splitFirstWord } from "../lesson.ts";
import { type Ahead, type FieldText, fieldOf, nextStep, selectorOf, showField } from "./events.ts";
import { blanked, openKey } from "./open-key.ts";
import { blocksOf } from "./paths.ts";
import { memberOf, nameKey, type Question, type Universe } from "./question.ts";
import { namesIn, normalized } from "./reading.ts";

export function patternIn(word: string): RegExp {
  if (!/^\/.+\/$/.test(word)) throw new UserError(`a pattern stands between slashes, as /load/ does, not ${word}`);
  try {
    return new RegExp(word.slice(1, -1));
  } catch (error) {
    throw new UserError((error as Error).message);
  }
}

function pseudocodeFor(guide: AnyGuide, kind: string): string | undefined {
  const found = pseudocodeOf(guide).find(({ kinds }) => kinds.includes(kind));
  return found?.text.trim();
}

function ruleFor({ guide, event }: Step): string {
  const rule = pseudocodeFor(guide, event.kind);
  return rule ? `The rule is: "${rule}".` : "";
}

/** With `blocks`, an answer that is one of them is read as in the questions about the graph. */
function prediction({ step, distance }: Ahead, right: FieldText, blocks?: Universe): Question {
  const why = wordsOf(step);
  const [rule, clue] = [ruleFor(step), blanked(why, right)];
  const hints = [`${rule} :algorithm and :state show more.`.trim(), clue].filter((hint) => hint !== "");
  const key =
    typeof right === "string" && blocks?.names.includes(right)
      ? nameKey(blocks, right, (name) => `It is not ${name}. ${clue || rule}`.trim())
      : openKey(right, typeof right === "boolean" ? why : clue || rule);
  return { ...key, prompt: null, hints, why, distance };
}

export async function next(
  compiler: CompilerQueries,
  _: readonly string[],
  lines: readonly string[],
): Promise<Question> {
  if (lines.length < 2 || lines.length > 9) throw new UserError("next needs from 2 to 9 lines: option STEP WORDS");
  const options = lines.map(splitFirstWord).map(([selector, words]) => ({ selector, words: words || selector }));
  const { step, distance } = await nextStep(compiler, ...options.map(({ selector }) => selector));
  const right = options.findIndex(({ selector }) => selectorOf(selector)(step));
  const { values, blocks } = subjectsOf(step.event);
  const about = values.size + blocks.size > 0 ? `The decision is about ${listOf([...values, ...blocks])}.` : "";
  const letters = options.map((_, index) => String.fromCharCode(97 + index));
  function choiceIn(answer: string): number {
    const given = normalized(answer).replace(/^\(?(\w)\)$/, "$1");
    if (letters.includes(given)) return letters.indexOf(given);
    return options.findIndex(({ selector, words }) => [selector, words].map(normalized).includes(given));
  }
  const noChoice = `The answer is one of the letters ${letters.join(", ")}.`;
  return {
    form: `${letters.slice(0, -1).join(", ")} or ${letters.at(-1)}`,
    solution: letters[right],
    wrongAnswer: letters[(right + 1) % letters.length],
    formatError: (answer) => (choiceIn(answer) < 0 ? noChoice : null),
    whyWrong(answer) {
      const choice = choiceIn(answer);
      if (choice < 0) return noChoice;
      if (choice === right) return null;
      const rule = pseudocodeFor(step.guide, options[choice].selector.split(/[[|]/)[0]);
      return `${rule ? `That would be the algorithm's line "${rule}", which does not come next.` : "That is not what comes next."} ${about}`.trim();
    },
    prompt: "What does the algorithm do next?",
    choices: options.map(({ words }) => words),
    hints: [`${about} :algorithm and :state show what it goes by.`.trim(), ruleFor(step)].filter(Boolean),
    why: wordsOf(step),
    distance,
  };
}

export async function field(compiler: CompilerQueries, [selector, path]: readonly string[]): Promise<Question> {
  const ahead = await nextStep(compiler, selector);
  const { event } = ahead.step;
  const value = fieldOf(event, path);
  const isRegister = typeof value === "number" && /(^|\.)(register|colour)$/.test(path);
  const right = isRegister ? (compiler.unit.machine?.target.registerNames[value] ?? "none") : showField(value);
  const graph = named(compiler.unit.machine, compiler.fn) ?? named(compiler.unit.ir, compiler.fn);
  const isBlock = fieldOf(value, "preds") !== undefined;
  if (right !== null) return prediction(ahead, right, graph && isBlock ? blocksOf(graph) : undefined);
  const inside = typeof value === "object" ? `${path} has no name, but has` : `there is no ${path}; the event has`;
  const fields = Object.keys(typeof value === "object" ? { ...value } : event);
  throw new UserError(`${inside} the fields ${fields.join(", ")}`);
}

export async function words(compiler: CompilerQueries, [selector, pattern]: readonly string[]): Promise<Question> {
  const ahead = await nextStep(compiler, selector);
  const sentence = wordsOf(ahead.step);
  const match = patternIn(pattern).exec(sentence);
  if (!match) throw new UserError(`${pattern} does not match what the step says: ${sentence}`);
  return prediction(ahead, match[1] ?? match[0]);
}

function cellIn(table: StateTable, row?: string, column?: string): FieldText {
  if ("items" in table) return table.items;
  if (row === undefined) throw new UserError(`"${table.title}" has rows: name one, and a column`);
  const keys = table.rows.map(([key]) => key);
  const cells = table.rows[keys.indexOf(memberOf({ noun: "row", names: keys }, row))];
  const heading = memberOf({ noun: "column", names: table.columns }, column ?? table.columns[1]);
  const cell = cells[table.columns.indexOf(heading)];
  return /^\{.*\}$|^∅?$|^[\w.]+(, [\w.]+)+$/.test(cell) ? namesIn(cell) : cell;
}

export async function tableCell(
  compiler: CompilerQueries,
  [selector, title, row, column]: readonly string[],
): Promise<Question> {
  const ahead = await nextStep(compiler, selector);
  const { tables } = explain(ahead.step);
  const table = tables.find((each) => each.title === title) ?? tables.find((each) => each.title.startsWith(title));
  const titles = tables.map((each) => `"${each.title}"`);
  if (!table) throw new UserError(`there is no table "${title}"; the step has ${listOf(titles, "none")}`);
  return prediction(ahead, cellIn(table, row, column));
}
