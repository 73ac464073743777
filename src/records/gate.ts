import type { Issue } from '../core/issue.js';
import { evidenceOf, gravityOf, vulnerabilityOf } from '../model/evidence.js';
import type { ScoreRecord } from '../model/record.js';
import type { Baseline } from './baseline.js';
import type { Threshold } from './threshold.js';

/** What may become of a finding. Of its several records, the one that comes last in this list counts. */
const OUTCOMES = ['suppressed', 'unjudged', 'passed', 'known', 'failed'] as const;
type Outcome = (typeof OUTCOMES)[number];

export interface Verdict extends Readonly<Record<Outcome, number>> {
  /** Vectors that gave no record. They are not judged either. */
  readonly unread: number;
  /** The worst of the findings that fail. */
  readonly worst: readonly ScoreRecord[];
}

const FINDINGS_NAMED = 10;
/** Keeps memory flat. A finding that comes again after so many others is counted again, which changes no verdict. */
const FINDINGS_REMEMBERED = 20_000;

/** The same for the records of one vulnerability in the same products. */
function findingKey(record: ScoreRecord): string {
  const { location, products, components, suppressed } = record;
  return JSON.stringify([vulnerabilityOf(record) ?? location, products, components, suppressed]);
}

/** Judges findings as they come. */
export class Gate {
  private readonly counts = { suppressed: 0, unjudged: 0, passed: 0, known: 0, failed: 0, unread: 0 };
  private readonly outcomes = new Map<string, Outcome>();
  private worst: { key: string; record: ScoreRecord }[] = [];

  /** With a baseline, a finding that it already has does not fail. */
  constructor(
    private readonly reaches: Threshold,
    private readonly baseline?: Baseline,
  ) {}

  add(record: ScoreRecord): void {
    const key = findingKey(record);
    if (record.suppressed) this.note(key, 'suppressed');
    else if (!this.reaches(record)) this.note(key, evidenceOf(record) ? 'passed' : 'unjudged');
    else {
      const fresh = this.baseline ? this.baseline.newPartOf(record) : record;
      this.note(key, fresh ? 'failed' : 'known');
      if (fresh) this.rank(key, fresh);
    }
  }

  addIssues(issues: readonly Issue[]): void {
    for (const { code } of issues) if (code === 'unread-vector') this.counts.unread++;
  }

  get verdict(): Verdict {
    return { ...this.counts, worst: this.worst.map(({ record }) => record) };
  }

  private note(key: string, outcome: Outcome): void {
    const earlier = this.outcomes.get(key);
    if (earlier && OUTCOMES.indexOf(earlier) >= OUTCOMES.indexOf(outcome)) return;
    if (earlier) this.counts[earlier]--;
    else if (this.outcomes.size >= FINDINGS_REMEMBERED) this.outcomes.clear();
    this.counts[outcome]++;
    this.outcomes.set(key, outcome);
  }

  private rank(key: string, record: ScoreRecord): void {
    const held = this.worst.find((other) => other.key === key) ?? this.worst[FINDINGS_NAMED - 1];
    if (held && gravityOf(held.record) >= gravityOf(record)) return;
    this.worst = [...this.worst.filter((other) => other !== held), { key, record }];
    this.worst.sort((a, b) => gravityOf(b.record) - gravityOf(a.record));
  }
}
