import {
  asError,
  checkCare,
  CvssError,
  isAssumption,
  isError,
  isMismatch,
  type Issue,
  type Place,
} from '../core/issue.js';
import type { System } from '../systems/system.js';
import { scoreChoices, type Scores } from '../vector/group-scores.js';
import { readVector } from '../vector/read.js';
import { claimIssues, type Stated } from '../vector/stated.js';
import { CHOICES, type Vector } from '../vector/vector.js';

/** What one place in a document says, before its claims are checked. */
export interface Reading {
  readonly vector?: Vector | undefined;
  readonly system?: System | undefined;
  readonly stated: Stated;
  readonly issues: readonly Issue[];
  /** Warnings that a valid document may have. */
  readonly remarks?: readonly Issue[] | undefined;
  /** Where a claim stands, if that is known more closely than the place of the whole. */
  placeOf?: ((claim: keyof Stated) => Place | undefined) | undefined;
}

/** Scores a reading, and adds an issue for each claim that its vector contradicts. */
export function checkReading({ vector, stated, issues, placeOf }: Reading): { scores: Scores | null; issues: Issue[] } {
  if (!vector) return { scores: null, issues: [...issues] };
  const scores = scoreChoices(vector.catalogue, vector[CHOICES]);
  const mismatches = claimIssues(vector, stated, placeOf, scores);
  return { scores, issues: issues.length > 0 ? [...issues, ...mismatches] : mismatches };
}

/** The options of `fromJson` and `fromXml`. */
export interface ReadDocumentOptions {
  /** Refuse a document that needs a repair. */
  readonly strict?: boolean | undefined;
  /** Give the vector although a stated score, severity or metric contradicts it. */
  readonly lenient?: boolean | undefined;
  /** Hears each warning of a document that was read. */
  readonly onIssue?: ((issue: Issue) => void) | undefined;
}

/** The vector of a lone document. `earlier` are the issues found on the way to the reading. */
export function acceptReading(
  reading: Reading,
  earlier: readonly Issue[],
  options: ReadDocumentOptions | undefined,
): Vector {
  checkCare(options ?? {});
  const own = checkReading(reading).issues.map((issue) =>
    isMismatch(issue) && !options?.lenient ? asError(issue) : issue,
  );
  const found = [...earlier, ...own, ...(reading.remarks ?? [])];
  const issues = options?.strict ? found.map(asError) : found;
  if (!reading.vector || issues.some(isError)) throw new CvssError(issues);
  for (const issue of issues) options?.onIssue?.(issue);
  return reading.vector;
}

export const isNoAssumption = (issue: Issue): boolean => !isAssumption(issue);

/** The score in the caller's system, if its own was only assumed. */
export function withAssumed<Found extends Reading>(found: Found, system: System | undefined): Found {
  if (!system || !found.vector) return found;
  const { issues, remarks = [] } = found;
  if (issues.every(isNoAssumption) && remarks.every(isNoAssumption)) return found;
  const { vector } = readVector(found.vector.toString({ prefix: 'none' }), { hint: system });
  if (vector?.catalogue !== system) return found;
  return { ...found, vector, system, issues: issues.filter(isNoAssumption), remarks: remarks.filter(isNoAssumption) };
}
