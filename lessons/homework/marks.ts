// Marks a student's answers, and writes the marks for a spreadsheet or for Gradescope.
import { stringify } from "csv-stringify/browser/esm/sync";
import type { Question } from "../questions/question.ts";
import type { Assigned } from "./assignment.ts";

export interface Mark {
  readonly topic: string;
  readonly prompt: string;
  /** Null if none was given. */
  readonly answer: string | null;
  readonly score: number;
  readonly points: number;
}

export interface Marks {
  readonly student: string;
  readonly score: number;
  readonly outOf: number;
  readonly questions: readonly Mark[];
}

/** To hundredths, so that a row's cells add up to its total. */
function rounded(score: number): number {
  return Math.round(score * 100) / 100;
}

export async function markOf(assigned: Assigned, question: Question, answer: string | null): Promise<Mark> {
  const { topic, points } = assigned;
  const isRight = answer !== null && !question.formatError?.(answer) && (await question.whyWrong(answer)) === null;
  const share = isRight ? 1 : answer === null ? 0 : (question.credit?.(answer) ?? 0);
  return { topic, prompt: question.prompt ?? "", answer, score: rounded(share * points), points };
}

export function marksOf(student: string, questions: readonly Mark[]): Marks {
  const sumOf = (field: "score" | "points"): number => rounded(questions.reduce((sum, mark) => sum + mark[field], 0));
  return { student, score: sumOf("score"), outOf: sumOf("points"), questions };
}

/** An ID that a spreadsheet would run as a formula gets a ' in front. Quotes protect it where `;` separates cells. */
export function csvOf(topics: readonly string[], all: readonly Marks[]): string {
  const header = ["student", "score", "out_of", ...topics.map((topic, index) => `q${index + 1}_${topic}`)];
  const rows = all.map(({ student, score, outOf, questions }) => [
    student,
    score,
    outOf,
    ...questions.map((mark) => mark.score),
  ]);
  return stringify([header, ...rows], { escape_formulas: true, quoted_match: /[;' ]/ });
}

/** Gradescope's results.json. Students read it, so it holds no right answer. */
export function gradescopeOf(marks: Marks | null, remarks: readonly string[]): object {
  const heading = marks ? [`The answers of ${marks.student}.`] : [];
  return {
    score: marks?.score ?? 0,
    output: [...heading, ...remarks].join("\n"),
    output_format: "text",
    test_output_format: "text",
    test_name_format: "text",
    tests: (marks?.questions ?? []).map(({ topic, prompt, answer, score, points }, index) => ({
      number: String(index + 1),
      name: `${topic}: ${prompt}`,
      score,
      max_score: points,
      output: answer === null ? "No answer." : `Your answer: ${answer}`,
    })),
  };
}
