import { distinct } from '../core/collections.js';
import type { Issue, Place } from '../core/issue.js';
import { checkReading, isNoAssumption, withAssumed } from '../formats/reading.js';
import { lineOf, type Finding, type Whereabouts } from '../model/finding.js';
import { failedScore, readyScore, type FoundScore } from '../model/found-score.js';
import type { Labels } from '../model/labels.js';
import { isFailed, type ScoreRecord } from '../model/record.js';
import { ownSeverity } from '../model/severity.js';
import type { System } from '../systems/system.js';
import { statesScore } from '../vector/stated.js';
import type { Vector } from '../vector/vector.js';
import { labelsInName } from './file-names.js';

/** Gives an issue the place of its score, where it has no closer one. */
export function locate(issue: Issue, { place }: FoundScore, finding: Whereabouts): Issue {
  const path = issue.path ?? place.path;
  const line = issue.line ?? place.line ?? lineOf(path === undefined ? {} : { path }, finding);
  const { sheet, row } = place;
  return {
    ...issue,
    ...(line !== undefined && { line }),
    ...(path !== undefined && { path }),
    ...(sheet !== undefined && { sheet, row: row! }),
  };
}

const label = (text: string | null | undefined): string | null => text?.trim() || null;

const NO_LABELS: Labels = {};

/** FIRST's documents have no place for labels, so `--out-dir` keeps those in the file's name. */
function ownLabels({ document, labels }: FoundScore, { id, origin }: Finding): Labels {
  const isNameless = document && !id && !labels?.id && origin?.file !== undefined;
  return (isNameless && labelsInName(origin.file!)) || (labels ?? NO_LABELS);
}

/** Spelled out, since spreading places of so many shapes is slow. */
function joinPlaces(origin: Place | undefined, { line = origin?.line, path, sheet, row }: Place): Place {
  const place: Place = {};
  if (origin?.file !== undefined) place.file = origin.file;
  if (line !== undefined) place.line = line;
  if (path !== undefined) place.path = path;
  return sheet === undefined ? place : { ...place, sheet, row: row! };
}

/** Adds the labels that a record has only where there is something to say. */
function addLabels(record: ScoreRecord, own: Labels, finding: Finding): void {
  const { products, components } = own.products || own.components ? own : finding;
  const names = products?.filter(Boolean) ?? (components && distinct(components.map(({ name }) => name)));
  if (names?.length) record.products = names;
  const given = own.aliases ?? finding.aliases;
  const aliases = given?.length ? distinct(given).filter((alias) => alias && alias !== record.id) : undefined;
  if (aliases?.length) record.aliases = aliases;
  if (components?.length) record.components = components.map((component) => ({ ...component }));
  else if (names?.length) record.components = names.map((name) => ({ name }));
  if (finding.suppressed) record.suppressed = true;
  if (finding.suppressed && finding.vexState) record.vexState = finding.vexState;
  if (finding.unjudged) record.unjudged = true;
  if (finding.title) record.title = finding.title;
  if (finding.suppressed && finding.reason) record.reason = finding.reason;
  if (finding.idSource) record.idSource = finding.idSource;
  if (finding.modified) record.modified = finding.modified;
}

export interface RecordOptions {
  /** The system of a vector that does not name its own. */
  readonly assume?: System | undefined;
  /** May raise the level of each issue, but for the warnings that a valid document may have. */
  readonly judge?: (issue: Issue) => Issue;
  /** Leaves out the lines that would have to be searched for, where most issues are never shown. */
  readonly skipsLines?: boolean | undefined;
}

const asItIs = (issue: Issue): Issue => issue;

export function toRecord(found: FoundScore, finding: Finding, options: RecordOptions = {}): ScoreRecord {
  const { assume, judge = asItIs } = options;
  const where = options.skipsLines ? { origin: finding.origin } : finding;
  const own = ownLabels(found, finding);
  const reading = withAssumed(found, assume);
  const { scores, issues } = checkReading(reading);
  const record: ScoreRecord = {
    id: label(own.id ?? finding.id),
    source: label(own.source ?? finding.source),
    type: label(own.type ?? finding.type),
    location: joinPlaces(finding.origin, found.place),
    system: reading.system?.id ?? null,
    vector: reading.vector?.toString() ?? null,
    scores,
    stated: reading.stated,
    issues: issues.map((issue) => judge(locate(issue, found, where))),
  };
  for (const remark of reading.remarks ?? []) record.issues.push(locate(remark, found, where));
  for (const copy of found.copies ?? []) {
    const again = toRecord(copy, finding, options);
    record.stated = { ...again.stated, ...record.stated };
    record.issues.push(...again.issues.filter(isNoAssumption));
  }
  addLabels(record, own, finding);
  return record;
}

/** One record for each score of a finding, or one without a vector if it has none. */
export function recordsOf(finding: Finding, options?: RecordOptions): ScoreRecord[] {
  const { place, scores, statedScore: score } = finding;
  const records = scores.map((found) => toRecord(found, finding, options));
  // Tools write 0 where they have no score of a version, which must not hide the score that they do have.
  const isOnlyZero = (record: ScoreRecord): boolean => record.vector === null && !ownSeverity(record)?.score;
  if (
    records.length === 0 ||
    (score !== undefined && records.every((record) => isOnlyZero(record) && !isFailed(record)))
  )
    records.push(toRecord({ place, stated: score === undefined ? {} : { score }, issues: [] }, finding));
  return records;
}

/** Whether there is a vector, and a stated score that was compared with it. */
export const isChecked = (found: FoundScore): boolean =>
  found.vector !== undefined &&
  (found.statesScore === true || statesScore(found.stated) || (found.copies ?? []).some(isChecked));

/** An issue apart from its record has to say which file and vulnerability it concerns. */
export const detach = (issue: Issue, { id, location: { file } }: ScoreRecord): Issue => ({
  ...issue,
  ...(file !== undefined && { file }),
  ...(id !== null && { id }),
});

/** An item or row that is too broken to be read is a record without a vector. */
export function failedRecord(issue: Issue): ScoreRecord {
  const { file, line } = issue;
  const place = line === undefined ? {} : { line };
  return toRecord(failedScore(place, [issue]), { place, scores: [], origin: file === undefined ? {} : { file } });
}

/** The record of a vector that came from no document. */
export const recordOfVector = (vector: Vector): ScoreRecord =>
  toRecord(readyScore({}, vector), { place: {}, scores: [] });
