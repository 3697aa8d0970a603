// Steps for a recursive algorithm that is too hot to be a generator. It notes its decisions in a log, if anyone is
// looking at the function that it is in, and the pass then yields them.
import type { PassContext } from "./pass.ts";
import type { Span } from "./source.ts";

/** Write `log?.push(…)`, so that nothing is made when nobody looks. */
export type Log<Entry> = Entry[] | null;

export class Recorder<Entry> {
  /** The one that was last given out. */
  log: Log<Entry> = null;
  private readonly logs: { readonly owner: string | null; readonly entries: readonly Entry[] }[] = [];

  constructor(private readonly context: PassContext) {}

  /** The log for a function, or for what stands outside all functions. */
  logFor(fn?: { readonly name: string; readonly span: Span }): Log<Entry> {
    const owner = fn?.name ?? null;
    if (fn) this.context.functionsMet.push(fn);
    this.context.current = owner;
    this.log = this.context.watches(owner) ? [] : null;
    if (this.log) this.logs.push({ owner, entries: this.log });
    return this.log;
  }

  *entries(): Generator<Entry> {
    for (const { owner, entries } of this.logs) {
      this.context.current = owner;
      yield* entries;
    }
  }
}
