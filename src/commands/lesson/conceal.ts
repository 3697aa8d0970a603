// Keeps what would give an answer away off the screen, and what is not taught yet, as a page's `hide` lines ask.
import { noSubjects } from "../../../compiler/core/explanation.ts";
import type { LessonLine } from "../../../lessons/lesson.ts";
import { patternIn } from "../../../lessons/questions/predict.ts";
import type { PaneSource, Scene } from "../../../tui/model.ts";
import { sliceLine, widthOf } from "../../../tui/views/text/lines.ts";
import { type Line, lazyLines, line, plainText, styled } from "../../../tui/views/view.ts";

/** The pattern's first group, or else all of its match, becomes one `?`, which tells nothing of its length. */
function masked(whole: Line, pattern: RegExp): Line {
  const text = plainText(whole);
  const matches = [...text.matchAll(new RegExp(pattern, "gd"))];
  const spans = matches.map(({ indices }) => indices?.[1] ?? indices?.[0]).filter((span) => span !== undefined);
  const part = (from: number, to?: number): Line["segments"] =>
    sliceLine(whole, widthOf(text.slice(0, from)), widthOf(text.slice(0, to))).segments;
  const segments = spans.flatMap(([from], k) => [...part(spans[k - 1]?.[1] ?? 0, from), styled("warning", "?")]);
  return spans.length === 0 ? whole : { ...whole, segments: [...segments, ...part(spans[spans.length - 1][1])] };
}

export function concealed(scene: Scene, hidden: readonly LessonLine[]): Scene {
  if (hidden.length === 0) return scene;
  const words = hidden.map(({ text }) => text);
  const patterns = words.filter((word) => word.startsWith("/")).map(patternIn);
  const mask = (each: Line): Line => patterns.reduce(masked, each);
  const maskPane = (pane: PaneSource): PaneSource => ({
    ...pane,
    view(canvas, subjects) {
      const view = pane.view(canvas, subjects);
      return { ...view, lines: lazyLines(view.lines.length, (index) => mask(view.lines.at(index) ?? line())) };
    },
  });
  return {
    ...scene,
    panes: scene.panes.map(maskPane),
    narration: scene.narration.map(mask),
    stateSummary: words.includes("state") ? null : scene.stateSummary && mask(scene.stateSummary),
    subjects: words.includes("light") ? noSubjects() : scene.subjects,
  };
}
