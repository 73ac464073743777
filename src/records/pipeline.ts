import { increment } from '../core/counting.js';
import { asError, causeOf, isError, SAME_WARNING_SHOWN, type Issue } from '../core/issue.js';
import type { ReadSettings } from '../input/settings.js';
import { affectedBy, withAffected } from '../model/affected.js';
import { evidenceOf, gravityOf } from '../model/evidence.js';
import { lineOf, withLine, type Entry, type Finding, type Notice } from '../model/finding.js';
import { isFailed, type RescoredRecord, type ScoreRecord, type Wanted } from '../model/record.js';
import { parse } from '../vector/parse.js';
import { score } from '../vector/score.js';
import type { BestOptions } from './best.js';
import { createFilter, type Filter, type FilterOptions } from './filter.js';
import { detach, toRecord, unscoredRecord } from './record.js';
import { createRescorer, type RescoreOptions, type Rescorer } from './rescore.js';
import { count, type Tally } from './tally.js';

export interface PipelineOptions extends FilterOptions, RescoreOptions, BestOptions {
  /** Count every warning as an error. */
  readonly strict?: boolean | undefined;
}

export interface Batch {
  /** The records to write. */
  readonly records: ScoreRecord[];
  /** For each finding, its kept scores, or else one record without a vector. */
  readonly judged: ScoreRecord[];
  readonly issues: Issue[];
  readonly tally: Tally;
}

export const emptyBatch = (): Batch => ({ records: [], judged: [], issues: [], tally: {} });

/** Whether a record goes to a consumer that has not asked for findings without a vector. */
export const isListed = (record: ScoreRecord, { bad, unscored }: Wanted): boolean =>
  record.vector !== null || unscored === true || (bad === true && record.issues.length > 0);

/** A finding whose evidence a filter took away, so that a gate can say that it was not judged. */
export const withoutEvidence = ({ rating, ...record }: ScoreRecord): ScoreRecord => ({
  ...record,
  vector: null,
  scores: null,
  stated: {},
});

/** Of several records, the first that is as severe as any. */
export const worstOf = (records: readonly ScoreRecord[]): ScoreRecord =>
  records.reduce((worst, record) => (gravityOf(record) > gravityOf(worst) ? record : worst));

/** A broken line or item that names nothing is no finding. */
export const isOnlyAnError = (record: ScoreRecord): boolean =>
  isFailed(record) && record.id === null && !evidenceOf(record);

/** Turns findings into records: checks, re-scores and filters them. No finding needs another, so threads can share the work. */
export class Pipeline {
  private readonly rescore: Rescorer | undefined;
  private readonly filter: Filter;
  private readonly warningsByCause = new Map<string, number>();

  constructor(
    private readonly settings: ReadSettings,
    private readonly options: PipelineOptions,
    private readonly wanted: Wanted,
  ) {
    this.rescore = createRescorer(options);
    this.filter = createFilter(options);
  }

  run(entries: readonly Entry[], batch = emptyBatch()): Batch {
    for (const entry of entries) {
      if ('notice' in entry) this.addNotice(entry, batch);
      else if (!entry.isRepeat) this.addFinding(entry, batch);
    }
    return batch;
  }

  /** Counts an issue, and tells whether it will be shown. Looking up the line of any other would be wasted. */
  private isShown(issue: Issue): boolean {
    return (
      !this.wanted.firstWarnings ||
      isError(issue) ||
      increment(this.warningsByCause, causeOf(issue)) <= SAME_WARNING_SHOWN
    );
  }

  private addNotice(notice: Notice, { issues }: Batch): void {
    const issue = this.isShown(notice.notice) ? withLine(notice.notice, notice) : notice.notice;
    issues.push(this.options.strict ? asError(issue) : issue);
  }

  private addFinding(finding: Finding, batch: Batch): void {
    const options = { assume: this.settings.assume, skipsLines: this.wanted.firstWarnings };
    const records = finding.scores.map((found) => toRecord(found, finding, options));
    const judged = this.wanted.judged && !finding.isOnlyDefined ? batch.judged : undefined;
    let isScored = false;
    let isChosen = false;
    for (const record of records) {
      this.noted(record, finding, batch);
      count(batch.tally, 'read');
      isScored ||= record.vector !== null;
      if (!this.filter.isChosen(record)) {
        // What `set` and a profile can do is counted over all records, so that a filter does not hide a mistyped rule.
        if (record.vector !== null) this.rescored(record, batch.tally);
        continue;
      }
      isChosen ||= record.vector !== null;
      this.addScore(record, finding, batch, judged);
    }
    if (isScored && !isChosen) judged?.push(withoutEvidence(records[0]!));
    if (!isScored)
      this.addUnscored(
        records.length > 0 ? worstOf(records) : this.noted(unscoredRecord(finding), finding, batch),
        batch,
        judged,
      );
  }

  /** Does to a fresh record what the options ask for. */
  private noted(record: ScoreRecord, finding: Finding, { tally }: Batch): ScoreRecord {
    const { strict, source, prefer } = this.options;
    if (strict) record.issues = record.issues.map(asError);
    const line = this.wanted.lines ? lineOf(record.location, finding) : undefined;
    if (line !== undefined) record.location.line = line;
    if ((source ?? prefer) !== undefined && record.source !== null) count(tally, `source ${record.source}`);
    return record;
  }

  private addScore(
    record: ScoreRecord,
    finding: Finding,
    { records, issues, tally }: Batch,
    judged: ScoreRecord[] | undefined,
  ): void {
    const isScored = record.vector !== null;
    const kept = isScored ? this.rescored(record, tally).filter((one) => this.filter.reachesMinimum(one)) : [record];
    if (kept.length === 0) return;
    for (const issue of record.issues) {
      const line = this.isShown(issue) ? lineOf(issue, finding) : undefined;
      issues.push(detach(line === undefined ? issue : { ...issue, line }, record));
    }
    const failed = isFailed(record);
    if (failed) count(tally, 'failed');
    count(tally, isScored ? 'kept' : 'unread');
    for (const one of kept) {
      if (this.wanted.bad || (isScored && !failed)) records.push(one);
      if (isScored) judged?.push(one);
    }
  }

  private addUnscored(record: ScoreRecord, { records, tally }: Batch, judged: ScoreRecord[] | undefined): void {
    if (isOnlyAnError(record)) return;
    if (!this.filter.isChosenUnscored(record)) judged?.push(withoutEvidence(record));
    else if (this.filter.reachesMinimum(record)) {
      judged?.push(record);
      if (this.wanted.bad && record.issues.length > 0) return;
      // With `best`, another finding may yet give it a score, so it is left out only after that choice.
      if (this.wanted.unscored || this.options.best) records.push(this.wanted.bad ? record : { ...record, issues: [] });
      else count(tally, 'unlisted');
    }
  }

  private rescored(record: ScoreRecord, tally: Tally): RescoredRecord[] {
    const outcomes = this.rescore?.(parse(record.vector!), record, tally);
    if (!outcomes) return [record];
    return outcomes.map(({ vector, products }) => {
      const own = new Set<string | undefined>(products);
      const part =
        outcomes.length === 1
          ? record
          : withAffected(
              record,
              affectedBy(record).filter(({ product }) => own.has(product)),
            );
      if (String(vector) === record.vector) return part;
      const original = this.wanted.originalScores && { originalScore: record.scores!.overall };
      // What the document stated was about the vector as it was.
      return { ...part, vector: String(vector), scores: score(vector), stated: {}, ...original };
    });
  }
}
