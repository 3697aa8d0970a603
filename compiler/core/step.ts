// How an algorithm explains itself. It is a generator that yields a small event at each decision. Its `Guide`,
// in a file beside it, turns an event into words, a line of pseudocode and tables, but only when someone looks.
import type { TreeFigure } from "./figure.ts";

/**
 * A decision. Put the values, blocks and instructions it concerns in its fields, singly or in arrays:
 * the debugger finds them there and lights them up, as it does a span in `extent` and the numbers in `states`.
 * Lessons name kinds and fields, so a released one keeps its name. The kinds `expose` and `descend` are taken.
 */
export interface Event {
  readonly kind: string;
}

type Control<E, S> =
  { readonly kind: "expose"; readonly state: S } | { readonly kind: "descend"; readonly inner: Steps<E, S, unknown> };

/** An algorithm at work: it yields events `E`, has the working state `S` and returns `R`. */
export type Steps<E, S = undefined, R = void> = Generator<E | Control<E, S>, R, unknown>;

/** `yield expose({ worklist })` shows these very structures, as they change, to the guide of all later events. */
export function expose<S>(state: S): { readonly kind: "expose"; readonly state: S } {
  return { kind: "expose", state };
}

/** `yield* descend(visit(child))` is a recursive call that uses no JavaScript stack and does not slow each step. */
export function* descend<E, S, R>(inner: Steps<E, S, R>): Steps<E, S, R> {
  return (yield { kind: "descend", inner }) as R;
}

export type StateTable =
  | {
      readonly title: string;
      readonly items: readonly string[];
      /** It plays no part just now, so the one-line summary leaves it out. */
      readonly isIdle?: boolean;
    }
  | {
      readonly title: string;
      /** None, where the rows speak for themselves. */
      readonly columns: readonly string[];
      readonly rows: readonly (readonly string[])[];
      /** The row that this step is about. */
      readonly current?: number;
    };

export interface Guide<E extends Event, S = undefined> {
  readonly title: string;
  /** For `:doc`: where the algorithm differs from its paper, and why. */
  readonly departures?: string;
  /** At most 56 columns wide. A line that ends in `@kind` is marked while an event of that kind is current. */
  readonly pseudocode: string;
  /** One sentence on what was decided and why, in the program's own names. Called while the algorithm is paused. */
  readonly words: { readonly [K in E["kind"]]: (event: E & { readonly kind: K }, state: S) => string };
  /** What to call the events worth counting when a pass is summed up: `{ phi: "φs placed" }`. */
  readonly tally?: { readonly [K in E["kind"]]?: string };
  /** The step as equations with its own values filled in, one to a line. `:explain` shows them in place of the words. */
  readonly equations?: (state: S, event: E) => readonly string[];
  readonly state?: (state: S, event: E) => readonly StateTable[];
  /** The trees that the algorithm is building or walking. */
  readonly tree?: (state: S, event: E) => readonly TreeFigure[];
}

/** A guide whose types are forgotten, so that guides of different algorithms fit in one list. */
export interface AnyGuide {
  readonly title: string;
  readonly departures?: string;
  readonly pseudocode: string;
  readonly words: Readonly<Record<string, (event: never, state: never) => string>>;
  readonly tally?: Readonly<Record<string, string | undefined>>;
  readonly equations?: (state: never, event: never) => readonly string[];
  readonly state?: (state: never, event: never) => readonly StateTable[];
  readonly tree?: (state: never, event: never) => readonly TreeFigure[];
}

/** An event with all that is needed to explain it. `state` is live, so it holds only until the next step. */
export interface Step {
  readonly guide: AnyGuide;
  readonly event: Event;
  readonly state: unknown;
}

export type Walk<R = void> = Generator<Step, R, unknown>;

/** What `drain` answers to a step. From then on the algorithm's events are not worth passing up. */
const UNSEEN = Symbol("unseen");

/** Runs an algorithm, pairing each of its events with its guide. */
export function* guided<E extends Event, S, R>(guide: Guide<E, S>, steps: Steps<NoInfer<E>, NoInfer<S>, R>): Walk<R> {
  const callers: Steps<E, S, unknown>[] = [];
  let running: Steps<E, S, unknown> = steps;
  let state: unknown;
  let returned: unknown;
  let watched = true;
  for (;;) {
    const next: IteratorResult<E | Control<E, S>, unknown> = running.next(returned);
    returned = undefined;
    if (next.done) {
      const caller = callers.pop();
      if (!caller) return next.value as R;
      running = caller;
      returned = next.value;
    } else if (!isControl(next.value)) {
      if (watched) watched = (yield { guide, event: next.value, state }) !== UNSEEN;
    } else if (next.value.kind === "expose") {
      state = next.value.state;
    } else {
      callers.push(running);
      running = next.value.inner;
    }
  }
}

function isControl<E extends Event, S>(yielded: E | Control<E, S>): yielded is Control<E, S> {
  return yielded.kind === "expose" || yielded.kind === "descend";
}

/** Runs an algorithm or a walk to its end with nobody looking. */
export function drain<R>(steps: Generator<unknown, R, unknown>): R {
  let returned: unknown;
  for (;;) {
    const next = steps.next(returned);
    if (next.done) return next.value;
    const yielded = next.value as Control<Event, unknown>;
    returned = yielded.kind === "descend" ? drain(guided(SILENT, yielded.inner)) : UNSEEN;
  }
}

const SILENT: Guide<Event, unknown> = { title: "", pseudocode: "", words: {} };
