/** Counts one more of a key, and gives its new count. */
export function increment<Key>(counts: Map<Key, number>, key: Key): number {
  const next = (counts.get(key) ?? 0) + 1;
  counts.set(key, next);
  return next;
}

export const distinct = <Item>(items: readonly Item[]): Item[] =>
  items.length < 2 ? items.slice() : [...new Set(items)];

/** How many of the sorted numbers are below the value. */
export function countBelow(sorted: readonly number[], value: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle]! < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
