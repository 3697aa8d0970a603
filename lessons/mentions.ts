// The names and the code that a page speaks of, and whether some text has them.
import type { LessonLine, Paragraph } from "./lesson.ts";
import { phrasesOf } from "./prose.ts";

/** `body.1` and `x.2` are names even outside backticks. */
const NUMBERED_NAME = /\b[A-Za-z_]\w*\.\d+\b/g;

export function mentionsIn(paragraph: Paragraph): LessonLine[] {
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
export function occursIn(evidence: string, mention: string): boolean {
  const parts = mention.match(/\w+(?:\.\w+)*|\S/g) ?? [];
  const pattern = parts.map((part) => {
    const escaped = part.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
    return part === "…" ? ".*" : /^\w/.test(part) ? `(?<!\\w)${escaped}(?!\\w|\\.\\d)` : escaped;
  });
  return new RegExp(pattern.join("\\s*")).test(evidence);
}

export function mentionsInLines(lines: readonly (LessonLine | undefined)[]): LessonLine[] {
  return lines.flatMap((each) =>
    each ? mentionsIn({ kind: "text", line: each.line, phrases: phrasesOf(each.text) }) : [],
  );
}
