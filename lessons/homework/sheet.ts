// A homework sheet, as docs/homework.md describes it.
import { dirname, resolve } from "node:path";
import type { Source } from "../../compiler/core/source.ts";
import { JsonValue } from "../../compiler/languages/json.ts";
import { DIFFICULTIES, type Difficulty, type TopicName } from "../practice/topic.ts";
import { topicNamed } from "../practice/topics.ts";

const VERSION = 1;
export const MAX_QUESTIONS = 100;
const LONGEST_TEXT = 500;

export interface SheetEntry {
  /** `PATH:LINE`, for errors. */
  readonly place: string;
  /** Null leaves it to the language of `file`. */
  readonly topic: TopicName | null;
  readonly count: number;
  readonly level: Difficulty;
  /** For each of its questions. */
  readonly points: number;
  /** The teacher's own problem, and what to ask of it. */
  readonly file?: Source;
  readonly fn?: string;
  readonly question?: string;
}

export interface HomeworkSheet {
  readonly title: string;
  readonly seed: number;
  readonly entries: readonly SheetEntry[];
}

type ReadFile = (path: string) => Source;

function entryOf(json: JsonValue, readFile: ReadFile): SheetEntry {
  json.allowOnly(["topic", "count", "level", "points", "file", "function", "question"]);
  const entry: SheetEntry = {
    place: json.place,
    topic: json.optional("topic")?.textAs(LONGEST_TEXT, topicNamed) ?? null,
    count: json.optional("count")?.integer(1, MAX_QUESTIONS) ?? 1,
    level: DIFFICULTIES[(json.optional("level")?.integer(1, DIFFICULTIES.length) ?? 2) - 1],
    points: json.optional("points")?.number(0, 1000) ?? 1,
    file: json.optional("file")?.textAs(LONGEST_TEXT, readFile),
    fn: json.optional("function")?.text(LONGEST_TEXT),
    question: json.optional("question")?.text(LONGEST_TEXT),
  };
  if (!entry.topic && !entry.file) json.fail('a question needs "topic" or "file"');
  if (!entry.file && (entry.fn ?? entry.question) !== undefined) json.fail('"function" and "question" go with "file"');
  if (entry.question !== undefined && entry.count > 1) json.fail('"question" is one question, so it takes no "count"');
  return entry;
}

/** A `file` is found beside the sheet. */
export function readSheet(path: string, readFile: ReadFile): HomeworkSheet {
  const json = JsonValue.read(readFile(path), "a sheet");
  json.checkVersion(VERSION);
  json.allowOnly(["version", "title", "seed", "questions"]);
  const list = json.required("questions");
  const entries = list
    .items("a question", MAX_QUESTIONS)
    .map((item) => entryOf(item, (file) => readFile(resolve(dirname(path), file))));
  const total = entries.reduce((sum, { count }) => sum + count, 0);
  if (total === 0 || total > MAX_QUESTIONS) list.fail(`a sheet has from 1 to ${MAX_QUESTIONS} questions, not ${total}`);
  return {
    title: json.optional("title")?.text(LONGEST_TEXT) ?? "Homework",
    seed: json.optional("seed")?.integer(Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER) ?? 0,
    entries,
  };
}
