// The file that a student hands in. It holds what they typed, and no score.
import { UserError } from "../../compiler/core/errors.ts";
import type { Source } from "../../compiler/core/source.ts";
import { JsonValue } from "../../compiler/languages/json.ts";
import { type HomeworkSheet, MAX_QUESTIONS } from "./sheet.ts";

const VERSION = 1;
export const LONGEST_ANSWER = 2000;
const LONGEST_ID = 200;
/** Answers stay in the file when the teacher changes a question. */
const MAX_ANSWERS = 10 * MAX_QUESTIONS;

export interface Answers {
  readonly title: string;
  readonly seed: number;
  readonly student: string;
  /** By the key of the question. */
  readonly texts: ReadonlyMap<string, string>;
}

/** In one form, however a keyboard composes its accents. */
export function studentId(typed: string): string {
  const id = typed.normalize("NFC").trim();
  if (id === "" || id.length > LONGEST_ID || /[\p{Cc}\p{Cs}\p{Bidi_Control}\p{Zl}\p{Zp}]/u.test(id))
    throw new UserError(`a student's ID is one line of 1 to ${LONGEST_ID} printable characters`);
  return id;
}

/** An ID may hold characters that lead out of the folder, or that a file system refuses. */
export function defaultAnswersPath(student: string): string {
  return `${student.replace(/[/\\:*?"<>|]|^[.~-]/g, "_")}.answers.json`;
}

export function readAnswers(source: Source): Answers {
  const json = JsonValue.read(source, "a file of answers");
  json.checkVersion(VERSION);
  const list = json.required("answers").items("an answer", MAX_ANSWERS);
  json.required("version");
  const student = json.required("student").textAs(LONGEST_ANSWER, studentId);
  return {
    title: json.required("title").text(LONGEST_ANSWER),
    seed: json.required("seed").integer(Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER),
    student,
    texts: new Map(
      list.map((item) => [item.required("question").text(64), item.required("answer").text(LONGEST_ANSWER)]),
    ),
  };
}

export function printAnswers({ title, seed, student, texts }: Answers): string {
  const answers = Array.from(texts, ([question, answer]) => ({ question, answer }));
  return `${JSON.stringify({ version: VERSION, title, seed, student, answers }, null, 2)}\n`;
}

/** A teacher may correct a sheet's title, so that alone does not make it another. */
export function isForAnotherSheet(answers: Answers, sheet: HomeworkSheet, keys: readonly string[]): boolean {
  const isRenamed = answers.title !== sheet.title || answers.seed !== sheet.seed;
  return isRenamed && !keys.some((key) => answers.texts.has(key));
}
