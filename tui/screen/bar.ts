// The top row: the program, its passes and the step.
import type { Scene, StageMark } from "../model.ts";
import { fittedLine, lineWidth, sanitize, sanitizeText, sliceColumns, widthOf } from "../views/text/lines.ts";
import { type Line, line, type Segment, styled } from "../views/view.ts";

export const BAR_ROWS = 1;

export function barOf(scene: Scene, width: number, ascii: boolean): Line {
  return { segments: partsOf(scene, width, ascii).flatMap(({ segments }) => segments) };
}

/** The pass whose name stands at a column of the bar. */
export function stageAt(scene: Scene, width: number, ascii: boolean, column: number): string | undefined {
  const [left, middle] = partsOf(scene, width, ascii);
  let start = lineWidth(sanitize(left, ascii));
  for (const { text } of middle.segments) {
    const isUnder = column >= start && column < start + widthOf(text.trimEnd());
    if (isUnder) return scene.stages.find(({ name }) => name === /[A-Za-z][\w#-]*/.exec(text)?.[0])?.name;
    start += widthOf(text);
  }
  return undefined;
}

function partsOf({ title, stages, progress, warning }: Scene, width: number, ascii: boolean): Line[] {
  const name = sanitizeText(title, ascii);
  const excess = widthOf(name) - Math.floor(width / 3);
  const left = line(" ", styled("strong", excess > 0 ? `…${sliceColumns(name, excess + 1, Infinity)}` : name), "  ");
  const right = line(...(warning ? [{ ...styled("bad", ` ${warning} `), lit: true }] : []), ` ${progress} `);
  const room = width - lineWidth(sanitize(left, ascii)) - lineWidth(sanitize(right, ascii));
  const middle = fittedLine(sanitize(pipelineOf(stages, room - (ascii ? 4 : 0)), ascii), room, ascii);
  return [left, middle, right];
}

/** The passes around the current one, as many as fit. */
function pipelineOf(stages: readonly StageMark[], room: number): Line {
  const labels = stages.map(({ name, state, hasBreakpoint }): Segment => {
    const text = `${hasBreakpoint ? "●" : ""}${name}`;
    if (state === "current") return styled("accent", `[${text}] `);
    if (state === "unchanged") return styled("dim", `(${text}) `);
    return state === "changed" ? styled("good", `${text} `) : { text: `${text} ` };
  });
  const current = stages.findIndex(({ state }) => state === "current");
  if (current < 0) return line();
  let [from, to] = [current, current + 1];
  const fits = (start: number, end: number): boolean => lineWidth({ segments: labels.slice(start, end) }) + 3 <= room;
  for (let grew = true; grew; ) {
    const count = to - from;
    if (to < labels.length && fits(from, to + 1)) to++;
    if (from > 0 && fits(from - 1, to)) from--;
    grew = to - from > count;
  }
  const [before, after] = [from > 0 ? "… " : "", to < labels.length ? "…" : ""];
  return line(styled("dim", before), ...labels.slice(from, to), styled("dim", after));
}
