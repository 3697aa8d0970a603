// What an algorithm has against a wrong prediction of its next step. docs/writing-lessons.md says how one is written.
import type { AnyGuide, Event, Guide } from "../../compiler/core/step.ts";
import type { CompilerQueries } from "../driver.ts";

export interface Guess {
  /** What was asked: a field of the event, `TABLE ROW COLUMN` for a cell, `next`, or `words` where no field has it. */
  readonly about: string;
  /** What the student said, in the compiler's spelling. For `next`, the STEP of their option. Of a set, one member. */
  readonly given: string;
  /** `given` belongs to the right set, and the student left it out. It is better pointed to than named. */
  readonly isMissing: boolean;
  /** The debugger, which still stands before the step. */
  readonly compiler: CompilerQueries;
}

/** A sentence about the guess that keeps the right answer to itself. Null leaves it to the general ones. */
type Objection<E, S> = (event: E, state: S, guess: Guess) => string | null | Promise<string | null>;

export interface Objections {
  readonly guides: readonly AnyGuide[];
  readonly byKind: Readonly<Record<string, Objection<never, never> | undefined>>;
}

/** Each is called while the algorithm is paused at the step that really comes. */
export function objectionsOf<E extends Event, S>(
  guides: readonly Guide<E, S>[],
  byKind: { readonly [K in E["kind"]]?: Objection<NoInfer<E & { readonly kind: K }>, NoInfer<S>> },
): Objections {
  return { guides, byKind };
}

/** The same for a field of a command's answer: `about` is the field's path, and `data` the whole answer. */
export type CommandObjection = (data: never, guess: Guess, command: string) => string | null | Promise<string | null>;
