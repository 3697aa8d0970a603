// The program's data, and above it the blocks that it allocates. Positions and sizes are in words.
import { Region } from "./bytecode.ts";
import { collect, type FreeRange, Tag } from "./collector.ts";
import { TRAPS, trap } from "./end.ts";
import { Words } from "./words.ts";

/** The low half of an address reaches 4 GiB. */
const MAX_WORDS = 2 ** 29 - 1;
const FIRST_WORDS = 256;
/** Small programs never meet the collector. */
const MIN_BETWEEN_COLLECTIONS = 1 << 21;

interface HeapSnapshot {
  readonly words: BigInt64Array;
  readonly tags: Uint8Array;
  readonly holes: readonly FreeRange[];
  readonly allowance: number;
  readonly pinned: readonly number[];
}

export class Heap {
  readonly words: Words;
  /** The words below this are in use, or in holes; those above are zero. */
  top: number;
  /** Words allocated and scanned so far: the work that a count of instructions does not show. */
  work = 0;
  /** Unused words after each block. */
  padding = 0;
  /** The starts of the blocks that stay whether or not anything points to them. */
  pinned = new Set<number>();
  private tags: Uint8Array;
  /** The lowest comes last. */
  private holes: FreeRange[] = [];
  /** How much more may be allocated before the next collection. */
  private allowance = MIN_BETWEEN_COLLECTIONS;
  private readonly dataWords: number;
  private readonly limit: number;

  constructor(
    data: readonly bigint[],
    limitBytes: number,
    private readonly roots: () => Int32Array[],
  ) {
    this.top = this.dataWords = data.length;
    this.limit = Math.min(MAX_WORDS, data.length + Math.floor(limitBytes / 8));
    this.words = new Words(data.length + FIRST_WORDS, this.limit, TRAPS.memory);
    this.words.wide.set(data);
    this.tags = new Uint8Array(this.words.wide.length);
  }

  /** A zeroed block. The collector looks for pointers only in those that are `traced`. */
  allocate(wanted: number, traced: boolean): number {
    if (wanted < 0 || wanted > this.limit) trap(TRAPS.memory);
    const size = Math.max(1, wanted) + this.padding;
    let start = this.allowance > 0 ? this.take(size) : null;
    if (start === null) {
      this.collect();
      start = this.take(size) ?? trap(TRAPS.memory);
    }
    this.tags[start] = traced ? Tag.traced : Tag.flat;
    this.allowance -= size;
    this.work += size;
    return start;
  }

  snapshot(): HeapSnapshot {
    const { top, allowance, holes, pinned } = this;
    const [words, tags] = [this.words.wide.slice(0, top), this.tags.slice(0, top)];
    return { words, tags, holes: [...holes], allowance, pinned: [...pinned] };
  }

  restore({ words, tags, holes, allowance, pinned }: HeapSnapshot): void {
    this.words.wide.fill(0n, words.length, this.top).set(words);
    this.tags.fill(Tag.inside, tags.length, this.top).set(tags);
    this.top = words.length;
    this.holes = [...holes];
    this.allowance = allowance;
    this.pinned = new Set(pinned);
  }

  private take(size: number): number | null {
    return this.takeFromHole(size) ?? this.takeFromTop(size);
  }

  /** Next fit: a hole that is too small is passed over until the next collection. */
  private takeFromHole(size: number): number | null {
    for (let hole = this.holes.pop(); hole; hole = this.holes.pop()) {
      const end = hole.from + size;
      if (end > hole.to) continue;
      if (end < hole.to) {
        this.tags[end] = Tag.free;
        this.holes.push({ from: end, to: hole.to });
      }
      this.words.halves.fill(0, 2 * hole.from, 2 * end);
      return hole.from;
    }
    return null;
  }

  private takeFromTop(size: number): number | null {
    const start = this.top;
    if (start + size > this.limit) return null;
    this.words.reserve(start + size);
    if (this.tags.length < this.words.wide.length) {
      const tags = new Uint8Array(this.words.wide.length);
      tags.set(this.tags);
      this.tags = tags;
    }
    this.top += size;
    return start;
  }

  private collect(): void {
    const { halves } = this.words;
    const pins = new Int32Array([...this.pinned].flatMap((start) => [8 * start, Region.heap]));
    const roots = [halves.subarray(0, 2 * this.dataWords), pins, ...this.roots()];
    this.holes = collect(halves, this.tags, { from: this.dataWords, to: this.top }, roots);
    const live = this.holes.reduce((words, hole) => words - (hole.to - hole.from), this.top);
    const rootWords = roots.reduce((words, root) => words + root.length / 2, 0);
    this.allowance = Math.max(MIN_BETWEEN_COLLECTIONS, live + rootWords, this.top / 4);
    this.work += this.top;
    const last = this.holes.at(-1);
    if (last?.to === this.top) {
      // Given back, it can be part of a block that is larger than any hole.
      this.holes.pop();
      halves.fill(0, 2 * last.from, 2 * last.to);
      this.tags[last.from] = Tag.inside;
      this.top = last.from;
    }
    this.holes.reverse();
  }
}
