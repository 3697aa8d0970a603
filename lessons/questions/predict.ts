// Questions that suit any pass: predict its next decision, from the step's own event, words and tables.
import { UserError } from "../../compiler/core/errors.ts";
import { explain, pseudocodeOf, subjectsOf, wordsOf } from "../../compiler/core/explanation.ts";
import type { AnyGuide, StateTable, Step } from "../../compiler/core/step.ts";
import { listOf, namesOf } from "../../compiler/core/words.ts";
import { graphNamed } from "../../compiler/pipeline/code.ts";
import type { CompilerQueries } from "../driver.ts";
import { splitFirstWord } from "../lesson.ts";
import { objectionFromOtherSteps } from "../objections/general.ts";
import { objectionOfStep } from "../objections/table.ts";
import { namesLike } from "./alternatives.ts";
import { choiceKey } from "./choice.ts";
import { type Ahead, type FieldText, fieldOf, nextStep, selectorOf, showField } from "./events.ts";
import { factsQuestion } from "./flow/facts.ts";
import { blanked, NO_REASON, openKey } from "./open-key.ts";
import { memberOf, nameKey, type Question } from "./question.ts";
import { namesIn } from "./reading.ts";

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

/** `about` names what is asked, for the objections. */
async function prediction(compiler: CompilerQueries, ahead: Ahead, right: FieldText, about: string): Promise<Question> {
  const { step, distance } = ahead;
  const why = wordsOf(step);
  const masked = blanked(why, right);
  const [rule, clue] = [ruleFor(step), masked === why ? "" : `The compiler will say: "${masked}"`];
  const hints = [`${rule} :algorithm and :state show more.`.trim(), clue].filter((hint) => hint !== "");
  const isCell = [right].flat().some((text) => text === "⊤" || text === "⊥") || about === "cell";
  const near = Number.isInteger(Number(right)) ? [Number(right) + 1, Number(right) - 1] : [0, 1];
  const others = isCell ? ["⊤", "⊥", ...near.map(String)] : await namesLike(compiler, right);
  async function object(given: string, isMissing: boolean): Promise<string | null> {
    const guess = { about, given, isMissing, compiler };
    const own = await objectionOfStep(step, guess);
    if (own !== null || isMissing || isCell || others.length === 0) return own;
    if (!others.includes(given)) return `Nothing of that sort is called ${given} here.`;
    return objectionFromOtherSteps(ahead, right, guess);
  }
  const sources = { object, others, clue: typeof right === "boolean" ? why : `${NO_REASON} ${clue || rule}`.trim() };
  const blocks = namesOf(graphNamed(compiler.unit, compiler.fn)?.blocks ?? []);
  const open = openKey(right, sources);
  // A block's name may be shortened, as in the questions about the graph.
  const key =
    typeof right === "string" && blocks.includes(right)
      ? nameKey({ noun: "block", names: others }, right, async (name) => String(await open.whyWrong(name)))
      : open;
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
  async function reason(chosen: number): Promise<string> {
    const { selector } = options[chosen];
    const own = await objectionOfStep(step, { about: "next", given: selector, isMissing: false, compiler });
    if (own !== null) return own;
    const rule = pseudocodeFor(step.guide, selector.split(/[[|]/)[0]);
    return `${rule ? `That would be the algorithm's line "${rule}". ` : ""}${NO_REASON} ${about}`.trim();
  }
  const texts = options.map(({ selector, words }) => [selector, words]);
  return {
    ...choiceKey(texts, right, reason),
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
  if (right !== null) return prediction(compiler, ahead, right, path);
  const inside = typeof value === "object" ? `${path} has no name, but has` : `there is no ${path}; the event has`;
  const fields = Object.keys(typeof value === "object" ? { ...value } : event);
  throw new UserError(`${inside} the fields ${fields.join(", ")}`);
}

export async function words(compiler: CompilerQueries, [selector, pattern]: readonly string[]): Promise<Question> {
  const ahead = await nextStep(compiler, selector);
  const sentence = wordsOf(ahead.step);
  const match = patternIn(pattern).exec(sentence);
  if (!match) throw new UserError(`${pattern} does not match what the step says: ${sentence}`);
  const right = match[1] ?? match[0];
  const [about = "words"] = Object.entries(ahead.step.event).find(([, value]) => showField(value) === right) ?? [];
  return prediction(compiler, ahead, right, about);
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
  const about = [title, row, column].join(" ").trim();
  const question = await prediction(compiler, ahead, cellIn(table, row, column), about);
  return factsQuestion(question, ahead.step, about, compiler) ?? question;
}
