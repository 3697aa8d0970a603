// Pieces of the state tables that the guides of the scalar passes share.
import type { StateTable } from "../core/step.ts";

/** More than any pane shows. Without a bound, each step in a long function would format thousands of lines. */
const MOST_ITEMS = 40;

export function listTable<T>(title: string, all: Iterable<T>, show: (item: T) => string): StateTable {
  const items: string[] = [];
  for (const item of all) {
    if (items.length === MOST_ITEMS) return { title, items: [...items, "…"] };
    items.push(show(item));
  }
  return { title, items };
}
