// A conservative mark-and-sweep collector, after Boehm and Weiser, "Garbage Collection in an Uncooperative
// Environment". Any word that points into a block, or just past its end, keeps it. Nothing moves.
// Unlike theirs, it has no size classes: a tag for each word marks where the blocks start.
import { lastAtMost } from "../../compiler/core/sorted.ts";
import { Region } from "./bytecode.ts";

/** One for each word of the heap. They are kept apart from it, so that no wild store can mislead the collector. */
export const Tag = { inside: 0, flat: 1, traced: 2, free: 3 } as const;

/** Half-open, in words. */
export interface FreeRange {
  readonly from: number;
  readonly to: number;
}

/** Frees the unreachable blocks of `heap`, and lists the holes in ascending order. */
export function collect(
  halves: Int32Array,
  tags: Uint8Array,
  heap: FreeRange,
  roots: readonly Int32Array[],
): FreeRange[] {
  const starts = blockStarts(tags, heap);
  const marked = mark(halves, tags, starts, roots);
  const holes: FreeRange[] = [];
  for (let block = 0; block < marked.length; block++) {
    if (marked[block]) continue;
    const from = starts[block];
    while (block + 1 < marked.length && !marked[block + 1]) tags[starts[++block]] = Tag.inside;
    tags[from] = Tag.free;
    holes.push({ from, to: starts[block + 1] });
  }
  return holes;
}

/** With the end of the heap as a last entry. */
function blockStarts(tags: Uint8Array, { from, to }: FreeRange): Int32Array {
  let count = 0;
  for (let word = from; word < to; word++) if (tags[word] !== Tag.inside) count++;
  const starts = new Int32Array(count + 1);
  for (let word = from, block = 0; word < to; word++) if (tags[word] !== Tag.inside) starts[block++] = word;
  starts[count] = to;
  return starts;
}

function mark(halves: Int32Array, tags: Uint8Array, starts: Int32Array, roots: readonly Int32Array[]): Uint8Array {
  const marked = new Uint8Array(starts.length - 1);
  const unscanned: number[] = [];

  function keep(block: number): void {
    if (block < 0 || block >= marked.length || marked[block] || tags[starts[block]] === Tag.free) return;
    marked[block] = 1;
    if (tags[starts[block]] === Tag.traced) unscanned.push(block);
  }

  function scan(words: Int32Array, from: number, to: number): void {
    for (let at = from; at < to; at += 2) {
      if (words[at + 1] !== Region.heap) continue;
      const word = words[at] >>> 3;
      const block = lastAtMost(starts, word, Number);
      keep(block);
      if (starts[block] === word) keep(block - 1);
    }
  }

  for (const root of roots) scan(root, 0, root.length);
  for (let block = unscanned.pop(); block !== undefined; block = unscanned.pop()) {
    scan(halves, 2 * starts[block], 2 * starts[block + 1]);
  }
  return marked;
}
