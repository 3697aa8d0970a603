type Weighted<T> = readonly (readonly [weight: number, make: () => T])[];

/** Mulberry32: the same numbers for the same seed and stream, on every machine. Homework depends on them never changing. */
export class Random {
  private state: number;

  constructor(seed: number, stream = 0) {
    this.state = Math.imul(seed ^ 0x9e3779b9, 0x85ebca6b) ^ Math.imul(stream, 0xc2b2ae35);
  }

  fraction(): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  below(limit: number): number {
    return Math.floor(this.fraction() * limit);
  }

  /** Both ends are included. */
  between(low: number, high: number): number {
    return low + this.below(high - low + 1);
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  /** Makes one of the alternatives. One of weight 0 is never made. */
  oneOf<T>(alternatives: Weighted<T>): T {
    let left = this.fraction() * alternatives.reduce((sum, [weight]) => sum + weight, 0);
    for (const [weight, make] of alternatives) {
      left -= weight;
      if (left < 0) return make();
    }
    throw new Error("no alternative has any weight");
  }

  several<T>(fewest: number, most: number, make: (index: number) => T): T[] {
    return Array.from({ length: this.between(fewest, most) }, (_, index) => make(index));
  }

  /** `count` different items, in any order. */
  some<T>(items: readonly T[], count: number): T[] {
    const left = [...items];
    return Array.from({ length: count }, () => left.splice(this.below(left.length), 1)[0]);
  }

  shuffled<T>(items: readonly T[]): T[] {
    return this.some(items, items.length);
  }
}
