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
import { Baseline } from './baseline.js';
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
  readonly record: ScoreRecord;
  readonly objection?: Objection | undefined;
}

/** All that was in the reports: each finding once by its outcome, and what was no finding or was not read. */
export interface Account extends Readonly<Record<Outcome, number>> {
  /** Rated items that may reach the threshold, but stand in no list of findings. */
  readonly doubtful: number;
  readonly unreadVectors: number;
  readonly tally: Tally;
  /** The first few of each kind of the issues that say that a scan or its report is not whole. */
  readonly gaps: readonly Issue[];
  /** The worst of the findings that fail, of the disputed ones, and of the doubtful items. */
  readonly worst: Readonly<Record<'failed' | 'disputed' | 'doubtful', readonly NamedFinding[]>>;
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

/** Keeps the worst few findings, each once. */
class Ranking {
  private held: (NamedFinding & { key: string; rank: number })[] = [];

  get findings(): readonly NamedFinding[] {
    return this.held;
  }

  add(key: string, record: ScoreRecord, objection?: Objection): void {
    const rank = objection?.atMost ?? urgencyOf(record);
    const replaced = this.held.find((other) => other.key === key) ?? this.held[FINDINGS_NAMED - 1];
    if (replaced && replaced.rank >= rank) return;
    this.held = [...this.held.filter((other) => other !== replaced), { key, rank, record, objection }];
    this.held.sort((a, b) => b.rank - a.rank);
  }

  remove(key: string): void {
    this.held = this.held.filter((other) => other.key !== key);
  }
}

/** Judges findings as they come, and keeps the account. */
export class Gate {
  private readonly counts = { suppressed: 0, unjudged: 0, passed: 0, disputed: 0, known: 0, failed: 0 };
  private readonly others = { doubtful: 0, unreadVectors: 0, tally: {}, gaps: [] as Issue[] };
  private readonly outcomes = new Map<string, Outcome>();
  private readonly worst = { failed: new Ranking(), disputed: new Ranking(), doubtful: new Ranking() };

  /** With a baseline, a finding that it already has does not fail. */
  constructor(
    private readonly reaches: Threshold,
    private readonly baseline?: Baseline,
  ) {}

  add({ judged, issues, gaps, tally }: Batch): void {
    const { others } = this;
    for (const record of judged) this.judge(record);
    for (const { code } of issues) if (code === 'unread-vector') others.unreadVectors++;
    for (const gap of gaps) {
      // Each kind of gap bears on the verdict in its own way, so many of one kind must not crowd out another.
      const alike = others.gaps.filter(({ code, value }) => code === gap.code && value === gap.value);
      if (alike.length < FINDINGS_NAMED) others.gaps.push(gap);
    }
    addTally(others.tally, tally);
  }

  get account(): Account {
    const { failed, disputed, doubtful } = this.worst;
    const worst = { failed: failed.findings, disputed: disputed.findings, doubtful: doubtful.findings };
    return { ...this.counts, ...this.others, worst };
  }

  private judge(record: JudgedRecord): void {
    const key = findingKey(record);
    const evidence = evidenceOf(record);
    const isReached = this.reaches(evidence);
    if (record.isDoubtful) {
      if ((evidence && !isReached) || record.suppressed) return;
      this.others.doubtful++;
      if (evidence) this.worst.doubtful.add(key, record);
    } else if (record.suppressed) this.note(key, 'suppressed');
    else if (!evidence) this.note(key, 'unjudged');
    else if (!isReached) {
      const objection = objectionTo(record, this.reaches);
      this.note(key, objection ? 'disputed' : 'passed');
      if (objection && this.outcomes.get(key) === 'disputed') this.worst.disputed.add(key, record, objection);
    } else {
      const fresh = this.baseline ? this.baseline.newPartOf(record) : record;
      this.note(key, fresh ? 'failed' : 'known');
      if (fresh) this.worst.failed.add(key, fresh);
    }
  }

  private note(key: string, outcome: Outcome): void {
    const earlier = this.outcomes.get(key);
    if (earlier && OUTCOMES.indexOf(earlier) >= OUTCOMES.indexOf(outcome)) return;
    if (earlier === 'disputed') this.worst.disputed.remove(key);
    if (earlier) this.counts[earlier]--;
    else if (this.outcomes.size >= FINDINGS_REMEMBERED) this.outcomes.clear();
    this.counts[outcome]++;
    this.outcomes.set(key, outcome);
  }
}
