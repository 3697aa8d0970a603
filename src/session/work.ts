import { inSlices } from "../../runtime/slices.ts";
import { InterruptedError } from "../../runtime/toolchain/errors.ts";

/** How often work that walks a pass yields, so that the clock is not read at every step. */
export const STEPS_BETWEEN_PAUSES = 256;

/** What long work needs so that it neither hangs the screen nor ignores Ctrl-C. */
export interface Work {
  readonly signal?: AbortSignal;
  readonly report?: (progress: string) => void;
}

/** Drives a generator that yields words on its progress. Throws `InterruptedError` if the work is called off. */
export async function patiently<Result>(steps: Iterator<string, Result>, { signal, report }: Work): Promise<Result> {
  function* boxed(): Generator<string, { result: Result }> {
    return { result: yield* { [Symbol.iterator]: () => steps } };
  }
  const done = await inSlices(boxed(), { signal, onProgress: report });
  if (!done) throw new InterruptedError();
  return done.result;
}
