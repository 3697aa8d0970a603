export interface Clock {
  /** Milliseconds since 1970, with a fraction. */
  now(): number;
  /** Lets keys and the screen have their turn. */
  pause(): Promise<void>;
}

const SLICE_MILLISECONDS = 15;

export interface SliceOptions<Progress> {
  readonly signal?: AbortSignal;
  /** Called between slices. */
  readonly onProgress?: (progress: Progress) => void;
}

/** Drives `work`, and returns to the event loop often enough for keys and the screen. Null if it was aborted. */
export async function inSlices<Progress, Result>(
  work: Iterator<Progress, Result>,
  clock: Clock,
  { signal, onProgress }: SliceOptions<Progress>,
): Promise<Result | null> {
  let sliceEnd = clock.now() + SLICE_MILLISECONDS;
  while (!signal?.aborted) {
    const step = work.next();
    if (step.done) return step.value;
    if (clock.now() < sliceEnd) continue;
    onProgress?.(step.value);
    await clock.pause();
    sliceEnd = clock.now() + SLICE_MILLISECONDS;
  }
  return null;
}
