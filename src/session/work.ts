import { InterruptedError } from "../../runtime/errors.ts";
import type { Counts } from "../../runtime/request.ts";
import { type Clock, inSlices, type SliceOptions } from "../../runtime/slices.ts";
import type { Line } from "../../tui/views/view.ts";

/** How often work that walks a pass yields, so that the clock is not read at every step. */
export const STEPS_BETWEEN_PAUSES = 256;

/** Long work, which yields words on its progress wherever it may pause. */
export type Job<Result = void> = Generator<string, Result, unknown>;

/** What long work needs so that it neither hangs the screen nor ignores Ctrl-C. */
export interface Work {
  /** Without one, the work runs to its end with no pause. */
  readonly clock?: Clock;
  readonly signal?: AbortSignal;
  readonly report?: (progress: string) => void;
  /** A step is shown without waiting to count the steps of its pass. */
  readonly countsLater?: boolean;
}

const STOPPED_CLOCK: Clock = { now: () => 0, pause: async () => {} };

/** Drives a generator that yields words on its progress. Throws `InterruptedError` if the work is called off. */
export async function runInterruptibly<Result>(
  steps: Iterator<string, Result>,
  { clock = STOPPED_CLOCK, signal, report }: Work,
): Promise<Result> {
  function* boxed(): Generator<string, { result: Result }> {
    return { result: yield* { [Symbol.iterator]: () => steps } };
  }
  const done = await inSlices(boxed(), clock, { signal, onProgress: report });
  if (!done) throw new InterruptedError();
  return done.result;
}

export interface Invocation extends Work {
  /** The screen as it stands; absent where there is none. */
  readonly screen?: () => readonly Line[];
}

/** Makes a run stop with the work, and tell how far it has come. */
export function sliceOptionsFor({ signal, report }: Work, label = "running"): SliceOptions<Counts> {
  return {
    signal,
    onProgress: ({ instructions }) => report?.(`${label}: ${Math.round(instructions / 1e6)}M instructions`),
  };
}
