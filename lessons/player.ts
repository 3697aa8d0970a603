// Plays a lesson on the debugger. The state of a page is whatever the pages up to it lead to, so it can be
// restored at any time by replaying them, from the last one that loaded a program.
import { UserError } from "../compiler/core/errors.ts";
import { perform } from "./actions.ts";
import type { SessionDriver } from "./driver.ts";
import { atLine, type Exercise, type Lesson, type Mistake, type Page } from "./lesson.ts";
import { plainOf } from "./prose.ts";
import type { Question } from "./questions/question.ts";
import { canonicalAnswer } from "./questions/reading.ts";
import { pose } from "./questions/table.ts";
import { poseTask, taskOf } from "./task.ts";

export interface Feedback {
  readonly verdict: "right" | "wrong" | "hint" | "skipped";
  readonly lead: string;
  readonly text: string;
  /** The answer could not be read, so it was not judged. */
  readonly isSlip?: true;
}

export class Player {
  index = 0;
  question: Question | null = null;
  outcome: "right" | "skipped" | null = null;
  private hintsGiven = 0;
  /** By page, the commands that carry out the student's own answers. After a jump, the solutions stand in for them. */
  private readonly effects = new Map<Page, string>();

  constructor(
    readonly lesson: Lesson,
    private readonly driver: SessionDriver,
  ) {}

  get page(): Page {
    return this.lesson.page(this.index);
  }

  get isAsking(): boolean {
    return this.question !== null && this.outcome === null;
  }

  /** The answer is a program: in Xi, or a plug-in. */
  get wantsProgram(): boolean {
    return this.page.exercise !== null && taskOf(this.page.exercise) !== null;
  }

  get wantsXi(): boolean {
    return this.page.exercise !== null && taskOf(this.page.exercise) === "program";
  }

  /** If it fails, the lesson stays on the page where it was. */
  async turnTo(index: number): Promise<void> {
    const page = this.lesson.page(index);
    const follows = index === this.index + 1 && !this.isAsking && !this.driver.hasMoved;
    if (index !== this.index + 1) this.effects.clear();
    if (follows) await this.setUp(page);
    else await this.replay(index);
    const question = page.exercise && (await this.pose(page.exercise));
    this.driver.mark();
    [this.index, this.question, this.outcome, this.hintsGiven] = [index, question, null, 0];
  }

  /** Brings the debugger back to where the page has it. */
  async restorePage(): Promise<void> {
    if (!this.driver.hasMoved) return;
    await this.replay(this.index);
    if (this.outcome !== null) await this.reveal(this.page, this.question);
    this.driver.mark();
  }

  async answer(text: string): Promise<Feedback> {
    const question = this.openQuestion();
    const formatError = question.formatError?.(text);
    if (formatError) return { verdict: "wrong", lead: "Try again.", text: formatError, isSlip: true };
    // Objections ask the debugger, which must stand where the question was posed.
    if (!this.wantsProgram) await this.restorePage();
    const whyWrong = await question.whyWrong(text);
    const own = this.mistakeIn(text, question) ?? this.page.exercise?.wrong;
    if (whyWrong !== null) return { verdict: "wrong", lead: "Not quite.", text: own ? plainOf(own.text) : whyWrong };
    const effect = await question.effectOf?.(text);
    if (effect) this.effects.set(this.page, effect.command);
    await this.close("right");
    return {
      verdict: "right",
      lead: effect?.lead ?? "Right.",
      text: `${effect?.words ?? ""} ${this.why(question)}`.trim(),
    };
  }

  async skip(): Promise<Feedback> {
    const question = this.openQuestion();
    if (this.wantsProgram) await question.whyWrong(question.solution);
    await this.close("skipped");
    const lead = this.wantsXi ? "Here is one solution; :source shows it." : `The answer is ${question.solution}.`;
    return { verdict: "skipped", lead, text: this.why(question) };
  }

  /** The author's hints come first. Under `hide hints` they are the only ones, if there are any. */
  get hints(): string[] {
    const { hints = [], hidden = [] } = this.page.exercise ?? {};
    const isOwnOnly = hints.length > 0 && hidden.some(({ text }) => text === "hints");
    return [...hints.map(({ text }) => plainOf(text)), ...(isOwnOnly ? [] : (this.question?.hints ?? []))];
  }

  hint(): Feedback {
    this.openQuestion();
    const { hints } = this;
    const index = Math.min(this.hintsGiven++, hints.length - 1);
    const last = index === hints.length - 1 ? " (:skip gives the answer.)" : "";
    return { verdict: "hint", lead: `Hint ${index + 1} of ${hints.length}.`, text: hints[index] + last };
  }

  private openQuestion(): Question {
    if (!this.question || this.outcome !== null) throw new UserError("no question is open. Enter goes on");
    return this.question;
  }

  private mistakeIn(answer: string, { canonical = canonicalAnswer }: Question): Mistake | undefined {
    return this.page.exercise?.mistakes.find(({ answers }) => answers.map(canonical).includes(canonical(answer)));
  }

  private why(question: Question): string {
    const own = this.page.exercise?.why;
    return own ? plainOf(own.text) : question.why;
  }

  /** A program stays in view, so the next page will find that the debugger has moved. */
  private async close(outcome: "right" | "skipped"): Promise<void> {
    if (!this.wantsProgram) {
      await this.restorePage();
      await this.reveal(this.page, this.question);
      this.driver.mark();
    }
    this.outcome = outcome;
  }

  private async replay(index: number): Promise<void> {
    let first = index;
    while (!this.lesson.page(first).loadsProgram) first--;
    for (let earlier = first; earlier < index; earlier++) {
      const page = this.lesson.page(earlier);
      await this.setUp(page, true);
      await this.reveal(page, page.exercise && (await this.pose(page.exercise)), true);
    }
    await this.setUp(this.lesson.page(index));
  }

  private async setUp({ loadsProgram, program, actions }: Page, quiet = false): Promise<void> {
    this.driver.clearOutput();
    if (loadsProgram) this.driver.reset();
    if (program) await this.driver.open(program);
    await perform(this.driver, this.lesson.path, actions, quiet);
  }

  private async reveal(page: Page, question: Question | null, quiet = false): Promise<void> {
    const { exercise } = page;
    const command = this.effects.get(page) ?? (await question?.effectOf?.(question.solution))?.command;
    if (command) await this.driver.run(command);
    if (exercise?.afterwards.length) await perform(this.driver, this.lesson.path, exercise.afterwards, quiet);
    else if (question?.distance) await this.driver.run(`:step ${question.distance}`);
  }

  private pose(exercise: Exercise): Promise<Question> {
    const { path } = this.lesson;
    return atLine(path, exercise.question, async () => {
      if (taskOf(exercise)) return poseTask(this.driver, path, exercise);
      const options = exercise.options.map(({ text }) => plainOf(text));
      const question = await pose(this.driver, exercise.question.text, options);
      if (question.prompt === null && !exercise.ask) throw new UserError("this kind of question needs an ask line");
      return question;
    });
  }
}
