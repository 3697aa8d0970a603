import { setImmediate as nextTurn } from "node:timers/promises";

const SLICE_MILLISECONDS = 15;

export interface SliceOptions<Progress> {
  readonly signal?: AbortSignal;
  /** Called between slices. */
  readonly onProgress?: (progress: Progress) => void;
}

/** Drives `work`, and returns to the event loop often enough for keys and the screen. Null if it was aborted. */
export async function inSlices<Progress, Result>(
  work: Iterator<Progress, Result>,
  { signal, onProgress }: SliceOptions<Progress>,
): Promise<Result | null> {
  let sliceEnd = performance.now() + SLICE_MILLISECONDS;
  while (!signal?.aborted) {
    const step = work.next();
    if (step.done) return step.value;
    if (performance.now() < sliceEnd) continue;
    onProgress?.(step.value);
    await nextTurn();
    sliceEnd = performance.now() + SLICE_MILLISECONDS;
  }
  return null;
}
