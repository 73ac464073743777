import type { Issue } from '../core/issue.js';
import {
  evidenceOf,
  evidenceOfRating,
  findingKey,
  urgencyOf,
  type Evidence,
  type Threshold,
} from '../model/evidence.js';
import { bandOf, worstScore } from '../model/ratings.js';
import type { JudgedRecord, ScoreRecord } from '../model/record.js';
import { SEVERITIES } from '../systems/definition.js';
import type { Baseline } from './baseline.js';
import { addTally, type Batch, type Tally } from './batch.js';

/**
 * What may become of a finding. Of its several records, the one that comes last in this list counts. A `disputed` one
 * passes although something in its report reaches the threshold, and a `known` one is in the baseline.
 */
const OUTCOMES = ['suppressed', 'unjudged', 'passed', 'disputed', 'known', 'failed'] as const;
type Outcome = (typeof OUTCOMES)[number];

/** What speaks against a finding that passes. */
export interface Objection extends Evidence {
  readonly basis: 'rating' | 'stated score' | 'base score';
}

export interface NamedFinding {
  readonly key: string;
  readonly urgency: number;
  readonly record: ScoreRecord;
  readonly objection?: Objection | undefined;
}

/** All that was in the reports: each finding once by its outcome, and what was no finding or was not read. */
export interface Account extends Record<Outcome, number> {
  /** Rated items that may reach the threshold, but stand in no list of findings. */
  doubtful: number;
  unreadVectors: number;
  readonly tally: Tally;
  /** The first few of each kind of the issues that say that a scan or its report is not whole. */
  readonly gaps: Issue[];
  /** The worst of the findings that fail, of the disputed ones, and of the doubtful items. */
  readonly worst: Record<'failed' | 'disputed' | 'doubtful', readonly NamedFinding[]>;
}

const FINDINGS_NAMED = 10;

/** Keeps memory flat. A finding that comes again after so many others is counted again, which changes no verdict. */
const FINDINGS_REMEMBERED = 20_000;

const ofScore = (basis: Objection['basis'], score: number | undefined): Objection | undefined =>
  score === undefined ? undefined : { score, severity: bandOf(score), atMost: score, basis };

const OF_RATING = new Map(
  SEVERITIES.map((rating) => [rating, { ...evidenceOfRating(rating), basis: 'rating' } as const]),
);

/** The most severe of all that the report says of a record but that does not decide it. */
function objectionTo(
  { scores, stated, beside, originalScore }: JudgedRecord,
  reaches: Threshold,
): Objection | undefined {
  // The user's own re-scoring needs no comment.
  if (originalScore !== undefined && originalScore > scores!.overall) return undefined;
  const { base, temporal, threat, environmental, score } = stated;
  const rating = beside?.rating;
  const objections = [
    ofScore('base score', scores?.base),
    ofScore('stated score', worstScore([beside?.statedScore, base, temporal, threat, environmental, score])),
    rating && rating !== 'NONE' ? OF_RATING.get(rating) : undefined,
  ];
  let worst: Objection | undefined;
  for (const one of objections)
    if (reaches(one) && (!worst || SEVERITIES.indexOf(one!.severity) > SEVERITIES.indexOf(worst.severity))) worst = one;
  return worst;
}

/** Judges findings as they come, and keeps the account. */
export class Gate {
  readonly account: Account = {
    suppressed: 0,
    unjudged: 0,
    passed: 0,
    disputed: 0,
    known: 0,
    failed: 0,
    doubtful: 0,
    unreadVectors: 0,
    tally: {},
    gaps: [],
    worst: { failed: [], disputed: [], doubtful: [] },
  };
  private readonly outcomes = new Map<string, Outcome>();

  /** With a baseline, a finding that it already has does not fail. */
  constructor(
    private readonly reaches: Threshold,
    private readonly baseline?: Baseline,
  ) {}

  add({ judged, issues, gaps, tally }: Batch): void {
    const { account } = this;
    for (const record of judged) this.judge(record);
    for (const { code } of issues) if (code === 'unread-vector') account.unreadVectors++;
    for (const gap of gaps) {
      // Each kind of gap bears on the verdict in its own way, so many of one kind must not crowd out another.
      const alike = account.gaps.filter(({ code, value }) => code === gap.code && value === gap.value);
      if (alike.length < FINDINGS_NAMED) account.gaps.push(gap);
    }
    addTally(account.tally, tally);
  }

  /** Keeps the worst few of a list, each finding once. */
  private name(list: keyof Account['worst'], key: string, record: ScoreRecord, objection?: Objection): void {
    const { worst } = this.account;
    const urgency = objection?.atMost ?? urgencyOf(record);
    const replaced = worst[list].find((other) => other.key === key) ?? worst[list][FINDINGS_NAMED - 1];
    if (replaced && replaced.urgency >= urgency) return;
    const others = worst[list].filter((other) => other !== replaced);
    worst[list] = [...others, { key, urgency, record, objection }].sort((a, b) => b.urgency - a.urgency);
  }

  private judge(record: JudgedRecord): void {
    const key = findingKey(record);
    const evidence = evidenceOf(record);
    const isReached = this.reaches(evidence);
    if (record.isDoubtful) {
      if ((evidence && !isReached) || record.suppressed) return;
      this.account.doubtful++;
      if (evidence) this.name('doubtful', key, record);
    } else if (record.suppressed) this.note(key, 'suppressed');
    else if (!evidence) this.note(key, 'unjudged');
    else if (!isReached) {
      const objection = objectionTo(record, this.reaches);
      this.note(key, objection ? 'disputed' : 'passed');
      if (objection && this.outcomes.get(key) === 'disputed') this.name('disputed', key, record, objection);
    } else {
      const fresh = this.baseline ? this.baseline.newPartOf(record) : record;
      this.note(key, fresh ? 'failed' : 'known');
      if (fresh) this.name('failed', key, fresh);
    }
  }

  private note(key: string, outcome: Outcome): void {
    const { account } = this;
    const earlier = this.outcomes.get(key);
    if (earlier && OUTCOMES.indexOf(earlier) >= OUTCOMES.indexOf(outcome)) return;
    if (earlier === 'disputed') account.worst.disputed = account.worst.disputed.filter((other) => other.key !== key);
    if (earlier) account[earlier]--;
    else if (this.outcomes.size >= FINDINGS_REMEMBERED) this.outcomes.clear();
    account[outcome]++;
    this.outcomes.set(key, outcome);
  }
}
