/** A set of small integers below a fixed size. Sets that are combined must have the same size. */
export class BitSet implements Iterable<number> {
  private readonly words: Uint32Array;

  constructor(readonly size: number) {
    this.words = new Uint32Array((size + 31) >>> 5);
  }

  static full(size: number): BitSet {
    return new BitSet(size).fill();
  }

  has(member: number): boolean {
    return (this.words[member >>> 5] & (1 << member)) !== 0;
  }

  add(member: number): void {
    this.words[member >>> 5] |= 1 << member;
  }

  delete(member: number): void {
    this.words[member >>> 5] &= ~(1 << member);
  }

  clear(): this {
    this.words.fill(0);
    return this;
  }

  fill(): this {
    this.words.fill(0xffffffff);
    if (this.size % 32 !== 0) this.words[this.words.length - 1] = (1 << this.size) - 1;
    return this;
  }

  assign(other: BitSet): this {
    this.words.set(other.words);
    return this;
  }

  clone(): BitSet {
    return new BitSet(this.size).assign(this);
  }

  union({ words }: BitSet): this {
    for (let at = 0; at < words.length; at++) this.words[at] |= words[at];
    return this;
  }

  /** `union`, which tells whether the set grew. */
  absorb({ words }: BitSet): boolean {
    let added = 0;
    for (let at = 0; at < words.length; at++) {
      added |= words[at] & ~this.words[at];
      this.words[at] |= words[at];
    }
    return added !== 0;
  }

  isSubsetOf({ words }: BitSet): boolean {
    for (let at = 0; at < words.length; at++) if ((this.words[at] & ~words[at]) !== 0) return false;
    return true;
  }

  /** Equal for equal sets. */
  key(): string {
    return this.words.join();
  }

  overlaps({ words }: BitSet): boolean {
    return words.some((word, at) => (word & this.words[at]) !== 0);
  }

  intersect({ words }: BitSet): this {
    for (let at = 0; at < words.length; at++) this.words[at] &= words[at];
    return this;
  }

  subtract({ words }: BitSet): this {
    for (let at = 0; at < words.length; at++) this.words[at] &= ~words[at];
    return this;
  }

  equals({ words }: BitSet): boolean {
    for (let at = 0; at < words.length; at++) if (this.words[at] !== words[at]) return false;
    return true;
  }

  isEmpty(): boolean {
    return this.words.every((word) => word === 0);
  }

  count(): number {
    let count = 0;
    for (let at = 0; at < this.words.length; at++) count += onesIn(this.words[at]);
    return count;
  }

  /** In ascending order, up to `most` of them. */
  members(most: number = this.size): number[] {
    const members: number[] = [];
    for (let at = 0; at < this.words.length && members.length < most; at++) {
      for (let rest = this.words[at] | 0; rest !== 0 && members.length < most; rest &= rest - 1) {
        members.push(at * 32 + 31 - Math.clz32(rest & -rest));
      }
    }
    return members;
  }

  [Symbol.iterator](): Iterator<number> {
    return this.members()[Symbol.iterator]();
  }
}

/** Adds the bits in pairs, then in fours, and then all four bytes at once. */
function onesIn(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
