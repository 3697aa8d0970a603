import type { Interval } from "../intervals/interval.ts";
import { byStart } from "../intervals/interval.ts";
import { NEVER } from "../intervals/ranges.ts";

/** The intervals that a scan has yet to reach, by their start. */
export class Unhandled implements Iterable<Interval> {
  /** Those from splits are few at any time, so they have a short list of their own. Both lists descend. */
  private readonly whole: Interval[];
  private readonly split: Interval[] = [];

  constructor(ascending: readonly Interval[]) {
    this.whole = ascending.toReversed();
  }

  add(interval: Interval): void {
    this.split.splice(this.split.findLastIndex((other) => other.from > interval.from) + 1, 0, interval);
  }

  take(): Interval | undefined {
    const whole = this.whole.at(-1);
    const split = this.split.at(-1);
    return (split && (!whole || split.from <= whole.from) ? this.split : this.whole).pop();
  }

  /** Of the intervals that start next, the most urgent is taken first. */
  prioritize(position: number, urgency: (interval: Interval) => number): void {
    const starting: { interval: Interval; urgency: number }[] = [];
    for (const list of [this.whole, this.split]) {
      const first = list.findLastIndex((interval) => interval.from !== position) + 1;
      for (const interval of list.splice(first)) starting.push({ interval, urgency: urgency(interval) });
    }
    for (const { interval } of starting.sort((a, b) => a.urgency - b.urgency)) this.split.push(interval);
  }

  /** Where the next interval starts, or NEVER. */
  get nextStart(): number {
    return Math.min(this.whole.at(-1)?.from ?? NEVER, this.split.at(-1)?.from ?? NEVER);
  }

  [Symbol.iterator](): Iterator<Interval> {
    return this.whole.concat(this.split).sort(byStart).values();
  }
}
