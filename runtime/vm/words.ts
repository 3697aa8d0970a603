import { trap } from "./end.ts";

/** A row of 64-bit words that can grow. The inner loop works on their halves, which need no BigInt. */
export class Words {
  wide: BigInt64Array;
  halves: Int32Array;

  /** Growing past `limit` words, or past what the host can give, is the trap `exhausted`. */
  constructor(
    length: number,
    private readonly limit: number,
    private readonly exhausted: string,
  ) {
    this.wide = new BigInt64Array(length);
    this.halves = new Int32Array(this.wide.buffer);
  }

  reserve(length: number): void {
    if (length <= this.wide.length) return;
    if (length > this.limit) trap(this.exhausted);
    // Pages that are never touched cost nothing, so generous growth saves copying.
    const grown = this.allocate(Math.min(this.limit, 4 * length)) ?? this.allocate(length) ?? trap(this.exhausted);
    grown.set(this.wide);
    this.replace(grown);
  }

  replace(words: BigInt64Array): void {
    this.wide = words;
    this.halves = new Int32Array(words.buffer);
  }

  private allocate(length: number): BigInt64Array | null {
    try {
      return new BigInt64Array(length);
    } catch (error) {
      if (error instanceof RangeError) return null;
      throw error;
    }
  }
}
