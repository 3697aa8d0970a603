/** The entry for `key`, made on first use. */
export function entryFor<K, V>(map: Map<K, V>, key: K, make: () => V): V {
  let entry = map.get(key);
  if (entry === undefined) {
    entry = make();
    map.set(key, entry);
  }
  return entry;
}

export function addTo<K, V>(map: Map<K, V[]>, key: K, item: V): void {
  const list = map.get(key);
  if (list) list.push(item);
  else map.set(key, [item]);
}

/** `addTo`, for lists that are kept by id. */
export function addAt<V>(lists: (V[] | undefined)[], id: number, item: V): void {
  const list = lists[id];
  if (list) list.push(item);
  else lists[id] = [item];
}

/** The groups, and the items in each, keep the order of `items`. */
export function groupBy<K, V>(items: Iterable<V>, keyOf: (item: V) => K): Map<K, V[]> {
  const groups = new Map<K, V[]>();
  for (const item of items) addTo(groups, keyOf(item), item);
  return groups;
}
