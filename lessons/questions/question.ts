// A question whose answer the compiler has given, and how each type of answer is judged.
import { UserError } from "../../compiler/core/errors.ts";
import { capitalized, listOf, setOf } from "../../compiler/core/words.ts";
import type { CompilerQueries } from "../driver.ts";
import { NUMBER_WORDS, nameMeantBy, namesIn, numberIn, truthIn } from "./reading.ts";

/** How an answer is read and judged. */
export interface AnswerKey {
  /** What to type: "yes or no". */
  readonly form: string;
  /** A right answer, and a wrong one, as a student would type them. */
  readonly solution: string;
  readonly wrongAnswer: string;
  /** More wrong ones, such as a student is likely to give. The check of a lesson tries them all. */
  readonly likelyWrong?: readonly string[];
  /** One spelling for all that mean the same, where the names in an answer do not tell. */
  canonical?(answer: string): string;
  /** The share of the marks, from 0 to 1, that a wrong answer earns in homework. */
  credit?(answer: string): number;
  /** The answer as a number, or the size of a set. */
  readonly amount?: number;
  /** What `amount` counts. */
  readonly instances?: readonly string[];
  /** What is wrong with how an answer is written, such as a misspelt name. It gets a message of its own. */
  formatError?(answer: string): string | null;
  /** Why an answer is wrong, or null for a right one. */
  whyWrong(answer: string): Eventually<string | null>;
}

export interface Question extends AnswerKey {
  /** Null if only the author can word it. */
  readonly prompt: string | null;
  readonly choices?: readonly string[];
  /** Each gives more away than the last. */
  readonly hints: readonly string[];
  readonly why: string;
  /** How many steps ahead the decision is that it predicts. */
  readonly distance?: number;
  /** Where right answers differ in what they do: the command that carries one out, and the feedback on it. */
  effectOf?(answer: string): Promise<{ readonly command: string; readonly lead: string; readonly words: string }>;
  /** For the `figure` pane. */
  readonly figure?: { readonly title: string; readonly lines: readonly string[] };
}

export interface QuestionKind {
  /** Its arguments. One in brackets may be left out. */
  readonly usage: string;
  pose(compiler: CompilerQueries, args: readonly string[], options: readonly string[]): Question | Promise<Question>;
}

/** The names that an answer may use. */
export interface Universe {
  /** "block" */
  readonly noun: string;
  readonly names: readonly string[];
  /** For names that are not words, such as a grammar's symbols: those in an answer, with whatever else it has. */
  read?(answer: string): string[];
  /** Replaces the list of all names. */
  whyUnknown?(word: string): string | null;
}

function noSuchName({ noun, names, whyUnknown }: Universe, word: string): string {
  const own = whyUnknown?.(word);
  if (own) return own;
  return `There is no ${noun} "${word}" here. There ${names.length === 1 ? "is" : "are"} ${listOf(names, "none")}.`;
}

/** Checks a name that the lesson's author wrote. */
export function memberOf(universe: Universe, name: string): string {
  if (!universe.names.includes(name)) throw new UserError(noSuchName(universe, name));
  return name;
}

/** Blocks may be written as a path. */
function namesAmong(universe: Universe, answer: string): string[] {
  if (universe.read) return [...new Set(universe.read(answer))];
  const words = namesIn(answer).flatMap((word) => (universe.noun === "block" ? word.split("→") : word));
  return [...new Set(words.map((word) => nameMeantBy(word, universe)))];
}

function unknownNameIn(universe: Universe, answer: string): string | null {
  const unknown = namesAmong(universe, answer).find((name) => !universe.names.includes(name));
  return unknown === undefined ? null : noSuchName(universe, unknown);
}

interface SetWording extends Pick<Question, "prompt" | "hints" | "why"> {
  /** Why a name is in the set, or why it is not. */
  reason(name: string): string;
  /** `reason` gives a missing name away, so the first time that it is missed, this says only where to look. */
  pointer?(name: string): string;
}

/** A question whose answer is a set of names. Its last hint gives the size of the set. */
export function setQuestion(universe: Universe, right: readonly string[], wording: SetWording): Question {
  const { prompt, hints, why, reason, pointer = reason } = wording;
  const wrongName = universe.names.find((name) => !right.includes(name));
  const missedBefore = new Set<string>();
  return {
    prompt,
    hints: [...hints, sizeHint(right)],
    why,
    form: `${universe.noun}s with spaces between, or none`,
    solution: right.length > 0 || universe.read?.("none").length ? setOf(right) : "none",
    wrongAnswer: setOf(wrongName === undefined ? right.slice(1) : [...right, wrongName]),
    likelyWrong: universe.names.map((name) =>
      setOf(right.includes(name) ? right.filter((other) => other !== name) : [...right, name]),
    ),
    amount: right.length,
    instances: right,
    canonical: (answer) => namesAmong(universe, answer).sort().join(" "),
    credit: (answer) => setCredit(namesAmong(universe, answer), right),
    formatError: (answer) => unknownNameIn(universe, answer),
    whyWrong(answer) {
      const formatError = unknownNameIn(universe, answer);
      if (formatError) return formatError;
      const given = namesAmong(universe, answer);
      const extra = given.find((name) => !right.includes(name));
      if (extra !== undefined) return reason(extra);
      const missing = right.filter((name) => !given.includes(name));
      if (missing.length === 0) return null;
      const help = missedBefore.has(missing[0]) ? reason : pointer;
      missedBefore.add(missing[0]);
      return `${missingCount(missing)} ${help(missing[0])}`;
    },
  };
}

/** In words, since the members may be numbers themselves. */
export function missingCount({ length }: readonly string[]): string {
  return `${capitalized(NUMBER_WORDS[length] ?? "many")} ${length === 1 ? "is" : "are"} missing.`;
}

/** A wrong member cancels a right one, so that naming everything does not pay. */
export function setCredit(given: readonly string[], right: readonly string[]): number {
  const balance = [...new Set(given)].reduce((sum, name) => sum + (right.includes(name) ? 1 : -1), 0);
  return balance > 0 ? balance / right.length : 0;
}

type Eventually<T> = T | Promise<T>;

/** `reason` says why another name is not the one. */
export function nameKey(universe: Universe, right: string, reason: (name: string) => Eventually<string>): AnswerKey {
  const formatError = (answer: string): string | null =>
    namesAmong(universe, answer).length === 1 ? unknownNameIn(universe, answer) : `The answer is one ${universe.noun}.`;
  return {
    form: `one ${universe.noun}`,
    solution: right,
    wrongAnswer: universe.names.find((name) => name !== right) ?? "none",
    likelyWrong: universe.names.filter((name) => name !== right),
    canonical: (answer) => namesAmong(universe, answer).join(" "),
    formatError,
    whyWrong(answer) {
      const [name] = namesAmong(universe, answer);
      return formatError(answer) ?? (name === right ? null : reason(name));
    },
  };
}

export function truthKey(right: boolean, reason: string): AnswerKey {
  const formatError = (answer: string): string | null => (truthIn(answer) === null ? "The answer is yes or no." : null);
  return {
    form: "yes or no",
    solution: right ? "yes" : "no",
    wrongAnswer: right ? "no" : "yes",
    formatError,
    whyWrong: (answer) => formatError(answer) ?? (truthIn(answer) === right ? null : reason),
  };
}

export function numberKey(right: bigint, reason: (given: bigint) => Eventually<string>): AnswerKey {
  const noNumber = "Type just a number.";
  return {
    form: "a number",
    solution: String(right),
    wrongAnswer: String(right + 1n),
    likelyWrong: (right === 0n ? [1n, 2n] : [right + 1n, right - 1n]).map(String),
    amount: Number(right),
    canonical: (answer) => String(numberIn(answer)),
    formatError: (answer) => (numberIn(answer) === null ? noNumber : null),
    whyWrong(answer) {
      const given = numberIn(answer);
      if (given === null) return noNumber;
      return given === right ? null : reason(given);
    },
  };
}

function sizeHint(right: readonly string[]): string {
  if (right.length === 0) return "The answer may well be: none.";
  return right.length === 1 ? "There is just one." : `There are ${right.length}, and ${right[0]} is one of them.`;
}

/** The same key, for answers that `respell` first puts into the spelling that it reads. */
export function respelled<K extends AnswerKey>(key: K, respell: (answer: string) => string): K {
  const { canonical, credit, formatError, whyWrong } = key;
  return {
    ...key,
    canonical: (answer: string) => canonical?.(respell(answer)) ?? respell(answer),
    credit: credit && ((answer: string) => credit(respell(answer))),
    formatError: (answer: string) => formatError?.(respell(answer)) ?? null,
    whyWrong: (answer: string) => whyWrong(respell(answer)),
  };
}
