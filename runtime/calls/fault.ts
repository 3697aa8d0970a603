// Finds the function at fault in another compiler's run, by Shapiro's algorithmic debugging with our run as the oracle:
// from main, go into the first call that gave a wrong answer, until there is none.
//
// A call is judged by any call of ours with the same input. So calls may be inlined, merged, moved or dropped.
import { addTo, entryFor, groupBy } from "../../compiler/core/maps.ts";
import { MAIN } from "../../compiler/ir/module.ts";
import type { Probe } from "./plan.ts";
import { TRACE_LIMITS, type TracedCall } from "./trace.ts";

export interface TracedRun {
  readonly calls: readonly TracedCall[];
  readonly stdout: Uint8Array;
  /** How the calls that never returned ended: in a trap's words, at a limit, or null if only the recording stopped. */
  readonly ending: string | null;
}

export const AT_LIMIT = "limit";

export interface CallPair {
  readonly ours: TracedCall;
  readonly theirs: TracedCall;
}

export interface WrongCall extends CallPair {
  /** Whether a value of the snapshots was compared. */
  isCompared(probe: Probe, position: number): boolean;
  /** What may have differed in the input, unrecorded. If there is any, the function may be innocent. */
  readonly unseen: readonly string[];
  /** The first call that it made and ours did not, and the one that ours made instead. */
  readonly callee: { readonly ours: TracedCall | null; readonly theirs: TracedCall } | null;
  /** Of each function, the first call that ours made meanwhile and that could not be cleared. */
  readonly uncleared: readonly TracedCall[];
}

/** `wrongByte` is where the outputs part, if they do. */
export function findFault(ours: TracedRun, theirs: TracedRun, wrongByte: number | null): WrongCall | null {
  return new Search(ours, theirs, wrongByte ?? Number.POSITIVE_INFINITY).fault();
}

/** The functions of which some calls were left out. */
export function partlyRecorded({ calls }: TracedRun): Set<Probe> {
  const isFull = calls.length === TRACE_LIMITS.calls;
  return new Set(calls.filter((call) => isFull || call.input === null).map(({ probe }) => probe));
}

/** The first word at which two values differ, or -1. */
export function firstDifferentWord(a: BigInt64Array, b: BigInt64Array): number {
  return a.findIndex((word, at) => word !== b[at]);
}

/** Two 32-bit multiplicative hashes. */
function digestOf(words: BigInt64Array): string {
  let [a, b] = [0x811c9dc5, words.length];
  for (const half of new Int32Array(words.buffer, words.byteOffset, 2 * words.length)) {
    a = Math.imul((a << 5) ^ (a >>> 27) ^ half, 0x9e3779b1);
    b = Math.imul((b << 13) ^ (b >>> 19) ^ half, 0x85ebca6b) + 1;
  }
  return `${a}.${b}`;
}

class Search {
  private readonly keys = new Map<TracedCall, string>();
  /** Our calls, by their input. */
  private readonly oracle = new Map<string, TracedCall[]>();
  /** For each of their calls, how many before it had the same input. */
  private readonly repeats = new Map<TracedCall, number>();
  /** A call of one of these may be right though we have no record of its input. */
  private readonly partial: ReadonlySet<Probe>;
  /** A symbol is taken for a global only if it is seen to hold a value that ours holds too. */
  private readonly confirmed = new Set<string>();

  constructor(
    private readonly ours: TracedRun,
    private readonly theirs: TracedRun,
    private readonly wrongByte: number,
  ) {
    this.partial = partlyRecorded(ours);
    const globalsOf = ({ probe, input }: TracedCall): [string, string][] =>
      input ? probe.globals.map(({ name }, k) => [name, `${name} ${digestOf(input[probe.params.length + k])}`]) : [];
    const held = new Set(ours.calls.flatMap(globalsOf).map(([, value]) => value));
    for (const [name, value] of theirs.calls.flatMap(globalsOf)) if (held.has(value)) this.confirmed.add(name);
    for (const call of ours.calls) if (call.input) addTo(this.oracle, this.keyOf(call), call);
    const counts = new Map<string, number>();
    for (const call of theirs.calls) {
      const count = counts.get(this.keyOf(call)) ?? 0;
      this.repeats.set(call, count);
      counts.set(this.keyOf(call), count + 1);
    }
  }

  fault(): WrongCall | null {
    const [ours, theirs] = [this.ours, this.theirs].map(({ calls }) =>
      calls.find(({ probe }) => probe.symbol.ours === MAIN),
    );
    if (!ours) return null;
    // A global's initializer may go wrong before main.
    const pair = this.descend(0, theirs?.index ?? this.theirs.calls.length, true) ?? (theirs && { ours, theirs });
    if (!pair) return null;
    const found = this.within(this.within(pair, true), false);
    const { callee, unmatched } = this.align(found);
    const early = unmatched.filter(({ probe, printedBefore }) => !probe.isLibrary && printedBefore <= this.wrongByte);
    const uncleared = Array.from(groupBy(early, ({ probe }) => probe).values(), ([first]) => first);
    return { ...found, isCompared: this.isCompared.bind(this), unseen: this.unseenBy(found.theirs), callee, uncleared };
  }

  private within(pair: CallPair, onlyCertain: boolean): CallPair {
    return this.descend(pair.theirs.index + 1, pair.theirs.end, onlyCertain) ?? pair;
  }

  /** The first wrong call among those, then the first wrong call within that, and so on. */
  private descend(from: number, to: number, onlyCertain: boolean): CallPair | null {
    let found: CallPair | null = null;
    for (let index = from; index < (found?.theirs.end ?? to); ) {
      const theirs = this.theirs.calls[index++];
      if (theirs.printedBefore > this.wrongByte) break;
      const ours = this.counterpartOf(theirs);
      // After a call with wrong arguments, anything that was not recorded may be wrong too.
      if (!ours && !onlyCertain && theirs.input && !this.partial.has(theirs.probe)) break;
      if (!ours || theirs.probe.isLibrary || (onlyCertain && this.unseenBy(theirs).length > 0)) continue;
      const verdict = this.judge({ ours, theirs });
      if (verdict === "wrong") found = { ours, theirs };
      else if (verdict === "right") index = theirs.end;
    }
    return found;
  }

  private counterpartOf(call: TracedCall): TracedCall | undefined {
    const same = this.oracle.get(this.keyOf(call));
    return same?.[this.repeats.get(call) ?? 0] ?? (this.unseenBy(call).length === 0 ? same?.[0] : undefined);
  }

  private judge({ ours, theirs }: CallPair): "right" | "wrong" | "unknown" {
    const [ourLength, theirLength] = [ours, theirs].map((call) => call.printedAfter - call.printedBefore);
    const at = this.wrongByte - theirs.printedBefore;
    if (
      at < Math.min(ourLength, theirLength) &&
      this.ours.stdout[ours.printedBefore + at] !== this.theirs.stdout[this.wrongByte]
    )
      return "wrong";
    if (!ours.returned && (this.ours.ending === null || this.ours.ending === AT_LIMIT)) return "unknown";
    if (!theirs.returned && this.theirs.ending === null) return "unknown";
    if (ours.returned !== theirs.returned || ourLength !== theirLength) return "wrong";
    if (!ours.returned) return this.ours.ending === this.theirs.ending ? "right" : "wrong";
    const [a, b] = [ours.output, theirs.output];
    if (!a || !b) return "unknown";
    return a.some((value, k) => this.isCompared(ours.probe, k) && firstDifferentWord(value, b[k]) >= 0)
      ? "wrong"
      : "right";
  }

  /** Pairs the calls made during theirs with those made during ours, up to the first that has no partner. */
  private align(pair: CallPair): { callee: WrongCall["callee"]; unmatched: TracedCall[] } {
    const ourCalls = this.ours.calls.slice(pair.ours.index + 1, pair.ours.end);
    const theirCalls = this.theirs.calls.slice(pair.theirs.index + 1, pair.theirs.end);
    const waiting = new Map<string, TracedCall[]>();
    for (const call of ourCalls.toReversed()) addTo(waiting, this.keyOf(call), call);
    const matched = new Set<TracedCall>();
    let latest = pair.ours.index;
    const stray = theirCalls.find((call) => {
      if (!call.input) return false;
      const partner = waiting.get(this.keyOf(call))?.pop();
      if (!partner) return call.caller === pair.theirs.index && !this.partial.has(call.probe);
      if (call.output && this.unseenBy(call).length === 0) matched.add(partner);
      latest = partner.index;
      return false;
    });
    // What a call that was cleared did is cleared too, inlined or not.
    const unmatched: TracedCall[] = [];
    for (let k = 0; k < ourCalls.length; ) {
      const call = ourCalls[k];
      const isCleared = matched.has(call) && call.output !== null;
      if (!isCleared) unmatched.push(call);
      k += isCleared ? call.end - call.index : 1;
    }
    if (!stray)
      return { callee: null, unmatched: unmatched.filter(({ index }) => pair.theirs.returned || index <= latest + 1) };

    const isSibling = (parent: TracedCall) => (call: TracedCall) =>
      call.probe === stray.probe && call.caller === parent.index;
    const [a, b] = [ourCalls.filter(isSibling(pair.ours)), theirCalls.filter(isSibling(pair.theirs))];
    const inStep = a.length === b.length ? a.findIndex((call, k) => this.keyOf(call) !== this.keyOf(b[k])) : -1;
    const expected = unmatched.find(({ probe, index }) => probe === stray.probe && index > latest) ?? null;
    const callee = inStep < 0 ? { ours: expected, theirs: stray } : { ours: a[inStep], theirs: b[inStep] };
    return { callee, unmatched: unmatched.filter(({ index }) => index < (callee.ours?.index ?? latest)) };
  }

  private keyOf(call: TracedCall): string {
    return entryFor(this.keys, call, () => {
      const { probe, input, reads } = call;
      const values = input?.filter((_, k) => this.isCompared(probe, k)).map(digestOf) ?? ["?"];
      return [probe.name, probe.readsInput && !probe.isLibrary ? reads : "", ...values].join(" ");
    });
  }

  private isCompared({ params, globals }: Probe, position: number): boolean {
    const global = globals[position - params.length];
    return global === undefined || this.confirmed.has(global.name);
  }

  private unseenBy({ probe }: TracedCall): string[] {
    const unconfirmed = probe.globals.filter(({ name }) => !this.confirmed.has(name));
    const lostCount = probe.readsInput && [...this.partial].some((other) => other.isLibrary && other.readsInput);
    return [
      ...probe.unseen,
      ...unconfirmed.map(({ name }) => `the global ${name}`),
      ...(lostCount ? ["the input read so far"] : []),
    ];
  }
}
