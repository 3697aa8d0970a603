// All that is shown of a paused run, as plain data.

import type { Debugger, LocalValue, PhiChoice, Position, Storage, Variable } from "../../../runtime/debug/debugger.ts";
import type { RunEnd } from "../../../runtime/run.ts";
import { utf8Text } from "../../bytes.ts";
import { ENTRY } from "../prompt/entry.ts";

const MOST_FRAMES = 200;

export interface Snapshot {
  readonly time: number;
  readonly end: RunEnd | null;
  /** Innermost first, and cut short if the stack is deep. The prompt's own function is never among them. */
  readonly frames: readonly Position[];
  readonly depth: number;
  readonly values: readonly LocalValue[];
  readonly globals: readonly Variable[];
  readonly registers: readonly Storage[];
  readonly slots: readonly Storage[];
  readonly phis: readonly PhiChoice[];
  readonly stdout: string;
}

export function snapshotOf(run: Debugger, hasEntryFrame: boolean): Snapshot {
  const { look, time, end } = run;
  const all = look.backtrace(MOST_FRAMES);
  const frames = all.filter((frame) => frame.function !== ENTRY);
  const isInside = frames.length > 0;
  return {
    time,
    end,
    frames,
    depth: all.length < MOST_FRAMES ? frames.length : look.depth() - Number(hasEntryFrame),
    values: isInside ? look.values() : [],
    globals: look.globals(),
    registers: isInside ? look.registers() : [],
    slots: isInside ? look.slots() : [],
    phis: isInside ? look.phis() : [],
    stdout: utf8Text(run.output()),
  };
}

/** The names of the values, globals, registers and slots that differ from what they were. */
export function changesBetween(before: Snapshot | null, now: Snapshot): Set<string> {
  if (!before) return new Set();
  const isSameFrame = before.depth === now.depth && before.frames[0]?.function === now.frames[0]?.function;
  const wasCalled = !isSameFrame && now.depth >= before.depth;
  function changed<Item extends Variable | Storage>(old: readonly Item[], items: readonly Item[]): string[] {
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
