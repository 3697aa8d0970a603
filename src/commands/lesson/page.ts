// What a lesson shows of itself.
import type { Feedback, Player } from "../../../lessons/player.ts";
import { phrasesOf } from "../../../lessons/prose.ts";
import type { PageText } from "../../../tui/views/help/lesson.ts";
import { type Line, line, styled } from "../../../tui/views/view.ts";

export function pageTextOf({ page, index, lesson, question, outcome }: Player): PageText {
  const place = Number.isFinite(lesson.length) ? `${index + 1}/${lesson.length}` : `${index + 1}.`;
  const ask = page.exercise?.ask;
  const prompt = ask ? phrasesOf(ask.text) : [{ text: question?.prompt ?? "" }];
  return {
    title: `${place} ${page.title}`,
    prose: page.prose,
    question: question && { prompt, choices: question.choices ?? [], outcome },
  };
}

const VERDICTS = {
  right: ["good", "✓ "],
  wrong: ["bad", "✗ "],
  hint: ["warning", ""],
  skipped: ["strong", ""],
} as const;

export function feedbackLine({ verdict, lead, text }: Feedback): Line {
  const [style, sign] = VERDICTS[verdict];
  return line(styled(style, sign + lead), ` ${text}`);
}
