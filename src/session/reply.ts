import type { PaneSource } from "../../tui/model.ts";
import { type Canvas, type Line, line, type View } from "../../tui/views/view.ts";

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

export interface Result extends Reply {
  /** The command's full name. */
  readonly command: string;
  readonly ok: boolean;
}

export function say(...texts: readonly string[]): Reply {
  return { message: texts.map((text) => line(text)) };
}

export function reportOf(view: (canvas: Canvas) => View): PaneSource {
  return { name: "output", wide: true, view };
}
