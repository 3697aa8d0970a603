// A lesson or a practice that is under way in a session.
import { dirname } from "node:path";
import { UserError } from "../../../compiler/core/errors.ts";
import { counted } from "../../../compiler/core/words.ts";
import type { CourseEntry } from "../../../lessons/course.ts";
import type { Lesson } from "../../../lessons/lesson.ts";
import { type Feedback, Player } from "../../../lessons/player.ts";
import type { Progress } from "../../../lessons/progress.ts";
import { phrasesOf, plainOf } from "../../../lessons/prose.ts";
import type { PaneSource } from "../../../tui/model.ts";
import { type PageText, pageView } from "../../../tui/views/help/lesson.ts";
import { allLines, type Canvas, type Line, line, styled, type View } from "../../../tui/views/view.ts";
import type { ActiveLesson } from "../../session/modes.ts";
import { narrate } from "../../session/narration.ts";
import { subjectsInView } from "../../session/pane-source.ts";
import { type Reply, reportOf } from "../../session/reply.ts";
import { sceneOf } from "../../session/scene.ts";
import type { Session, SessionSnapshot } from "../../session/session.ts";
import type { Work } from "../../session/work.ts";
import { course } from "../../shipped.ts";
import { checkLesson } from "./check.ts";
import { openProgress, readLesson } from "./course.ts";
import { LessonDriver } from "./driver.ts";
import { feedbackLine, pageTextOf } from "./page.ts";
import { panesOf } from "./panes.ts";

/** Prose is hard to read in longer lines. */
const WIDEST_PRINTED_PAGE = 76;

export class Tutor implements ActiveLesson {
  readonly pane: PaneSource = { name: "lesson", view: (canvas) => pageView(this.text, canvas) };
  readonly player: Player;
  private readonly driver: LessonDriver;
  private readonly progress: Progress;
  /** Past the last page. */
  private isFinished = false;
  private turns = 0;

  /** `home` is the session as the student had it. Practice has no `entry`. */
  private constructor(
    private readonly session: Session,
    lesson: Lesson,
    private readonly entry: CourseEntry | null,
    readonly home: SessionSnapshot,
  ) {
    this.progress = openProgress(session.host);
    this.driver = new LessonDriver(session, dirname(lesson.path));
    this.player = new Player(lesson, this.driver);
  }

  /** If the lesson cannot start, the session stays as it is. */
  static async start(session: Session, lesson: Lesson, entry: CourseEntry | null, work: Work): Promise<Reply> {
    const { lesson: active } = session;
    const before = session.snapshot();
    const tutor = new Tutor(session, lesson, entry, active instanceof Tutor ? active.home : before);
    const index = tutor.savedPage();
    const resumed = `You are back on page ${index + 1} of "${lesson.title}". :lesson restart starts it again.`;
    try {
      session.lesson = tutor;
      return await tutor.turnTo(index, work, index > 0 ? [line(resumed)] : [tutor.greeting]);
    } catch (error) {
      session.restore(before);
      session.lesson = active;
      throw error;
    }
  }

  static async startLesson(session: Session, entry: CourseEntry, work: Work): Promise<Reply> {
    const lesson = readLesson(session.host.files, entry);
    // An instructor's mistake should not lie in wait on page 12.
    if (!course(session.host.files).some(({ key }) => key === entry.key))
      await checkLesson(lesson, session, work, false);
    return Tutor.start(session, lesson, entry, work);
  }

  get panes(): PaneSource[] | null {
    const { driver, player } = this;
    return driver.isElsewhere && !player.wantsProgram ? null : panesOf({ driver, player });
  }

  get layoutKey(): string {
    return String(this.turns);
  }

  get isAsking(): boolean {
    return this.player.isAsking;
  }

  get placeholder(): string {
    const { player, driver } = this;
    if (this.session.unfinished !== null) return "go on typing, until every bracket is closed";
    if (this.isFinished)
      return this.nextLesson ? `Enter starts ${this.nextLesson.name}; :lesson off leaves` : "Enter leaves the lesson";
    if (!player.isAsking)
      return this.entry ? "Enter goes on; :lesson back goes back" : "Enter for another; :practice off stops";
    if (player.wantsXi && driver.offered !== null) return `Enter checks ${driver.offered}; or :hint, :skip`;
    if (!player.wantsProgram && driver.hasMoved) return "Enter returns to the question";
    return `type ${player.question?.form}; or :hint, :skip`;
  }

  async handleLine(text: string, work: Work): Promise<Reply | null> {
    const { player, driver } = this;
    if (!player.isAsking) return text === "" ? this.goOn(work) : null;
    if (player.wantsXi && text !== "") return null;
    return text !== "" || (player.wantsXi && driver.offered !== null) ? this.answer(text, work) : this.resume(work);
  }

  async answer(text: string, work: Work): Promise<Reply> {
    if (text === "" && this.player.isAsking && !this.player.wantsXi)
      throw new UserError(`:answer needs ${this.player.question?.form}`);
    this.driver.work = work;
    return this.respond(await this.player.answer(text));
  }

  hint(): Reply {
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
    const waiting = this.player.isAsking ? "The question waits for your answer. :hint helps, and :skip gives it." : "";
    return this.present([line(hadMoved ? "Back where the page has the compiler. " : "", waiting)]);
  }

  back(work: Work): Promise<Reply> {
    return this.turnTo(Math.max(this.player.index - (this.isFinished ? 0 : 1), 0), work);
  }

  async turnTo(index: number, work: Work, message: readonly Line[] = []): Promise<Reply> {
    const { length } = this.player.lesson;
    if (index >= length) throw new UserError(`the lesson has ${counted(length, "page")}`);
    this.driver.work = work;
    await this.player.turnTo(index);
    this.isFinished = false;
    await this.save(index);
    return this.present(message.length > 0 ? message : this.caption);
  }

  leave(): Reply {
    this.session.restore(this.home);
    this.session.lesson = null;
    const said = this.entry
      ? "You have left the lesson; :lesson NAME takes it up again."
      : `Practice is over. ${this.score}`;
    return { message: [line(`${said} Your own program and settings are back.`)], data: null };
  }

  private async goOn(work: Work): Promise<Reply> {
    const { index, lesson } = this.player;
    if (this.isFinished) return this.nextLesson ? Tutor.startLesson(this.session, this.nextLesson, work) : this.leave();
    if (index + 1 < lesson.length) return this.turnTo(index + 1, work);
    this.isFinished = true;
    await this.save(0);
    return this.present([line(styled("good", `You have finished "${lesson.title}".`))]);
  }

  private get nextLesson(): CourseEntry | undefined {
    const all = course(this.session.host.files);
    return all.find((_, index) => index > 0 && all[index - 1].key === this.entry?.key);
  }

  private get score(): string {
    return `You answered ${counted(this.player.solved.size, "question")} in this sitting.`;
  }

  /** With no lines, the screen tells of the debugger's last move, which by now may be stale news. */
  private get caption(): Line[] {
    const { caption, actions } = this.player.page;
    if (caption) return [line(plainOf(caption.text))];
    const isNews = actions.some(({ verb }) => verb !== "expect") || this.session.loaded.moment.explanation;
    return isNews && this.entry ? [] : [line()];
  }

  private get greeting(): Line {
    const leave = this.entry ? ":lesson off leaves, and keeps your place" : ":practice off stops";
    return line(
      styled("strong", `${this.player.lesson.title}.`),
      ` Every command works as usual, and :help lists them. ${leave}.`,
    );
  }

  private get text(): PageText {
    if (!this.isFinished) return pageTextOf(this.player);
    const { nextLesson } = this;
    const texts = [
      `That was **${this.player.lesson.title}**. ${this.score}`,
      ...(nextLesson ? [`Next: **${readLesson(this.session.host.files, nextLesson).title}**.`] : []),
      "`:lesson list` shows the course, and `:practice` has as many exercises as you like.",
    ];
    return { title: "Done", prose: texts.map((text) => ({ kind: "text", phrases: phrasesOf(text) })), question: null };
  }

  private savedPage(): number {
    if (!this.entry) return 0;
    const { lesson } = this.player;
    const { page, title } = this.progress.standing(this.entry.key);
    const titles = Array.from({ length: lesson.length }, (_, index) => lesson.page(index).title);
    return titles[page] === title || !titles.includes(title)
      ? Math.min(page, lesson.length - 1)
      : titles.indexOf(title);
  }

  private async save(page: number): Promise<void> {
    const { lesson } = this.player;
    const { title, exercise } = lesson.page(page);
    const done = this.isFinished || (page === lesson.length - 1 && !exercise);
    if (this.entry) await this.progress.save(this.entry.key, { page, title, done });
  }

  private respond(feedback: Feedback): Reply {
    const { verdict } = feedback;
    const { question, page, wantsProgram } = this.player;
    const message = [feedbackLine(feedback)];
    const data = { ...this.data, verdict, correct: verdict === "right" };
    if (verdict === "hint" || (verdict === "wrong" && !wantsProgram)) return { message, data };
    const hasChanged = wantsProgram || question?.distance !== undefined || page.exercise?.afterwards.length;
    const printed = reportOf((canvas) => ({
      title: "lesson",
      lines: [...(hasChanged ? this.paneLines(canvas) : []), line(styled("dim", `(${this.placeholder})`))],
    }));
    this.turns++;
    return { message, printed, data };
  }

  private present(message: readonly Line[]): Reply {
    const notices = this.progress.takeNotices().map((notice) => line(styled("warning", notice)));
    const said = notices.length > 0 ? notices : message;
    this.turns++;
    return {
      message: said,
      printed: reportOf((canvas) => this.printed(canvas)),
      data: this.data,
    };
  }

  private get data(): Record<string, unknown> {
    const { index, lesson, question, isAsking } = this.player;
    const asked = this.text.question;
    const prompt = asked?.prompt.map(({ text }) => text).join("");
    return {
      lesson: this.entry?.name ?? "practice",
      page: index + 1,
      pages: this.entry ? lesson.length : null,
      done: this.isFinished,
      question: isAsking ? { prompt, choices: asked?.choices, form: question?.form } : null,
    };
  }

  /** Without a screen, the panes come first, so that the page and its question end up next to the prompt. */
  private printed(canvas: Canvas): View {
    const page = pageView(this.text, { ...canvas, width: Math.min(canvas.width, WIDEST_PRINTED_PAGE) });
    const panes = this.isFinished ? [] : this.paneLines(canvas);
    const { mode, loaded } = this.session;
    const step =
      mode?.narration ?? (loaded.moment.explanation && !this.player.page.caption ? [line(narrate(loaded))] : []);
    const heading = line(styled("strong", `== ${page.title} ==`));
    const footer = line(styled("dim", `(${this.placeholder})`));
    return { title: "lesson", lines: [...panes, ...step, line(), heading, ...allLines(page.lines), line(), footer] };
  }

  private paneLines(canvas: Canvas): Line[] {
    const panes = this.panes ?? sceneOf(this.session).panes.slice(0, 1);
    return panes.flatMap((pane) => {
      const { title, lines } = pane.view(canvas, subjectsInView(this.session));
      return [line(), line(styled("dim", `-- ${title} --`)), ...allLines(lines)];
    });
  }
}
