// One whole picture of the screen, as styled lines. Ink shows it, and `:export` draws it.
import type { Scene, StageMark } from "../model.ts";
import { fittedLine, lineWidth, sanitize, sanitizeText, sliceColumns, widthOf, wrap } from "../views/text/lines.ts";
import { type Line, line, type Segment, styled } from "../views/view.ts";
import type { Size } from "./layout.ts";
import { type DrawnPane, Workspace } from "./workspace.ts";

export type Mode = "prompt" | "keys" | "search";

/** The screen's own state, apart from its panes. */
interface Controls {
  readonly mode: Mode;
  /** The typed text on each side of the cursor. */
  readonly before: string;
  readonly after: string;
  /** Replaces the scene's narration. */
  readonly message: readonly Line[] | null;
  readonly ascii: boolean;
}

export interface Prompt {
  readonly label: Line;
  /** As much of the typed text as fits. */
  readonly value: string;
  readonly placeholder: string;
  readonly cursorColumn: number | null;
}

export interface Frame {
  readonly size: Size;
  readonly bar: Line;
  readonly columns: readonly (readonly DrawnPane[])[];
  readonly narration: readonly Line[];
  readonly prompt: Prompt;
  readonly keys: Line;
}

export const NARRATION_ROWS = 4;
/** The bar, the narration, the prompt and the keys. */
const FIXED_ROWS = NARRATION_ROWS + 3;
const SMALLEST: Size = { width: 40, height: 12 };

const KEY_HINTS: Readonly<Record<Mode, string>> = {
  prompt: "Esc single keys|Tab complete|PgUp/PgDn scroll|:help|:quit",
  keys: "s step|b back|n next|p prev|f finish|c continue|Tab pane|↑↓←→ point|w why|z zoom|P pin|/ find",
  search: "Enter find|Esc cancel",
};

export function composeFrame(scene: Scene, workspace: Workspace, controls: Controls, size: Size): Frame {
  const { width, height } = size;
  const { ascii, mode } = controls;
  const row = (content: Line): Line => fittedLine(sanitize(content, ascii), width, ascii);
  const prompt = promptOf(scene, controls, width);
  if (width < SMALLEST.width || height < SMALLEST.height) {
    const notice = row(line(styled("warning", "The window is too small; 80x24 is good.")));
    const narration = Array(Math.max(height - 3, 0)).fill(row(line()));
    return { size, bar: notice, columns: [], narration, prompt, keys: row(line()) };
  }
  const text = wrapMessage(controls.message ?? scene.narration, width, ascii);
  const glance = scene.stateSummary && line(" ", ...scene.stateSummary.segments);
  const narration = Array.from({ length: NARRATION_ROWS }, (_, k) =>
    row(text[k] ?? (k === NARRATION_ROWS - 1 ? glance : null) ?? line()),
  );
  const columns = workspace.draw(scene, { width, height: height - FIXED_ROWS }, mode !== "prompt");
  return { size, bar: row(barOf(scene, width, ascii)), columns, narration, prompt, keys: row(keysOf(mode, width)) };
}

export function wrapMessage(message: readonly Line[], width: number, ascii: boolean): Line[] {
  return message
    .flatMap((each) => wrap(sanitize(each, ascii), width - 2))
    .map(({ segments }) => line(" ", ...segments));
}

/** The frame as rows of the screen. */
export function rowsOf({ size, bar, columns, narration, prompt, keys }: Frame): Line[] {
  const stacks = columns.map((column) => column.flatMap((pane) => pane.lines));
  const panes = (stacks[0] ?? []).map((_, index) => ({ segments: stacks.flatMap((stack) => stack[index].segments) }));
  const typed = line(...prompt.label.segments, prompt.value === "" ? styled("dim", prompt.placeholder) : prompt.value);
  return [bar, ...panes, ...narration, fittedLine(typed, size.width, false), keys];
}

/** The screen as it would be, for `:export` in a session that has none. */
export function renderOffscreen(scene: Scene, size: Size, ascii: boolean): Line[] {
  const controls: Controls = { mode: "prompt", before: "", after: "", message: null, ascii };
  return rowsOf(composeFrame(scene, new Workspace(ascii), controls, size));
}

function barOf({ title, stages, progress, warning }: Scene, width: number, ascii: boolean): Line {
  const name = sanitizeText(title, ascii);
  const excess = widthOf(name) - Math.floor(width / 3);
  const left = line(" ", styled("strong", excess > 0 ? `…${sliceColumns(name, excess + 1, Infinity)}` : name), "  ");
  const right = line(...(warning ? [{ ...styled("bad", ` ${warning} `), lit: true }] : []), ` ${progress} `);
  const room = width - lineWidth(sanitize(left, ascii)) - lineWidth(sanitize(right, ascii));
  const middle = fittedLine(sanitize(pipelineOf(stages, room - (ascii ? 4 : 0)), ascii), room, ascii);
  return line(...left.segments, ...middle.segments, ...right.segments);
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

function promptOf(scene: Scene, { mode, before, after, ascii }: Controls, width: number): Prompt {
  const clean = (text: string): string => sanitizeText(text, ascii);
  const label = line(" ", styled("accent", clean({ prompt: scene.prompt, keys: "keys", search: "find" }[mode])), " ");
  const room = Math.max(width - lineWidth(label) - 1, 1);
  if (mode === "keys") {
    const [, overflow] = splitHints(mode, width);
    const placeholder = sliceColumns(clean([...overflow, "? help", "Esc prompt"].join("  ")), 0, room);
    return { label, value: "", placeholder, cursorColumn: null };
  }
  const cursor = widthOf(clean(before));
  const start = Math.max(cursor - room + 1, 0);
  const placeholder = mode === "prompt" ? sliceColumns(clean(scene.placeholder), 0, room) : "";
  const value = sliceColumns(clean(before + after), start, start + room);
  return { label, value, placeholder, cursorColumn: lineWidth(label) + cursor - start };
}

/** Those that fit on the bottom row, and those that go on the prompt's row, which single-key mode has free. */
function splitHints(mode: Mode, width: number): [string[], string[]] {
  const hints = KEY_HINTS[mode].split("|");
  const count = hints.findLastIndex((_, index) => hints.slice(0, index + 1).join("  ").length < width - 2) + 1;
  return [hints.slice(0, count), hints.slice(count)];
}

function keysOf(mode: Mode, width: number): Line {
  const [hints] = splitHints(mode, width);
  return line(
    ...hints.flatMap((hint) => [
      styled("label", ` ${hint.split(" ")[0]}`),
      styled("dim", `${hint.replace(/^\S+/, "")} `),
    ]),
  );
}
