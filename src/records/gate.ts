import type { Issue } from '../core/issue.js';
import { findingKey } from '../model/identity.js';
import type { JudgedRecord, ScoreRecord } from '../model/record.js';
import { findingSeverity, rankOf, type Threshold } from '../model/severity.js';
import { readVector } from '../vector/read.js';
import type { Baseline } from './baseline.js';
import { addTally, type Batch, type Tally } from './batch.js';
import { recordOfVector } from './record.js';

/**
 * What may become of a finding. Of its several records, the one that comes last in this list counts. An `unrated` one
 * is what its scanner itself calls unknown, and a `known` one is in the baseline.
 */
const OUTCOMES = ['suppressed', 'unrated', 'unjudged', 'passed', 'known', 'failed'] as const;
type Outcome = (typeof OUTCOMES)[number];

export interface NamedFinding {
  readonly key: string;
  readonly rank: number;
  readonly record: JudgedRecord;
}

/** All that was in the reports: each finding once by its outcome, and what was no finding or was not read. */
export interface Account extends Record<Outcome, number> {
  readonly tally: Tally;
  /** The first few of the issues that say that a scan or its report is not whole. */
  readonly gaps: Issue[];
  /** The first few of the other things that cannot be vouched for, and how many there are. */
  readonly doubts: Issue[];
  doubtCount: number;
  /** The worst of the findings that fail. */
  worst: readonly NamedFinding[];
  firstUnjudged?: ScoreRecord;
}

const FINDINGS_NAMED = 10;
/** Keeps memory flat. A finding that comes again after so many others is counted again, which changes no verdict. */
const FINDINGS_REMEMBERED = 20_000;

/** Judges findings as they come, and keeps the account. */
export class Gate {
  readonly account: Account = {
    suppressed: 0,
    unrated: 0,
    passed: 0,
    known: 0,
    unjudged: 0,
    failed: 0,
    tally: {},
    gaps: [],
    doubts: [],
    doubtCount: 0,
    worst: [],
  };
  private readonly outcomes = new Map<string, Outcome>();

  /** With a baseline, a finding that it already has does not fail. */
  constructor(
    private readonly reaches: Threshold,
    private readonly baseline?: Baseline,
  ) {}

  add({ judged, issues, gaps, doubts, tally }: Batch): void {
    const { account } = this;
    for (const record of judged) this.judge(record);
    for (const gap of gaps) if (account.gaps.length < FINDINGS_NAMED) account.gaps.push(gap);
    for (const doubt of [...doubts, ...issues.filter((issue) => this.mayHideFinding(issue))])
      if (account.doubtCount++ < FINDINGS_NAMED) account.doubts.push(doubt);
    addTally(account.tally, tally);
  }

  /** Which findings a baseline covers shows only once all have come. */
  end(): Account {
    for (const { key, record, isKnown } of this.baseline?.compared() ?? []) {
      if (isKnown) this.note(key, 'known');
      else this.fail(key, record);
    }
    return this.account;
  }

  private mayHideFinding({ code, value }: Issue): boolean {
    if (code !== 'unread-vector') return code === 'incomplete-page';
    const { vector } = readVector(value);
    return !vector || this.reaches(findingSeverity(recordOfVector(vector)));
  }

  private judge(record: JudgedRecord): void {
    const assessment = findingSeverity(record);
    if (record.suppressed) this.note(findingKey(record), 'suppressed');
    else if (this.reaches(assessment)) {
      if (this.baseline) this.baseline.add('after', record);
      else this.fail(findingKey(record), record);
    } else if (record.unjudged ?? record.isFiltered) {
      // Another record of the finding may make up for a score that a filter took, but not for what cannot be read.
      this.note(findingKey(record) + (record.isFiltered ? '' : ' unread'), 'unjudged');
      this.account.firstUnjudged ??= record;
    } else this.note(findingKey(record), assessment ? 'passed' : 'unrated');
  }

  /** Keeps the worst few, each finding once. */
  private fail(key: string, record: JudgedRecord): void {
    const { account } = this;
    this.note(key, 'failed');
    const rank = rankOf(findingSeverity(record));
    const replaced = account.worst.find((other) => other.key === key) ?? account.worst[FINDINGS_NAMED - 1];
    if (replaced && replaced.rank >= rank) return;
    const others = account.worst.filter((other) => other !== replaced);
    account.worst = [...others, { key, rank, record }].sort((a, b) => b.rank - a.rank);
  }

  private note(key: string, outcome: Outcome): void {
    const { account } = this;
    const earlier = this.outcomes.get(key);
    if (earlier && OUTCOMES.indexOf(earlier) >= OUTCOMES.indexOf(outcome)) return;
    if (earlier) account[earlier]--;
    else if (this.outcomes.size >= FINDINGS_REMEMBERED) this.outcomes.clear();
    account[outcome]++;
    this.outcomes.set(key, outcome);
  }
}
