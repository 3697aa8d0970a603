/** A tool is absent or does not work. The message says what to install. */
export class MissingToolError extends Error {
  override readonly name = "MissingToolError";
}

/** The inputs do not compile, assemble or link. The message is fit to show. */
export class LinkError extends Error {
  override readonly name = "LinkError";
}

/** An output file cannot be written. The message names it and the cause. */
export class WriteError extends Error {
  override readonly name = "WriteError";
}

/** The caller's AbortSignal, or a signal to this process, stopped a tool. */
export class InterruptedError extends Error {
  override readonly name = "InterruptedError";

  constructor() {
    super("interrupted");
  }
}
