import { increment } from '../core/collections.js';
import { FindingCounts, type Category } from '../model/finding-counts.js';
import { isFailed, type ScoreRecord } from '../model/record.js';
import { findingSeverity } from '../model/severity.js';
import { SEVERITIES, type Severity } from '../systems/definition.js';
import { roundHalfUp } from '../systems/rounding.js';
import { statesScore } from '../vector/stated.js';
import { forEachRecord, type Records } from './collect.js';

/** What one source scored. */
export interface Opinion {
  readonly source: string;
  readonly score: number;
  readonly vector: string;
}

/** The two sources that lie furthest apart on one id, within one version. */
export interface Disagreement {
  readonly id: string;
  readonly system: string;
  readonly spread: number;
  readonly lowest: Opinion;
  readonly highest: Opinion;
}

/** What {@link summarize} counts. */
export interface Summary {
  /** The findings, each once, and by the severity that a gate goes by. */
  readonly findings: number;
  readonly findingsBySeverity: Record<Category, number>;
  /** The records that have a vector, and those whose vector is missing or broken. */
  readonly scores: number;
  readonly unread: number;
  /** The findings without a vector, by their rating or stated score. */
  readonly unscored: number;
  readonly unscoredBySeverity: Record<Severity | 'UNKNOWN', number>;
  /** The records, with a vector or without, that their document sets aside. They are in the other counts too. */
  readonly suppressed: number;
  /** How many scores came with a stated score, and how many of those were wrong. */
  readonly stated: number;
  readonly wrong: number;
  readonly bySeverity: Record<Severity, number>;
  /** The commonest first. Records without a source are counted under the empty name. */
  readonly byVersion: Record<string, number>;
  readonly bySource: Record<string, number>;
  /** At most ten, the widest first. */
  readonly disagreements: Disagreement[];
}

const MAX_DISAGREEMENTS = 10;

const commonestFirst = (counts: Map<string, number>): Record<string, number> =>
  Object.fromEntries([...counts].sort(([, a], [, b]) => b - a));

function widest(id: string, system: string, opinions: readonly Opinion[]): Disagreement[] {
  const sorted = opinions.toSorted((a, b) => a.score - b.score);
  const low = sorted[0]!;
  const high = sorted.at(-1)!;
  // One source may score several products differently; that is no disagreement.
  const pairs = [
    [low, sorted.findLast(({ source }) => source !== low.source)],
    [sorted.find(({ source }) => source !== high.source), high],
  ];
  return pairs
    .flatMap(([lowest, highest]) =>
      lowest && highest ? { id, system, spread: roundHalfUp(highest.score - lowest.score), lowest, highest } : [],
    )
    .sort((a, b) => b.spread - a.spread)
    .slice(0, 1)
    .filter(({ spread }) => spread > 0);
}

/** Counts records as they come. */
export class Summarizer {
  private readonly totals = { scores: 0, unread: 0, unscored: 0, suppressed: 0, stated: 0, wrong: 0 };
  private readonly ratings = new Map([...SEVERITIES.toReversed(), 'UNKNOWN'].map((severity) => [severity, 0]));
  private readonly severities = new Map<Severity, number>(SEVERITIES.toReversed().map((severity) => [severity, 0]));
  private readonly versions = new Map<string, number>();
  private readonly sources = new Map<string, number>();
  private readonly findings = new FindingCounts();
  /** By system and id. */
  private readonly opinions = new Map<string, Opinion[]>();

  readonly add = (record: ScoreRecord): void => {
    const { id, source, system, vector, scores, stated, issues } = record;
    if (record.suppressed) this.totals.suppressed++;
    if (!scores || vector === null || system === null) {
      if (issues.length > 0) this.totals.unread++;
      if (isFailed(record)) return;
      this.findings.add(record);
      this.totals.unscored++;
      increment(this.ratings, findingSeverity(record)?.severity ?? 'UNKNOWN');
      return;
    }
    const isWrong = issues.some(({ code }) => code === 'score-mismatch');
    this.findings.add(record);
    this.totals.scores++;
    this.totals.stated += Number(isWrong || statesScore(stated));
    this.totals.wrong += Number(isWrong);
    increment(this.severities, scores.severity);
    increment(this.versions, system);
    increment(this.sources, source ?? '');
    if (id === null || source === null) return;
    const key = `${system} ${id}`;
    const known = this.opinions.get(key) ?? [];
    if (!known.some((other) => other.source === source && other.score === scores.overall))
      this.opinions.set(key, [...known, { source, score: scores.overall, vector }]);
  };

  result(): Summary {
    const disagreements = [...this.opinions].flatMap(([key, opinions]) =>
      opinions.length > 1 ? widest(key.slice(key.indexOf(' ') + 1), key.slice(0, key.indexOf(' ')), opinions) : [],
    );
    return {
      ...this.totals,
      findings: this.findings.total,
      findingsBySeverity: this.findings.byCategory(),
      bySeverity: Object.fromEntries(this.severities) as Summary['bySeverity'],
      unscoredBySeverity: Object.fromEntries(this.ratings) as Summary['unscoredBySeverity'],
      byVersion: commonestFirst(this.versions),
      bySource: commonestFirst(this.sources),
      disagreements: disagreements.sort((a, b) => b.spread - a.spread).slice(0, MAX_DISAGREEMENTS),
    };
  }
}

/**
 * Counts records by severity, version and source, and finds where sources disagree. A stream gives a promise.
 *
 * @example
 * const { bySeverity, wrong } = await summarize(extract(report));
 */
export function summarize(records: Iterable<ScoreRecord>): Summary;
export function summarize(records: AsyncIterable<ScoreRecord>): Promise<Summary>;
export function summarize(records: Records): Summary | Promise<Summary> {
  const summarizer = new Summarizer();
  return forEachRecord(records, summarizer.add)?.then(() => summarizer.result()) ?? summarizer.result();
}
