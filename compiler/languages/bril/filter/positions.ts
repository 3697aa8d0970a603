// Gives a filter's output the places in the source that its input had. The filter is not sent them: it gets what it
// would get from bril2json, so that it behaves as it does in the user's own pipeline.
import { addTo } from "../../../core/maps.ts";
import type { BrilFunction, BrilItem, BrilProgram } from "../bril.ts";
import { showBrilItem } from "../print.ts";

/** For each item, what it may be known by, from the surest sign to the least sure. */
function keysOf({ items }: BrilFunction): string[][] {
  let label = "";
  return items.map((item) => {
    if (item.op === "label") label = item.label;
    const [text, role] = [showBrilItem(item), item.op === "label" ? `.${label}` : (item.dest?.name ?? `${item.op};`)];
    return [`${label}\n${text}`, `${label}\n${role}`, text, role];
  });
}

function withPlacesIn(before: BrilFunction, after: BrilFunction): BrilFunction {
  const [oldKeys, newKeys] = [keysOf(before), keysOf(after)];
  const matches: (BrilItem | undefined)[] = [];
  const taken = new Set<BrilItem>();
  for (const level of oldKeys[0]?.keys() ?? []) {
    const free = new Map<string, BrilItem[]>();
    for (const [k, item] of [...before.items.entries()].reverse())
      if (!taken.has(item)) addTo(free, oldKeys[k][level], item);
    for (const [k, keys] of newKeys.entries()) {
      const match = matches[k] ?? free.get(keys[level])?.pop();
      if (match) taken.add(match);
      matches[k] = match;
    }
  }
  // What is new takes the place of the item after the last one that is known, which it has most likely replaced.
  const positions = new Map(before.items.map((item, k) => [item, k]));
  let last = -1;
  const items = after.items.map((item, k) => {
    const match = matches[k];
    const next = before.items.at(last + 1);
    if (match || (next && !taken.has(next))) last = match ? (positions.get(match) ?? last) : last + 1;
    return { ...item, span: (before.items[last] ?? before).span };
  });
  return { ...after, items, span: before.span };
}

/** A new function is put at the first one. */
export function withPlacesOf(before: BrilProgram, after: BrilProgram): BrilProgram {
  const old = new Map(before.map((fn) => [fn.name, fn]));
  return after.map((fn) => withPlacesIn(old.get(fn.name) ?? { ...before[0], items: [] }, fn));
}
