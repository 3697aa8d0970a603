// The calls of one run. `record.ts` writes them for an interpreted run, and `c/tracer/tracer.c` for a native one.
//
// A snapshot holds a call's arguments, then its globals, and at its return also its results. Each is a count of words
// and then the value, depth first: an integer is itself; an array is its length and its cells; a record is 0 and its
// fields. So no address is in it, and two runs can be compared word by word.
import type { Probe } from "./plan.ts";

export const TRACE_LIMITS = {
  callsEach: 20_000,
  /** A function's calls are recorded until their snapshots fill this. Those under way may use as much again. */
  wordsEach: 1 << 20,
  calls: 1 << 18,
  words: 1 << 23,
} as const;

/** In place of a length. What was met before, at word n of the snapshot's value k, is `seenAt(k, n)`. */
export const SnapshotTag = { null: -1, wild: -2, seen: -3 } as const;

export function seenAt(value: number, word: number): number {
  return SnapshotTag.seen - (value * TRACE_LIMITS.words + word);
}

/** In a row: the call has no caller, has not returned, or had no room for a snapshot. */
export const NONE = -1;

/** The fields of a row, in the order in which the tracer writes them. */
export const ROW_FIELDS = ["probe", "site", "caller", "printedBefore", "printedAfter", "input", "output"] as const;

/** `site` is a line of the program, or 0; `caller` is a row; `input` and `output` are where snapshots start. */
export type CallRow = Record<(typeof ROW_FIELDS)[number], number>;

export interface CallTrace {
  /** In the order of entry. A row without input says that later calls of that function were left out. */
  readonly rows: readonly CallRow[];
  readonly words: BigInt64Array;
}

export interface TracedCall extends Omit<CallRow, "probe" | "input" | "output"> {
  readonly probe: Probe;
  readonly index: number;
  /** The calls made during this one are those from `index + 1` up to here. */
  end: number;
  readonly returned: boolean;
  /** How often the program had asked for input before. */
  readonly reads: number;
  readonly input: readonly BigInt64Array[] | null;
  readonly output: readonly BigInt64Array[] | null;
}

export function callsOf({ rows, words }: CallTrace, probes: readonly Probe[], printedInAll: number): TracedCall[] {
  function snapshot(start: number, count: number): BigInt64Array[] | null {
    if (start === NONE) return null;
    let at = start;
    return Array.from({ length: count }, () => {
      const first = at + 1;
      at = first + Number(words[at]);
      return words.subarray(first, at);
    });
  }
  let reads = 0;
  const calls = rows.map((row, index): TracedCall => {
    const probe = probes[row.probe];
    const inputCount = probe.params.length + probe.globals.length;
    const returned = row.printedAfter !== NONE;
    return {
      ...row,
      probe,
      index,
      end: index + 1,
      returned,
      printedAfter: returned ? row.printedAfter : printedInAll,
      reads: probe.isLibrary && probe.readsInput ? reads++ : reads,
      get input() {
        return snapshot(row.input, inputCount);
      },
      get output() {
        return snapshot(row.output, inputCount + probe.results.length);
      },
    };
  });
  for (const { caller, end } of calls.toReversed())
    if (caller !== NONE) calls[caller].end = Math.max(calls[caller].end, end);
  return calls;
}
