// All that the screen needs of a session. `src` hands it in.
import type { Subjects } from "../compiler/core/explanation.ts";
import type { Canvas, Line, View } from "./views/view.ts";

export interface PaneSource {
  readonly name: string;
  /** It reads badly in half of an 80-column screen. */
  readonly wide?: boolean;
  view(canvas: Canvas, subjects: Subjects): View;
}

export interface StageMark {
  readonly name: string;
  readonly state: "changed" | "unchanged" | "current" | "ahead";
  readonly hasBreakpoint: boolean;
}

/** What there is to show right now. */
export interface Scene {
  /** "gcd.xi › gcd" */
  readonly title: string;
  readonly stages: readonly StageMark[];
  /** "step 7/31" */
  readonly progress: string;
  /** Always in view: for example, that a deliberate bug is switched on. */
  readonly warning: string | null;
  /** The panes that suit this point, most important first. */
  readonly panes: readonly PaneSource[];
  /** A pane that has a place of its own, such as a lesson. */
  readonly lessonPane: PaneSource | null;
  /** Panes that the user asks for stay until this changes. */
  readonly layoutKey: string;
  readonly subjects: Subjects;
  readonly narration: readonly Line[];
  /** The algorithm's short lists, on one line. */
  readonly stateSummary: Line | null;
  readonly prompt: string;
  readonly placeholder: string;
  /** An answer is due, or the rest of a definition. */
  readonly awaitsText: boolean;
}

/** The result of a line that the user entered. */
export interface Response {
  readonly ok: boolean;
  /** For the lines under the panes. */
  readonly message: readonly Line[];
  /** To bring into view. */
  readonly pane: PaneSource | null;
  /** The pane is the answer to this one command, and goes with the next. */
  readonly transient: boolean;
  readonly quit: boolean;
}

interface Task {
  readonly signal: AbortSignal;
  readonly report: (progress: string) => void;
  readonly canvas: Canvas;
  /** The screen as it stands, for `:export`. */
  readonly screen: () => readonly Line[];
}

export interface Completion {
  /** Where in the line the word that is being completed starts. */
  readonly start: number;
  readonly candidates: readonly string[];
}

export interface Model {
  scene(): Scene;
  usesMouse(): boolean;
  enter(text: string, task: Task): Promise<Response>;
  /** Uses the time until the next line, when `signal` is aborted. Resolves to whether the scene has changed. */
  idle(signal: AbortSignal): Promise<boolean>;
  complete(textBeforeCursor: string): Completion;
  /** Drops a definition that is half typed. Returns whether there was one. */
  cancelInput(): boolean;
  /** Calls back with a line to enter on an outside event, such as a saved file. Returns a function that stops this. */
  watch(enter: (text: string) => void): () => void;
  readonly history: { readonly entries: readonly string[]; add(entry: string): void };
}
