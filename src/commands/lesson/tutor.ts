// A lesson that is under way, and the progress that it saves.
import { counted } from "../../../compiler/core/words.ts";
import type { CourseEntry } from "../../../lessons/course.ts";
import type { Lesson, Page } from "../../../lessons/lesson.ts";
import type { Feedback } from "../../../lessons/player.ts";
import type { Progress } from "../../../lessons/progress.ts";
import { type Line, line, styled } from "../../../tui/views/view.ts";
import type { Reply } from "../../session/reply.ts";
import type { Session } from "../../session/session.ts";
import type { Work } from "../../session/work.ts";
import { course } from "../../shipped.ts";
import { openProgress, readLesson } from "./course.ts";
import { type Ending, Sitting } from "./sitting.ts";

export class Tutor extends Sitting {
  protected readonly name: string;
  protected readonly wayOn = "Enter goes on; :lesson back goes back";
  protected readonly farewell = "You have left the lesson; :lesson NAME takes it up again.";
  private readonly progress: Progress;
  private readonly pages: readonly Page[];
  /** The titles of the pages whose questions were answered, in this sitting or before. */
  private readonly solved = new Set<string>();

  constructor(
    session: Session,
    lesson: Lesson,
    private readonly entry: CourseEntry,
  ) {
    super(session, lesson);
    this.name = entry.name;
    this.progress = openProgress(session.host);
    this.pages = Array.from({ length: lesson.length }, (_, index) => lesson.page(index));
  }

  start(work: Work): Promise<Reply> {
    const { page, title, solved } = this.progress.standing(this.entry.key);
    const titles = this.pages.map((each) => each.title);
    const isThere = titles[page] === title || !titles.includes(title);
    const index = isThere ? Math.min(page, titles.length - 1) : titles.indexOf(title);
    // Progress that does not tell which questions were answered is taken to have answered all that it has passed.
    for (const each of solved ?? titles.slice(0, index)) this.solved.add(each);
    const resumed = `You are back on page ${index + 1} of "${this.player.lesson.title}". :lesson restart starts it again.`;
    const greeting = index > 0 ? line(resumed) : this.greetingWith(":lesson off leaves, and keeps your place");
    return this.startAt(index, work, greeting);
  }

  protected async goOn(work: Work): Promise<Reply> {
    const { session, nextLesson: next } = this;
    const { index, lesson } = this.player;
    if (this.isFinished)
      return next ? new Tutor(session, readLesson(session.host.files, next), next).start(work) : this.leave();
    if (index + 1 < lesson.length) return this.turnTo(index + 1, work);
    this.isFinished = true;
    await this.save(this.hasEarnedTick ? 0 : this.unsolved[0]);
    const said = this.hasEarnedTick
      ? styled("good", `You have finished "${lesson.title}".`)
      : styled("warning", `You are at the end of "${lesson.title}", but most of its questions are still open.`);
    return this.present([line(said)]);
  }

  protected override onPage(): Promise<void> {
    return this.save(this.player.index);
  }

  protected override async respond(feedback: Feedback): Promise<Reply> {
    if (feedback.verdict === "right") {
      this.solved.add(this.player.page.title);
      await this.save(this.player.index);
    }
    return super.respond(feedback);
  }

  protected override present(message: readonly Line[]): Reply {
    const notices = this.progress.takeNotices().map((notice) => line(styled("warning", notice)));
    return super.present(notices.length > 0 ? notices : message);
  }

  protected get ending(): Ending {
    const { nextLesson, questionCount, unsolved } = this;
    const score = `You answered ${questionCount - unsolved.length} of its ${counted(questionCount, "question")}.`;
    const paragraphs = [
      `That was **${this.player.lesson.title}**. ${score}`,
      ...(this.hasEarnedTick
        ? []
        : [`Half of them earn its tick. \`:lesson page ${unsolved[0] + 1}\` has the first that is open.`]),
      ...(nextLesson ? [`Next: **${readLesson(this.session.host.files, nextLesson).title}**.`] : []),
      "`:lesson list` shows the course, and `:practice` has exercises.",
    ];
    const placeholder = nextLesson ? `Enter starts ${nextLesson.name}; :lesson off leaves` : "Enter leaves the lesson";
    return { title: this.hasEarnedTick ? "Done" : "The end", paragraphs, placeholder };
  }

  private get nextLesson(): CourseEntry | undefined {
    const all = course(this.session.host.files);
    return all.find((_, index) => index > 0 && all[index - 1].key === this.entry.key);
  }

  private get questionCount(): number {
    return this.pages.filter(({ exercise }) => exercise).length;
  }

  private get unsolved(): number[] {
    return this.pages.flatMap(({ exercise, title }, index) => (exercise && !this.solved.has(title) ? index : []));
  }

  private get hasEarnedTick(): boolean {
    return 2 * this.unsolved.length <= this.questionCount;
  }

  private async save(page: number): Promise<void> {
    const { title } = this.pages[page];
    const isAtEnd = this.isFinished || (page === this.pages.length - 1 && !this.player.isAsking);
    const done = isAtEnd && this.hasEarnedTick;
    await this.progress.save(this.entry.key, { page, title, done, solved: [...this.solved] });
  }
}
