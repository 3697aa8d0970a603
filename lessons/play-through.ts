// Plays a whole lesson as a student would, to find its author's mistakes before a student does.
import { UserError } from "../compiler/core/errors.ts";
import { testClaim } from "./actions.ts";
import type { SessionDriver } from "./driver.ts";
import { atLine, LessonError, type LessonLine, type Paragraph } from "./lesson.ts";
import type { Feedback, Player } from "./player.ts";
import { phrasesOf, plainOf } from "./prose.ts";

/** The checks that need the screen. */
export interface ScreenChecks {
  /** Each of these gives the problem, or null. */
  page(): string | null;
  feedback(feedback: Feedback): string | null;
  command(text: string): string | null;
  /** All the text that the page may be speaking of: the source, the code, the panes, and the compiler's own terms. */
  evidence(): Promise<string>;
}

/** `body.1` and `x.2` are names even outside backticks. */
const NUMBERED_NAME = /\b[A-Za-z_]\w*\.\d+\b/g;

function mentionsIn(paragraph: Paragraph): LessonLine[] {
  const { line } = paragraph;
  if (paragraph.kind === "code")
    return paragraph.language === "text"
      ? []
      : paragraph.lines.map((text, index) => ({ text, line: line + 1 + index }));
  const phrases = paragraph.kind === "text" ? paragraph.phrases : paragraph.items.flatMap((item) => item.phrases);
  const texts = phrases.flatMap(({ text, emphasis }) =>
    emphasis === "code" ? text : (text.match(NUMBERED_NAME) ?? []),
  );
  return texts.map((text) => ({ text, line }));
}

/** Spaces do not count, and `…` stands for anything on one line. */
function occursIn(evidence: string, mention: string): boolean {
  const parts = mention.match(/\w+(?:\.\w+)*|\S/g) ?? [];
  const pattern = parts.map((part) => {
    const escaped = part.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
    return part === "…" ? ".*" : /^\w/.test(part) ? `(?<!\\w)${escaped}(?!\\w|\\.\\d)` : escaped;
  });
  return new RegExp(pattern.join("\\s*")).test(evidence);
}

/** Throws if the lesson cannot be played to its end. With `screenChecks`, it also gives all that is untrue or does not fit. */
export async function playThrough(
  player: Player,
  driver: SessionDriver,
  screenChecks: ScreenChecks | null,
): Promise<LessonError[]> {
  const { path, length } = player.lesson;
  const problems: LessonError[] = [];
  function note(line: number, problem: string | null | undefined): void {
    if (problem) problems.push(new LessonError(path, line, problem));
  }

  async function checkClaims(): Promise<void> {
    for (const action of player.page.actions.filter(({ verb }) => verb === "expect")) {
      const { holds, found, wanted } = await atLine(path, action, () => testClaim(driver, action.text));
      if (!holds) note(action.line, `the page expects ${wanted}, but the compiler finds ${found}`);
    }
  }

  async function checkQuestion(): Promise<void> {
    const { question, page } = player;
    if (!question || !page.exercise) return;
    const { question: asked, expect, solution } = page.exercise;
    if (expect && (await question.whyWrong(expect.text)) !== null)
      note(expect.line, `the page expects ${expect.text}, but the compiler finds ${question.solution}`);
    const replies = player.hints.map(() => player.hint());
    replies.push(await atLine(path, asked, () => player.answer(question.wrongAnswer)));
    if (!player.isAsking) throw new LessonError(path, asked.line, `the wrong answer ${question.wrongAnswer} passes`);
    await atLine(path, solution ?? asked, async () => {
      const feedback = await player.answer(question.solution);
      if (feedback.verdict !== "right") throw new UserError(`the solution is refused: ${feedback.text}`);
      replies.push(feedback);
    });
    for (const feedback of replies) note(asked.line, screenChecks?.feedback(feedback));
  }

  for (let index = 0; index < length; index++) {
    await player.turnTo(index);
    const { line, prose, caption, exercise } = player.page;
    note(line, screenChecks?.page());
    if (caption) note(caption.line, screenChecks?.feedback({ verdict: "hint", lead: "", text: plainOf(caption.text) }));
    await checkClaims();
    const before = await screenChecks?.evidence();
    await checkQuestion();
    if (!screenChecks) continue;
    const evidence = exercise ? `${before}\n${await screenChecks.evidence()}` : `${before}`;
    const remarks = [caption, exercise?.ask, exercise?.wrong, exercise?.why, ...(exercise?.hints ?? [])].flatMap(
      (each): Paragraph[] => (each ? [{ kind: "text", line: each.line, phrases: phrasesOf(each.text) }] : []),
    );
    for (const mention of [...prose, ...remarks].flatMap(mentionsIn)) {
      if (/^:[a-z]/.test(mention.text)) note(mention.line, screenChecks.command(mention.text));
      else if (!occursIn(evidence, mention.text))
        note(mention.line, `"${mention.text.trim()}" is neither in the program nor in its code on this page`);
    }
  }
  return problems;
}
