// Pages that are being played in a session. Lessons, practice and homework differ in what follows an answer.
import { dirname } from "node:path";
import { UserError } from "../../../compiler/core/errors.ts";
import { counted } from "../../../compiler/core/words.ts";
import type { Lesson } from "../../../lessons/lesson.ts";
import { type Feedback, Player } from "../../../lessons/player.ts";
import { phrasesOf, plainOf } from "../../../lessons/prose.ts";
import type { PaneSource, Scene } from "../../../tui/model.ts";
import { type PageText, pageView } from "../../../tui/views/help/lesson.ts";
import { allLines, type Canvas, type Line, line, styled, type View } from "../../../tui/views/view.ts";
import type { ActiveLesson } from "../../session/modes.ts";
import { type Reply, reportOf } from "../../session/reply.ts";
import { sceneOf } from "../../session/scene.ts";
import type { Session, SessionSnapshot } from "../../session/session.ts";
import type { Work } from "../../session/work.ts";
import { concealed } from "./conceal.ts";
import { LessonDriver } from "./driver.ts";
import { feedbackLine, pageTextOf } from "./page.ts";
import { panesOf } from "./panes.ts";

/** Prose is hard to read in longer lines. */
const WIDEST_PRINTED_PAGE = 76;

/** The page after the last. Its paragraphs are Markdown. */
export interface Ending {
  readonly title: string;
  readonly paragraphs: readonly string[];
  /** What Enter does there. */
  readonly placeholder: string;
}

export abstract class Sitting implements ActiveLesson {
  readonly pane: PaneSource = { name: "lesson", view: (canvas) => pageView(this.text, canvas) };
  readonly player: Player;
  readonly driver: LessonDriver;
  /** The session as the student had it. */
  readonly home: SessionSnapshot;
  protected isFinished = false;
  private turns = 0;

  /** For JSON. */
  protected abstract readonly name: string;
  protected abstract readonly ending: Ending;
  /** For the empty prompt, where no question is open. */
  protected abstract readonly wayOn: string;
  protected abstract readonly farewell: string;
  /** What Enter does where no question is open. */
  protected abstract goOn(work: Work): Promise<Reply>;

  constructor(
    protected readonly session: Session,
    lesson: Lesson,
  ) {
    this.home = session.lesson instanceof Sitting ? session.lesson.home : session.snapshot();
    this.driver = new LessonDriver(session, dirname(lesson.path));
    this.player = new Player(lesson, this.driver);
  }

  /** If it cannot start, the session stays as it is. */
  protected async startAt(index: number, work: Work, greeting: Line): Promise<Reply> {
    const { session } = this;
    const [before, active] = [session.snapshot(), session.lesson];
    try {
      session.lesson = this;
      return await this.turnTo(index, work, [greeting]);
    } catch (error) {
      session.restore(before);
      session.lesson = active;
      throw error;
    }
  }

  protected greetingWith(wayOut: string): Line {
    const { title } = this.player.lesson;
    return line(styled("strong", `${title}.`), ` Every command works as usual, and :help lists them. ${wayOut}.`);
  }

  get panes(): PaneSource[] | null {
    const { driver, player } = this;
    return driver.isElsewhere && !player.wantsProgram ? null : panesOf({ driver, player });
  }

  get layoutKey(): string {
    return String(this.turns);
  }

  get isAsking(): boolean {
    return this.player.isAsking && !this.isFinished;
  }

  get plantedBug(): string | undefined {
    return this.driver.plantedBug;
  }

  conceal(scene: Scene): Scene {
    if (this.driver.hasMoved) return scene;
    const { hidden = [], exercise } = this.player.page;
    return concealed(scene, [...hidden, ...(this.isAsking ? (exercise?.hidden ?? []) : [])]);
  }

  protected get waysToAsk(): string {
    return ":hint, :skip";
  }

  get placeholder(): string {
    const { player, driver } = this;
    if (this.session.unfinished !== null) return "go on typing, until every bracket is closed";
    if (this.isFinished) return this.ending.placeholder;
    if (!player.isAsking) return this.wayOn;
    if (player.wantsXi && driver.offered !== null) return `Enter checks ${driver.offered}; or ${this.waysToAsk}`;
    if (!player.wantsProgram && driver.hasMoved) return "Enter returns to the question";
    return `type ${player.question?.form}; or ${this.waysToAsk}`;
  }

  async handleLine(text: string, work: Work): Promise<Reply | null> {
    const { player, driver } = this;
    if (!this.isAsking) return text === "" ? this.goOn(work) : null;
    if (player.wantsXi && text !== "") return null;
    return text !== "" || (player.wantsXi && driver.offered !== null) ? this.answer(text, work) : this.resume(work);
  }

  async answer(text: string, work: Work): Promise<Reply> {
    if (text === "" && this.isAsking && !this.player.wantsXi)
      throw new UserError(`:answer needs ${this.player.question?.form}`);
    this.driver.work = work;
    return this.judge(text, work);
  }

  protected async judge(answer: string, _: Work): Promise<Reply> {
    return this.respond(await this.player.answer(answer));
  }

  async hint(): Promise<Reply> {
    return this.respond(this.player.hint());
  }

  /** Where there is no question to skip, it skips the page. */
  async skip(work: Work): Promise<Reply> {
    if (this.isFinished) return this.present([]);
    this.driver.work = work;
    return this.player.isAsking ? this.respond(await this.player.skip()) : this.goOn(work);
  }

  async resume(work: Work): Promise<Reply> {
    this.driver.work = work;
    const hadMoved = this.driver.hasMoved;
    await this.player.restorePage();
    const waiting = this.isAsking ? `The question waits for your answer, or for ${this.waysToAsk}.` : "";
    return this.present([line(hadMoved ? "Back where the page has the compiler. " : "", waiting)]);
  }

  back(work: Work): Promise<Reply> {
    return this.turnTo(Math.max(this.player.index - (this.isFinished ? 0 : 1), 0), work);
  }

  async turnTo(index: number, work: Work, message: readonly Line[] = []): Promise<Reply> {
    const { length } = this.player.lesson;
    if (index >= length) throw new UserError(`there ${length === 1 ? "is" : "are"} only ${counted(length, "page")}`);
    this.driver.work = work;
    await this.player.turnTo(index);
    this.isFinished = false;
    await this.onPage();
    // The page's question may depend on the author's caption.
    const hasCaption = message.length === 0 || this.player.page.caption;
    return this.present([...message, ...(hasCaption ? this.caption : [])]);
  }

  protected async onPage(): Promise<void> {}

  leave(): Reply {
    this.session.restore(this.home);
    this.session.lesson = null;
    return { message: [line(`${this.farewell} Your own program and settings are back.`)], data: this.result };
  }

  /** For JSON, on leaving. */
  protected get result(): unknown {
    return null;
  }

  /** With no lines, the screen tells of the debugger's last move, which by now may be stale news. */
  protected get caption(): Line[] {
    const { caption, actions, program } = this.player.page;
    if (caption) return [line(plainOf(caption.text))];
    const isNews = actions.some(({ verb }) => verb !== "expect") || this.session.loaded.moment.explanation;
    return isNews && !program ? [] : [line()];
  }

  protected get text(): PageText {
    if (!this.isFinished) return pageTextOf(this.player);
    const { title, paragraphs } = this.ending;
    return { title, prose: paragraphs.map((text) => ({ kind: "text", phrases: phrasesOf(text) })), question: null };
  }

  protected async respond(feedback: Feedback): Promise<Reply> {
    const { verdict } = feedback;
    const { question, page, wantsProgram } = this.player;
    const message = [feedbackLine(feedback)];
    const data = { ...this.data, verdict, correct: verdict === "right" };
    if (verdict === "hint" || (verdict === "wrong" && !wantsProgram)) return { message, data };
    const hasChanged =
      wantsProgram || question?.distance !== undefined || question?.effectOf || page.exercise?.afterwards.length;
    const printed = reportOf((canvas) => ({
      title: "lesson",
      lines: [...(hasChanged ? this.paneLines(canvas) : []), line(styled("dim", `(${this.placeholder})`))],
    }));
    this.turns++;
    return { message, printed, data };
  }

  protected present(message: readonly Line[]): Reply {
    this.turns++;
    return { message, printed: reportOf((canvas) => this.printed(canvas)), data: this.data };
  }

  protected get data(): Record<string, unknown> {
    const { index, lesson, question } = this.player;
    const asked = this.text.question;
    const prompt = asked?.prompt.map(({ text }) => text).join("");
    return {
      lesson: this.name,
      page: index + 1,
      pages: Number.isFinite(lesson.length) ? lesson.length : null,
      done: this.isFinished,
      question: this.isAsking ? { prompt, choices: asked?.choices, form: question?.form } : null,
    };
  }

  /** Without a screen, the panes come first, so that the page and its question end up next to the prompt. */
  private printed(canvas: Canvas): View {
    const page = pageView(this.text, { ...canvas, width: Math.min(canvas.width, WIDEST_PRINTED_PAGE) });
    const { mode, loaded } = this.session;
    const { narration, stateSummary } = sceneOf(this.session);
    const { caption, program } = this.player.page;
    const isStep = !program && (mode !== null || (loaded.moment.explanation && !caption));
    const step = [...(isStep ? narration : []), ...(stateSummary ? [stateSummary] : [])];
    const heading = line(styled("strong", `== ${page.title} ==`));
    const footer = line(styled("dim", `(${this.placeholder})`));
    const above = this.isFinished ? [] : [...this.paneLines(canvas), ...step];
    return { title: "lesson", lines: [...above, line(), heading, ...allLines(page.lines), line(), footer] };
  }

  private paneLines(canvas: Canvas): Line[] {
    const { panes, subjects } = sceneOf(this.session);
    return panes.slice(0, this.panes?.length ?? 1).flatMap((pane) => {
      const { title, lines } = pane.view(canvas, subjects);
      return [line(), line(styled("dim", `-- ${title} --`)), ...allLines(lines)];
    });
  }
}
