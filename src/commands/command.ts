import { UserError } from "../../compiler/core/errors.ts";
import type { PaneSource } from "../../tui/model.ts";
import { type Canvas, type Line, line, type View } from "../../tui/views/view.ts";
import type { Session } from "../session/session.ts";
import type { Work } from "../session/work.ts";

/** What a command has to say. Plain mode prints it, `--json` wraps it, and the screen finds a place for each part. */
export interface Reply {
  /** Where the user now is. The screen has its bar for that. */
  readonly heading?: string;
  /** A few lines at most. */
  readonly message?: readonly Line[];
  /** The name of a pane that follows the session. */
  readonly pane?: string;
  /** A longer answer that belongs to this command alone. */
  readonly report?: PaneSource;
  /** Stands for those where there is no screen, which would have shown it unasked. */
  readonly printed?: PaneSource;
  /** By default, that of the pane or the report. */
  readonly data?: unknown;
  /** The command worked, but what it found calls for this exit status. */
  readonly status?: number;
  readonly quit?: true;
}

export interface Invocation extends Work {
  /** The screen as it stands; absent where there is none. */
  readonly screen?: () => readonly Line[];
}

export interface Command {
  readonly name: string;
  readonly group: "Load" | "Move" | "Move back" | "Stop" | "Look" | "Ask" | "Run" | "Learn" | "Share";
  /** Its arguments, as `:help` shows them. A command without this takes none. */
  readonly usage?: string;
  readonly summary: string;
  /** More for `:help COMMAND`. */
  readonly details?: string;
  /** An empty line does it again. */
  readonly repeats?: true;
  /** What may come next, after these words. `partial` is the word so far. */
  complete?(session: Session, words: readonly string[], partial: string): readonly string[];
  run(session: Session, argument: string, work: Invocation): Reply | Promise<Reply>;
}

export function say(...texts: readonly string[]): Reply {
  return { message: texts.map((text) => line(text)) };
}

export function reportOf(view: (canvas: Canvas) => View): PaneSource {
  return { name: "output", wide: true, view };
}

/** The N of `:step N`. */
export function countIn(argument: string): number {
  if (argument === "") return 1;
  if (!/^[1-9]\d{0,14}$/.test(argument)) throw new UserError(`expected a number from 1 up, not "${argument}"`);
  return Number(argument);
}

/** Splits at spaces, as a shell does: quotes keep a word together. */
export function wordsIn(argument: string): string[] {
  const words = argument.match(/"(?:[^"\\]|\\.)*"(?=\s|$)|'[^']*'(?=\s|$)|\S+/g) ?? [];
  return words.map(unquoted);
}

/** For an argument that is one path or text, with or without quotes around it. */
export function unquoted(text: string): string {
  if (/^'[^']*'$/.test(text)) return text.slice(1, -1);
  return /^"(?:[^"\\]|\\.)*"$/.test(text) ? text.slice(1, -1).replace(/\\(["\\])/g, "$1") : text;
}
