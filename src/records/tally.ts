type Counted =
  /** Scores before any filter, and those that the filters kept. */
  | 'read'
  | 'kept'
  /** Scores with an error, with no vector, and with a stated score that was checked. */
  | 'failed'
  | 'unread'
  | 'checked'
  /** Scores that could not take all of `set`. */
  | 'unset'
  /** Findings without a vector that were left out of the output. */
  | 'unlisted'
  /** Files of no known kind. */
  | 'skipped'
  /** Scores that a rule of a profile matched and changed, and that a source gave. */
  | `${'matched' | 'changed' | 'source'} ${string}`;

/** The counts of a run, as plain data that can cross threads. */
export type Tally = Partial<Record<Counted, number>>;

export function count(tally: Tally, key: keyof Tally, more = 1): void {
  tally[key] = (tally[key] ?? 0) + more;
}

export function addTally(total: Tally, more: Tally): Tally {
  for (const key in more) count(total, key as keyof Tally, more[key as keyof Tally]);
  return total;
}
