// Plays a whole lesson as a student would, to find its author's mistakes before a student does.
import { UserError } from "../compiler/core/errors.ts";
import { testClaim } from "./actions.ts";
import type { SessionDriver } from "./driver.ts";
import { atLine, type Exercise, LessonError, type LessonLine } from "./lesson.ts";
import { mentionsIn, mentionsInLines, occursIn } from "./mentions.ts";
import type { Feedback, Player } from "./player.ts";
import { plainOf } from "./prose.ts";
import { NO_REASON } from "./questions/open-key.ts";
import type { Question } from "./questions/question.ts";

/** The checks that need the screen. */
export interface ScreenChecks {
  /** Each of these gives the problem, or null. */
  page(): string | null;
  feedback(feedback: Feedback): string | null;
  command(text: string): string | null;
  /** All the text that the page may be speaking of: the source, the code, the panes, and the compiler's own terms. */
  evidence(): Promise<string>;
  /** Those terms, and what a student can see at 80x24 apart from the page. */
  inView(): string;
  rows(): string[];
}

export interface LessonFindings {
  /** What is untrue, or does not fit. */
  readonly problems: LessonError[];
  /** What would teach better. */
  readonly advice: LessonError[];
  /** Each page's screen, and the replies to its answers. */
  readonly preview: string[];
}

class PlayThrough {
  readonly findings: LessonFindings = { problems: [], advice: [], preview: [] };
  private readonly path: string;

  constructor(
    private readonly player: Player,
    private readonly driver: SessionDriver,
    private readonly screen: ScreenChecks | null,
  ) {
    this.path = player.lesson.path;
  }

  async playPage(index: number): Promise<void> {
    const { player, screen } = this;
    await player.turnTo(index);
    const { line, prose, caption, exercise } = player.page;
    this.note("problems", line, screen?.page());
    if (caption) this.checkFit(caption.line, { verdict: "hint", lead: "", text: plainOf(caption.text) });
    await this.checkClaims();
    const [before, inView] = [await screen?.evidence(), screen?.inView()];
    this.findings.preview.push(...(screen?.rows() ?? []));
    if (exercise && player.question) await this.checkQuestion(exercise, player.question);
    if (!screen) return;

    const evidence = exercise ? `${before}\n${await screen.evidence()}` : `${before}`;
    const onPage = [...prose.flatMap(mentionsIn), ...mentionsInLines([caption, exercise?.ask])];
    const replies = exercise ? [exercise.wrong, exercise.why, ...exercise.hints, ...exercise.mistakes] : [];
    for (const mention of [...onPage, ...mentionsInLines(replies)]) {
      const quoted = `"${mention.text.trim()}"`;
      if (/^:[a-z]/.test(mention.text)) this.note("problems", mention.line, screen.command(mention.text));
      else if (!occursIn(evidence, mention.text))
        this.note("problems", mention.line, `${quoted} is neither in the program nor in its code on this page`);
      else if (onPage.includes(mention) && !occursIn(`${inView}`, mention.text))
        this.note("advice", mention.line, `${quoted} cannot be seen at 80x24`);
    }
  }

  private note(list: "problems" | "advice", line: number, text: string | null | undefined): void {
    if (text) this.findings[list].push(new LessonError(this.path, line, text));
  }

  private checkFit(line: number, feedback: Feedback, list: "problems" | "advice" = "problems"): void {
    this.note(list, line, this.screen?.feedback(feedback));
  }

  private async checkClaims(): Promise<void> {
    for (const action of this.player.page.actions.filter(({ verb }) => verb === "expect")) {
      const { holds, found, wanted } = await atLine(this.path, action, () => testClaim(this.driver, action.text));
      if (!holds) this.note("problems", action.line, `the page expects ${wanted}, but the compiler finds ${found}`);
    }
  }

  private async checkQuestion(exercise: Exercise, question: Question): Promise<void> {
    const { player, path } = this;
    const { question: asked, expect, solution, mistakes } = exercise;
    if (expect && (await question.whyWrong(expect.text)) !== null)
      this.note(
        "problems",
        expect.line,
        `the page expects ${expect.text}, but the compiler finds ${question.solution}`,
      );
    for (const _ of player.hints) this.record(asked.line, ":hint", player.hint());
    this.record(asked.line, question.wrongAnswer, await this.refuse(asked, question.wrongAnswer));
    for (const mistake of mistakes) {
      for (const answer of mistake.answers) {
        const feedback = await this.refuse(mistake, answer);
        if (feedback.isSlip) this.note("problems", mistake.line, `${answer} cannot be read: ${feedback.text}`);
        this.record(mistake.line, answer, feedback);
      }
    }
    if (this.screen && !player.wantsProgram) await this.checkReasons(exercise, question);
    await atLine(path, solution ?? asked, async () => {
      const feedback = await player.answer(question.solution);
      if (feedback.verdict !== "right") throw new UserError(`the solution is refused: ${feedback.text}`);
      this.record(asked.line, question.solution, feedback);
    });
  }

  private async checkReasons({ question: asked, wrong }: Exercise, question: Question): Promise<void> {
    const answers = [...new Set([question.wrongAnswer, ...(question.likelyWrong ?? [])])];
    const unexplained: string[] = [];
    for (const answer of answers) {
      const feedback = await this.refuse(asked, answer);
      if (answer !== question.wrongAnswer) this.record(asked.line, answer, feedback, "advice");
      const isCatchAll = wrong && answers.length > 1 && feedback.text === plainOf(wrong.text);
      if (isCatchAll || feedback.text.includes(NO_REASON) || /^It is not \S+$/.test(feedback.text))
        unexplained.push(answer);
    }
    if (unexplained.length > 0)
      this.note(
        "advice",
        asked.line,
        `no reply is about these answers: ${unexplained.join("; ")}. A mistake line gives one`,
      );
  }

  private async refuse(at: LessonLine, answer: string): Promise<Feedback> {
    const feedback = await atLine(this.path, at, () => this.player.answer(answer));
    if (!this.player.isAsking) throw new LessonError(this.path, at.line, `the wrong answer ${answer} passes`);
    return feedback;
  }

  private record(line: number, typed: string, feedback: Feedback, list?: "advice"): void {
    this.checkFit(line, feedback, list);
    const entry = `  ${typed}  ${feedback.lead} ${feedback.text}`;
    if (!this.findings.preview.slice(-40).includes(entry)) this.findings.preview.push(entry);
  }
}

/** Throws if the lesson cannot be played to its end. Without `screen`, it finds little else. */
export async function playThrough(
  player: Player,
  driver: SessionDriver,
  screen: ScreenChecks | null,
): Promise<LessonFindings> {
  const play = new PlayThrough(player, driver, screen);
  for (let index = 0; index < player.lesson.length; index++) await play.playPage(index);
  return play.findings;
}
