/**
 * The counts of a run, as plain data that can cross threads. Of records: `read` before any filter, `kept` after,
 * `failed` with an error, `checked` against a stated score, `unset` that could not take all of `set`, and those
 * that each rule of a profile `matched` and `changed`. Of files: `skipped` for being of no known kind.
 */
export type Tally = Partial<
  Record<'read' | 'kept' | 'failed' | 'checked' | 'unset' | 'skipped' | `${'matched' | 'changed'} ${string}`, number>
>;

export function count(tally: Tally, key: keyof Tally, more = 1): void {
  tally[key] = (tally[key] ?? 0) + more;
}

export function addTally(total: Tally, more: Tally): Tally {
  for (const key in more) count(total, key as keyof Tally, more[key as keyof Tally]);
  return total;
}

/** Counts one more of a key, and gives its new count. */
export function increment<Key>(counts: Map<Key, number>, key: Key): number {
  const next = (counts.get(key) ?? 0) + 1;
  counts.set(key, next);
  return next;
}
