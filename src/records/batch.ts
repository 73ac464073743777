import type { Issue } from '../core/issue.js';
import type { Count, Entry } from '../model/finding.js';
import type { JudgedRecord, ScoreRecord } from '../model/record.js';
import type { Revision } from '../model/revision.js';

type Counted =
  /** Scores before any filter, and those that the filters kept. */
  | 'read'
  | 'kept'
  /** Scores with an error, with no vector, and with a stated score that was checked. */
  | 'failed'
  | 'unread'
  | 'checked'
  /** Inputs that broke off or were no data. */
  | 'broken input'
  /** Scores that could not take all of `set`. */
  | 'unset'
  /** Findings without a vector that were left out of the output. */
  | 'unlisted'
  /** On the page: checks that found nothing, and inputs read as running text. */
  | 'only defined'
  | 'prose'
  | Count['counted']
  /** Scores that a rule of a profile matched, changed and accepted, and that a source gave. */
  | `${'matched' | 'changed' | 'accepted' | 'source'} ${string}`;

/** The counts of a run, as plain data that can cross threads. */
export type Tally = Partial<Record<Counted, number>>;

export function count(tally: Tally, key: keyof Tally, more = 1): void {
  tally[key] = (tally[key] ?? 0) + more;
}

export function addTally(total: Tally, more: Tally): Tally {
  for (const key in more) count(total, key as keyof Tally, more[key as keyof Tally]);
  return total;
}

/** What came of a stretch of input. It is plain data, so that it can cross threads. */
export interface Batch {
  /** The records to write. */
  readonly records: ScoreRecord[];
  /** For a gate: each finding's kept scores, or else one record without a vector. */
  readonly judged: JudgedRecord[];
  /** Those of the issues which say that a scan or its report is not whole. */
  readonly gaps: Issue[];
  /** For a gate: what was read that nothing vouches for, or was not read, each with the reason as its message. */
  readonly doubts: Issue[];
  /** For `best`: every advisory that was read, whatever the filters left of it. */
  readonly revisions: Revision[];
  readonly issues: Issue[];
  readonly tally: Tally;
}

export const emptyBatch = (): Batch => ({
  records: [],
  judged: [],
  gaps: [],
  doubts: [],
  revisions: [],
  issues: [],
  tally: {},
});

/** Adds what comes of some entries to a batch. It keeps no entry, since those hold whole documents. */
export type BatchStep = (entries: readonly Entry[], batch: Batch) => Promise<void> | undefined;
