// All that is shown of a paused run, as plain data.
import type { Debugger } from "../../../runtime/debug/debugger.ts";
import type { LocalValue, PhiChoice, Position, Storage, WatchedVariable } from "../../../runtime/debug/inspector.ts";
import type { RunEnd } from "../../../runtime/vm/end.ts";
import { utf8Text } from "../../bytes.ts";
import { ENTRY } from "../prompt/entry.ts";

const MAX_FRAMES = 200;

export interface RunSnapshot {
  readonly time: number;
  readonly end: RunEnd | null;
  /** Innermost first, and cut short if the stack is deep. The prompt's own function is never among them. */
  readonly frames: readonly Position[];
  readonly depth: number;
  readonly values: readonly LocalValue[];
  readonly globals: readonly WatchedVariable[];
  readonly registers: readonly Storage[];
  readonly slots: readonly Storage[];
  readonly phis: readonly PhiChoice[];
  readonly stdout: string;
}

export function snapshotOf(run: Debugger, hasEntryFrame: boolean): RunSnapshot {
  const { inspector, time, end } = run;
  const all = inspector.backtrace(MAX_FRAMES);
  const frames = all.filter((frame) => frame.function !== ENTRY);
  const isInside = frames.length > 0;
  return {
    time,
    end,
    frames,
    depth: all.length < MAX_FRAMES ? frames.length : inspector.depth() - Number(hasEntryFrame),
    values: isInside ? inspector.values() : [],
    globals: inspector.globals(),
    registers: isInside ? inspector.registers() : [],
    slots: isInside ? inspector.slots() : [],
    phis: isInside ? inspector.phis() : [],
    stdout: utf8Text(run.output()),
  };
}

/** The names of the values, globals, registers and slots that differ from what they were. */
export function changesBetween(before: RunSnapshot | null, now: RunSnapshot): Set<string> {
  if (!before) return new Set();
  const isSameFrame = before.depth === now.depth && before.frames[0]?.function === now.frames[0]?.function;
  const wasCalled = !isSameFrame && now.depth >= before.depth;
  function changed<Item extends WatchedVariable | Storage>(old: readonly Item[], items: readonly Item[]): string[] {
    const contents = (item: Item): string => ("holds" in item ? String(item.word) : item.text);
    const was = new Map(old.map((item) => [item.name, contents(item)]));
    return items.filter((item) => was.get(item.name) !== contents(item)).map(({ name }) => name);
  }
  return new Set([
    ...(isSameFrame || wasCalled ? changed(isSameFrame ? before.values : [], now.values) : []),
    ...(isSameFrame ? changed(before.slots, now.slots) : []),
    ...changed(before.globals, now.globals),
    ...changed(before.registers, now.registers),
  ]);
}
