// Homework that is under way. It saves each answer, and never says whether one is right.
import { UserError } from "../../../compiler/core/errors.ts";
import { counted } from "../../../compiler/core/words.ts";
import {
  defaultAnswersPath,
  isForAnotherSheet,
  LONGEST_ANSWER,
  printAnswers,
  readAnswers,
  studentId,
} from "../../../lessons/homework/answers.ts";
import { type Assigned, lessonFor } from "../../../lessons/homework/assignment.ts";
import type { HomeworkSheet } from "../../../lessons/homework/sheet.ts";
import { type Line, line, styled } from "../../../tui/views/view.ts";
import { MAX_FILE_BYTES, readSource } from "../../files.ts";
import { wordsIn } from "../../session/arguments.ts";
import type { Reply } from "../../session/reply.ts";
import type { Session } from "../../session/session.ts";
import type { Work } from "../../session/work.ts";
import { sittingOf } from "../lesson/commands.ts";
import { type Ending, Sitting } from "../lesson/sitting.ts";
import { expandedPath } from "../paths.ts";
import { Grader } from "./grader.ts";

class Homework extends Sitting {
  protected readonly name = "homework";
  protected readonly wayOn = "Enter goes on";
  /** As the file had them when it was last read or written. */
  private texts = new Map<string, string>();

  constructor(
    session: Session,
    private readonly sheet: HomeworkSheet,
    private readonly questions: readonly Assigned[],
    private readonly student: string,
    private readonly path: string,
  ) {
    super(session, lessonFor(sheet, questions));
  }

  async start(work: Work): Promise<Reply> {
    // A folder that cannot be written should not come to light after the first answer.
    if (!this.hasFile) await this.save(null);
    else this.texts = this.stored();
    const said = `${this.tally} Each is saved in ${this.path}. :skip passes a question, and :lesson page N returns to one.`;
    const greeting = line(styled("strong", `${this.sheet.title}, for ${this.student}.`), ` ${said}`);
    const reply = await this.startAt(this.open.at(0) ?? this.questions.length - 1, work, greeting);
    return this.open.length > 0 ? reply : this.finish([greeting]);
  }

  protected override get waysToAsk(): string {
    return ":skip";
  }

  protected override async judge(answer: string, work: Work): Promise<Reply> {
    if (this.isFinished) throw new UserError("no question is open. :lesson page N returns to one");
    if (answer.length > LONGEST_ANSWER) throw new UserError(`an answer has at most ${LONGEST_ANSWER} characters`);
    const { index, question } = this.player;
    const slip = question?.formatError?.(answer);
    await this.save([this.questions[index].key, answer]);
    const saved = `Your answer to question ${index + 1} is saved`;
    const warning = `${saved}, but check it. ${slip} :lesson page ${index + 1} returns to it.`;
    return this.advance(work, slip ? line(styled("warning", warning)) : line(`${saved}.`));
  }

  override async hint(): Promise<Reply> {
    throw new UserError(`homework has no hints; :practice ${this.questions[this.player.index].topic} has`);
  }

  override async skip(work: Work): Promise<Reply> {
    if (this.isFinished) return this.present([]);
    return this.advance(work, line(`Question ${this.player.index + 1} stays as it is.`));
  }

  protected async goOn(work: Work): Promise<Reply> {
    return this.open.length > 0 ? this.turnTo(this.open[0], work) : this.leave();
  }

  protected override get caption(): Line[] {
    const saved = this.texts.get(this.questions[this.player.index].key);
    return [saved === undefined ? line() : line("Your answer: ", styled("strong", saved), ". A new one replaces it.")];
  }

  protected get ending(): Ending {
    const { open } = this;
    const next =
      open.length > 0 ? `Enter goes to question ${open[0] + 1}; :homework off leaves` : "Enter leaves the homework";
    const paragraphs = [this.tally, "Hand in the file that they are saved in. `:lesson page N` lets you change one."];
    return { title: open.length > 0 ? "The end" : "Done", paragraphs, placeholder: next };
  }

  protected get farewell(): string {
    return `${this.tally} They are in ${this.path}.`;
  }

  protected override get data(): Record<string, unknown> {
    const { student, path, questions, open } = this;
    return { ...super.data, student, path, answered: questions.length - open.length };
  }

  /** An empty one has nothing to lose. */
  private get hasFile(): boolean {
    const { files } = this.session.host;
    return files.kindOf(this.path) !== null && files.read(this.path, MAX_FILE_BYTES).length > 0;
  }

  private get open(): number[] {
    return this.questions.flatMap(({ key }, index) => (this.texts.has(key) ? [] : index));
  }

  private get tally(): string {
    const { length } = this.questions;
    return `You have ${length - this.open.length} of ${counted(length, "answer")}.`;
  }

  private async advance(work: Work, said: Line): Promise<Reply> {
    const next = this.open.find((index) => index > this.player.index);
    return next === undefined
      ? this.finish([said, line(`The file is ${this.path}.`)])
      : this.turnTo(next, work, [said]);
  }

  private finish(message: readonly Line[]): Reply {
    this.isFinished = true;
    return this.present(message);
  }

  /** Throws for a file that is not this student's work on this sheet, so that it is never written over. */
  private stored(): Map<string, string> {
    const { path, session, sheet, questions } = this;
    const refusal = (problem: string): UserError =>
      new UserError(`${problem}. It is left as it is; name another file for your answers`);
    let answers: ReturnType<typeof readAnswers>;
    try {
      answers = readAnswers(readSource(session.host.files, path));
    } catch (error) {
      throw error instanceof UserError ? refusal(error.message) : error;
    }
    if (answers.student !== this.student) throw refusal(`${path} has the answers of ${answers.student}`);
    if (
      isForAnotherSheet(
        answers,
        sheet,
        questions.map(({ key }) => key),
      )
    )
      throw refusal(`${path} has answers for another sheet, "${answers.title}"`);
    return new Map(answers.texts);
  }

  /** The file is read again first, since another window may have added to it. */
  private async save(added: readonly [string, string] | null): Promise<void> {
    const { session, path, sheet, student } = this;
    const { files } = session.host;
    const texts = new Map([...this.texts, ...(this.hasFile ? this.stored() : []), ...(added ? [added] : [])]);
    await files.write(path, printAnswers({ title: sheet.title, seed: sheet.seed, student, texts }));
    this.texts = texts;
  }
}

export async function homework(session: Session, argument: string, work: Work): Promise<Reply> {
  if (argument === "off") return sittingOf(session).leave();
  const words = wordsIn(argument);
  if (words.length < 2 || words.length > 3) throw new UserError("this is written :homework SHEET ID [ANSWERS]");
  const student = studentId(words[1]);
  const { assignments } = await Grader.open(expandedPath(session, words[0]), session);
  const path = words.length > 2 ? expandedPath(session, words[2]) : defaultAnswersPath(student);
  return new Homework(session, assignments.sheet, assignments.questionsOf(student), student, path).start(work);
}
