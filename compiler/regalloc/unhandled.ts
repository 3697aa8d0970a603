import type { Interval } from "./interval.ts";
import { byStart } from "./lifetimes.ts";

/** The intervals that a scan has yet to reach, by their start. */
export class Unhandled implements Iterable<Interval> {
  /** Those from splits are few at any time, so they have a short list of their own. Both lists descend. */
  private readonly whole: Interval[];
  private readonly split: Interval[] = [];

  constructor(ascending: readonly Interval[]) {
    this.whole = ascending.toReversed();
  }

  add(interval: Interval): void {
    this.split.splice(this.split.findLastIndex((other) => byStart(other, interval) > 0) + 1, 0, interval);
  }

  take(): Interval | undefined {
    const [whole, split] = [this.whole.at(-1), this.split.at(-1)];
    return (split && (!whole || split.from <= whole.from) ? this.split : this.whole).pop();
  }

  [Symbol.iterator](): Iterator<Interval> {
    return this.whole.concat(this.split).sort(byStart).values();
  }
}
