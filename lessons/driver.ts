// All that a lesson needs of the debugger. `src` hands it in.
import type { Source } from "../compiler/core/source.ts";
import type { Step } from "../compiler/core/step.ts";
import type { Unit } from "../compiler/pipeline/unit.ts";

/** What questions are computed from. None of it moves the debugger. */
export interface CompilerQueries {
  /** The function in focus, and the code that the panes show. */
  readonly fn: string;
  readonly unit: Unit;
  /** The pass under way, or about to start. */
  readonly pass: string;
  /** Those that make or change code, in their order. */
  readonly passes: readonly string[];
  /** `:explain` is under way, so the steps ahead are not those of `pass`. */
  readonly isInAnalysis: boolean;
  setting(key: string): string;
  after(pass: string): Promise<Unit>;
  stepsOf(pass: string): Promise<Iterable<Step>>;
  /** What `:step` would come to, up to the end of the pass or analysis. */
  stepsAhead(): Promise<Iterable<Step>>;
  /** The JSON `data` of a command, or of Xi at the prompt. With `source`, it runs on the source's first code. */
  dataOf(command: string, on?: "source"): Promise<unknown>;
}

/** What a student's pass may leave in no program. */
export interface ForbiddenLine {
  readonly what: string;
  readonly pattern: RegExp;
}

export interface SessionDriver extends CompilerQueries {
  /** No program, no breakpoints, and the settings of -O0. */
  reset(): void;
  open(source: Source): Promise<void>;
  /** Throws if the command fails. With `show`, its answer is kept for the `output` pane. */
  run(command: string, show?: boolean): Promise<void>;
  clearOutput(): void;
  /** Remembers where the debugger stands, and under what settings. */
  mark(): void;
  readonly hasMoved: boolean;
  /** The function that the student has typed or loaded since the mark, if any. */
  readonly offered: string | null;
  /**
   * Loads the student's program under the marked settings: a file, a definition or, for "", what is offered. Gives the
   * student's own functions. The focus is on the first, which is the likeliest to be meant.
   */
  submit(text: string): Promise<readonly string[]>;
  /**
   * Runs the plug-in in this file on the marked program, under the marked settings, and gives the name of its pass.
   * Only a student may name one. If the pass fails, `fault` says how.
   */
  plugIn(file: string): Promise<{ readonly pass: string; readonly fault: string | null }>;
  /** Runs a pass on generated programs. If it goes wrong, this loads the smallest that shows it, and says what is wrong. */
  tryPass(pass: string, forbidden: readonly ForbiddenLine[]): Promise<string | null>;
  /** The file of a plug-in that comes with xi-repl. Throws for any other name. */
  examplePlugin(name: string): string;
}
