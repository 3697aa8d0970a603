// A lesson as data. docs/writing-lessons.md describes the text that it is read from.
import { UserError } from "../compiler/core/errors.ts";
import type { Source } from "../compiler/core/source.ts";

/** A line of a lesson's file. */
export interface LessonLine {
  readonly text: string;
  readonly line: number;
}

export interface ProsePhrase {
  readonly text: string;
  readonly emphasis?: "code" | "strong" | "term";
}

export type Paragraph =
  | { readonly kind: "text"; readonly line: number; readonly phrases: readonly ProsePhrase[] }
  | { readonly kind: "list"; readonly line: number; readonly items: readonly ListItem[] }
  | { readonly kind: "code"; readonly line: number; readonly language: string; readonly lines: readonly string[] };

interface ListItem {
  readonly marker: string;
  readonly phrases: readonly ProsePhrase[];
}

/** Something that a page does to the debugger. A `command` has its colon; the others have lost their first word. */
export interface Action extends LessonLine {
  readonly verb: "command" | "show" | "until" | "through" | "expect" | "require";
}

/** The author's reply to particular wrong answers. */
export interface Mistake extends LessonLine {
  readonly answers: readonly string[];
}

export interface Exercise {
  /** Its kind and arguments, as in `frontier then.2`. */
  readonly question: LessonLine;
  readonly ask?: LessonLine;
  readonly options: readonly LessonLine[];
  readonly hints: readonly LessonLine[];
  /** These replace the computed reasons. */
  readonly wrong?: LessonLine;
  readonly mistakes: readonly Mistake[];
  readonly why?: LessonLine;
  /** What the prose takes the answer to be. Only the check of a lesson reads it: it never judges a student. */
  readonly expect?: LessonLine;
  /** What is kept off the screen until it is answered: `state`, `light`, the computed `hints`, or a /pattern/. */
  readonly hidden: readonly LessonLine[];
  /** Run once it is answered, in place of the step that it predicts. */
  readonly afterwards: readonly Action[];
  /** For a program: the commands and requirements that judge it, and the file of one that passes. */
  readonly checks: readonly Action[];
  readonly solution?: LessonLine;
}

export interface Page {
  readonly title: string;
  readonly line: number;
  readonly prose: readonly Paragraph[];
  /** Goes under the panes, in place of the words for the last step. */
  readonly caption?: LessonLine;
  /** It loads a program, so it does not depend on the pages before it. */
  readonly loadsProgram: boolean;
  /** A program that is in no file. */
  readonly program?: Source;
  readonly actions: readonly Action[];
  readonly panes: LessonLine | null;
  /** As for an exercise, but for as long as the page is shown. */
  readonly hidden?: readonly LessonLine[];
  readonly exercise: Exercise | null;
}

export interface Lesson {
  /** Its Markdown file. The programs lie beside it. */
  readonly path: string;
  readonly title: string;
  /** Infinite for practice. */
  readonly length: number;
  page(index: number): Page;
}

/** The author's mistake, not the student's. */
export class LessonError extends UserError {
  constructor(
    path: string,
    readonly line: number,
    readonly problem: string,
  ) {
    super(`${path}:${line}: ${problem}`);
  }
}

/** Runs `work`, and adds this line of the lesson to any UserError that it throws. */
export async function atLine<T>(path: string, { line }: LessonLine, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const isUnplaced = error instanceof UserError && !(error instanceof LessonError);
    throw isUnplaced ? new LessonError(path, line, error.message) : error;
  }
}

/** Splits at spaces. "Quotes" and /patterns/ keep a word together; the quotes are dropped. */
export function splitWords(text: string): string[] {
  const words = text.match(/"[^"]*"(?=\s|$)|\/(?:[^/\\]|\\.)+\/(?=\s|$)|\S+/g) ?? [];
  return words.map((word) => word.replace(/^"(.*)"$/, "$1"));
}

/** The first word, and the rest. */
export function splitFirstWord(text: string): [string, string] {
  const [, head = "", rest = ""] = /^\s*(\S*)\s*(.*)$/s.exec(text) ?? [];
  return [head, rest];
}
