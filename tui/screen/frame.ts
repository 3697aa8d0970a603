// One whole picture of the screen, as styled lines. Ink shows it, and `:export` draws it.
import type { Scene } from "../model.ts";
import { fittedLine, lineWidth, sanitize, sanitizeText, sliceColumns, widthOf, wrap } from "../views/text/lines.ts";
import { type Line, line, styled } from "../views/view.ts";
import { barOf } from "./bar.ts";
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
  /** One more Esc switches to single keys. */
  readonly wasEscaped?: boolean;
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

const ESCAPE_AGAIN = line(styled("label", " Esc"), styled("warning", " again for single keys, or go on typing"));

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
  return {
    size,
    bar: row(barOf(scene, width, ascii)),
    columns,
    narration,
    prompt,
    keys: row(controls.wasEscaped ? ESCAPE_AGAIN : keysOf(mode, width)),
  };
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
