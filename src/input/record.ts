import { isError, type Issue, type Place } from '../core/issue.js';
import type { Reading } from '../formats/reading.js';
import type { System } from '../systems/system.js';
import { checkReading } from '../validation/check.js';
import { readVector } from '../vector/read.js';
import type { Scores } from '../vector/scores.js';
import type { Stated } from '../vector/stated.js';
import { labelsInName } from './file-names.js';
import type { Found } from './reader.js';

/** One score of a document, labelled and checked. */
export interface ScoreRecord {
  /** The vulnerability's id. */
  id: string | null;
  /** Who scored it. */
  source: string | null;
  /** `Primary` or `Secondary`. */
  type: string | null;
  /** Present where the document says what the score applies to. */
  products?: string[];
  location: Place;
  system: string | null;
  /** Canonical; null where none could be read. */
  vector: string | null;
  scores: Scores | null;
  stated: Stated;
  issues: Issue[];
}

function withAssumed(reading: Reading, system: System): Reading {
  const issues = reading.issues.filter(({ code }) => code !== 'version-assumed');
  if (issues.length === reading.issues.length || !reading.vector) return reading;
  const { vector } = readVector(reading.vector.toString({ prefix: 'none' }), { hint: system });
  return vector?.catalogue === system ? { ...reading, vector, system, issues } : reading;
}

/** Gives an issue the place of its score, where it has no closer one. */
export function locate(issue: Issue, { finding, origin, lineOf }: Found): Issue {
  const path = issue.path ?? finding.place.path;
  const line = issue.line ?? finding.place.line ?? origin.line ?? (path === undefined ? undefined : lineOf?.(path));
  return { ...issue, ...(line !== undefined && { line }), ...(path !== undefined && { path }) };
}

const label = (text: string | null | undefined): string | null => text?.trim() || null;

export function toRecord(found: Found, assume: System | undefined): ScoreRecord {
  const { place, document, labels: own } = found.finding;
  const { file } = found.origin;
  const labels = (document && !own.id && file !== undefined && labelsInName(file)) || own;
  const reading = assume ? withAssumed(found.finding.reading, assume) : found.finding.reading;
  const { scores, issues } = checkReading(reading);
  const record: ScoreRecord = {
    id: label(labels.id),
    source: label(labels.source),
    type: label(labels.type),
    location: { ...found.origin, ...place },
    system: reading.system?.id ?? null,
    vector: reading.vector?.toString() ?? null,
    scores,
    stated: reading.stated,
    issues: issues.map((issue) => locate(issue, found)),
  };
  if (labels.products?.length) record.products = [...labels.products];
  return record;
}

/** An issue apart from its record has to say which file and vulnerability it concerns. */
export const detach = (issue: Issue, { id, location: { file } }: ScoreRecord): Issue => ({
  ...issue,
  ...(file !== undefined && { file }),
  ...(id !== null && { id }),
});

export const isFailed = (record: ScoreRecord): boolean => record.issues.some(isError);
