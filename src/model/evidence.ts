import { UsageError } from '../core/issue.js';
import { hash, quote } from '../core/text.js';
import { SEVERITIES, type Severity } from '../systems/definition.js';
import { CVSS_3_1 } from '../systems/registry.js';
import { isAdvisoryId, isCve } from './ids.js';
import { bandOf, ratingOf, worstScore } from './ratings.js';
import type { ScoreRecord } from './record.js';

/** The best that is known of how severe a finding is: a score and its severity, or a rating alone. */
export interface Evidence {
  readonly score: number | undefined;
  readonly severity: Severity;
  /** The score, or for a rating the highest score of its band. */
  readonly atMost: number;
}

const TOP_OF_BAND = new Map(CVSS_3_1.severities);

export const evidenceOfRating = (severity: Severity): Evidence => ({
  score: undefined,
  severity,
  atMost: TOP_OF_BAND.get(severity)!,
});

/** The most specific first, as with the overall score of a vector. */
const STATED_ORDER = ['environmental', 'temporal', 'threat', 'score', 'base'] as const;

/** A record's vector, else its stated score, else its rating. Undefined if it has none of them. */
export function evidenceOf({
  scores,
  stated,
  rating,
}: Pick<ScoreRecord, 'scores' | 'stated' | 'rating'>): Evidence | undefined {
  if (scores) return { score: scores.overall, severity: scores.severity, atMost: scores.overall };
  const score = STATED_ORDER.map((key) => worstScore([stated[key]])).find(Boolean);
  if (score !== undefined) return { score, severity: bandOf(score), atMost: score };
  const severity = rating ?? ratingOf(stated.baseSeverity ?? stated.severity);
  if (severity) return evidenceOfRating(severity);
  // Tools write 0 for "not scored" too, so it counts only where nothing else is said.
  return STATED_ORDER.some((key) => stated[key] === 0) ? { score: 0, severity: 'NONE', atMost: 0 } : undefined;
}

/** For sorting. What has no evidence comes below every score. */
export const gravityOf = (record: ScoreRecord): number => evidenceOf(record)?.atMost ?? -1;

/**
 * The same for a list that people read: by severity first, so that the 10.0 HIGH of CVSS 2.0 follows what is CRITICAL,
 * and with what is suppressed last.
 */
export function urgencyOf(record: ScoreRecord, severity?: Severity): number {
  const evidence = evidenceOf(record);
  return (
    (evidence ? SEVERITIES.indexOf(severity ?? evidence.severity) * 11 + evidence.atMost : -1) -
    (record.suppressed ? 100 : 0)
  );
}

/** The severity that a gate goes by. The scale of CVSS 2.0 ends at High, but 9.0 is critical in every version. */
export const gateSeverity = ({ severity, atMost }: Evidence): Severity => (atMost >= 9 ? 'CRITICAL' : severity);

export type Threshold = (evidence: Evidence | undefined) => boolean;

/** A test of whether evidence reaches a severity or a score. */
export function readThreshold(text: string): Threshold {
  const rank = SEVERITIES.findIndex((severity) => severity === text.toUpperCase());
  const least = /^\d+([.,]\d+)?$/.test(text) ? Number(text.replace(',', '.')) : NaN;
  if (rank < 0 && !(least <= 10))
    throw new UsageError(
      `cannot fail on ${quote(text)}; expected low, medium, high, critical, or a score from 0 to 10`,
    );
  return (evidence) =>
    evidence !== undefined &&
    (rank < 0 ? evidence.atMost >= least : SEVERITIES.indexOf(gateSeverity(evidence)) >= rank);
}

/** What stands for a vulnerability under all its names: its only CVE, else its own id. */
export function vulnerabilityOf({ id, aliases = [] }: Pick<ScoreRecord, 'id' | 'aliases'>): string | null {
  if (id === null || isCve(id)) return id?.toUpperCase() ?? null;
  const [cve, other] = aliases.filter(isCve);
  return cve !== undefined && other === undefined ? cve.toUpperCase() : id;
}

/** The same for all records of one vulnerability, with those that are suppressed apart. Undefined without an id. */
export function vulnerabilityKey(record: ScoreRecord): string | undefined {
  const name = vulnerabilityOf(record);
  return name === null ? undefined : `${record.suppressed ? 'suppressed' : 'live'} ${name}`;
}

/** The same for the records of one vulnerability in the same products. */
export function findingKey(record: ScoreRecord): string {
  const { location, vector, products = [], components = [], suppressed } = record;
  // XML may have all its findings on one line, where one with a vector must not stand for one without.
  let key = `${vulnerabilityOf(record) ?? JSON.stringify([location, vector === null])}\0${suppressed ? 'suppressed' : 'live'}`;
  for (const product of products) key += `\0${product}`;
  for (const { name, version = '', purl = '' } of components) key += `\0${name}\0${version}\0${purl}`;
  // Keys are kept by the thousand, and an advisory's score may have thousands of products.
  return key.length > 600 ? key.slice(0, 100) + hash(key) : key;
}

/** A record's title, where its id is only a scanner's number, or absent. */
export const tellingTitle = ({ id, title = '' }: ScoreRecord): string =>
  isAdvisoryId(id ?? '') || title === id ? '' : title;
