// A sheet with its questions, posed in a session of their own: to find the teacher's mistakes, and to mark answers.
import { UserError } from "../../../compiler/core/errors.ts";
import { counted } from "../../../compiler/core/words.ts";
import { isForAnotherSheet, readAnswers } from "../../../lessons/homework/answers.ts";
import { type Assigned, Assignments, lessonFor } from "../../../lessons/homework/assignment.ts";
import { type Mark, type Marks, markOf, marksOf } from "../../../lessons/homework/marks.ts";
import { readSheet } from "../../../lessons/homework/sheet.ts";
import { LessonError } from "../../../lessons/lesson.ts";
import { Player } from "../../../lessons/player.ts";
import type { Question } from "../../../lessons/questions/question.ts";
import { readSource } from "../../files.ts";
import type { Host } from "../../host.ts";
import { Session } from "../../session/session.ts";
import { compilerFor } from "../lesson/baseline.ts";
import { LessonDriver } from "../lesson/driver.ts";

export interface Graded {
  readonly marks: Marks;
  readonly warnings: readonly string[];
}

export class Grader {
  private readonly host: Host;
  private readonly driver: LessonDriver;

  private constructor(
    readonly assignments: Assignments,
    { host, config }: Pick<Session, "host" | "config">,
  ) {
    this.host = host;
    this.driver = new LessonDriver(new Session(host, config), ".");
  }

  /** Throws if the sheet has a mistake. */
  static async open(path: string, around: Pick<Session, "host" | "config">): Promise<Grader> {
    const { files, sha256 } = around.host;
    const sheet = readSheet(path, (file) => readSource(files, file));
    const assignments = new Assignments(sheet, { compile: compilerFor(around), sha256 });
    const grader = new Grader(assignments, around);
    for (const assigned of assignments.sharedQuestions) await grader.pose(assigned);
    return grader;
  }

  async pose(assigned: Assigned): Promise<Question> {
    const player = new Player(lessonFor(this.assignments.sheet, [assigned]), this.driver);
    try {
      await player.turnTo(0);
    } catch (error) {
      throw error instanceof LessonError ? new UserError(`${assigned.place}: ${error.problem}`) : error;
    }
    return player.question as Question;
  }

  /** Throws if the file is damaged, or for another sheet. */
  async grade(path: string): Promise<Graded> {
    const answers = readAnswers(readSource(this.host.files, path));
    const questions = this.assignments.questionsOf(answers.student);
    const keys = questions.map(({ key }) => key);
    if (isForAnotherSheet(answers, this.assignments.sheet, keys))
      throw new UserError(
        `${path}: these answers are for another sheet: "${answers.title}", with seed ${answers.seed}`,
      );
    const marks: Mark[] = [];
    for (const each of questions)
      marks.push(await markOf(each, await this.pose(each), answers.texts.get(each.key) ?? null));
    const strays = [...answers.texts.keys()].filter((key) => !keys.includes(key)).length;
    const stray = `${path}: no marks for ${counted(strays, "answer")} to what ${answers.student} is not asked; the sheet or the ID has changed`;
    return { marks: marksOf(answers.student, marks), warnings: strays > 0 ? [stray] : [] };
  }
}
