/** The index of the last item whose key is at most `limit`, or -1. The keys must ascend. */
export function lastAtMost<T>(items: ArrayLike<T>, limit: number, keyOf: (item: T) => number): number {
  let low = -1;
  let high = items.length;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (keyOf(items[middle]) <= limit) low = middle;
    else high = middle;
  }
  return low;
}
