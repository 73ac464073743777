import { isError, type Issue, type Place } from '../core/issue.js';
import type { Scores } from '../vector/group-scores.js';
import type { Stated } from '../vector/stated.js';
import { LABELS, type Component, type Rating } from './labels.js';

/** One score of a document, labelled and checked, or one finding that has no vector. */
export interface ScoreRecord {
  /** The vulnerability's id. */
  id: string | null;
  /** Its other ids. Absent where it has none. */
  aliases?: string[];
  /** Who scored it. */
  source: string | null;
  /** `Primary` or `Secondary`. */
  type: string | null;
  /** Present where the document says what the score applies to. */
  products?: string[];
  /** The same things, each with its name, and its version and package URL where the document has them. */
  components?: Component[];
  /** Present where the document sets the finding aside. */
  suppressed?: true;
  /** Why it is suppressed, as a CycloneDX analysis state, where the document says that. */
  vexState?: string;
  /** The tool's own rating, unless the record's vector reaches it. */
  rating?: Rating;
  /** A higher score than the record's own that its finding has: one that no vector confirms, or one that `best` left out. */
  statedScore?: number;
  /** Present where a gate cannot judge the finding, such as for a rating on a scale that is not known. */
  unjudged?: true;
  /** The database that its id is from, where a BOM says so and the id itself does not. */
  idSource?: string;
  /** A scanner's name for the finding. */
  title?: string;
  /** Why it is suppressed, in the words of the document or of a profile's rule. */
  reason?: string;
  /** When its advisory last changed, as ISO 8601 in UTC: in NVD's feeds, CVE records and OSV. */
  modified?: string;
  location: Place;
  system: string | null;
  /** Canonical; null where none could be read. */
  vector: string | null;
  scores: Scores | null;
  stated: Stated;
  issues: Issue[];
}

export const isFailed = (record: ScoreRecord): boolean => record.issues.some(isError);

/** On its way to `best`, a record of an advisory says which one that is. */
export type AdvisoryRecord = ScoreRecord & { advisory?: string };

export type RescoredRecord = ScoreRecord & { originalScore?: number };

/** What a format or a command wants besides good scores. */
export interface Wanted {
  /** Every record that has an issue, be its vector missing or broken. */
  readonly bad?: boolean | undefined;
  /** One record for each finding without a vector. */
  readonly unscored?: boolean | undefined;
  /** None of the definitions that a report has for checks that found nothing. */
  readonly findingsOnly?: boolean;
  /** Nothing of a record but its vector. */
  readonly vectorsOnly?: boolean;
  /** The line of each record, in JSON too. */
  readonly lines?: boolean;
  /** On each re-scored record, its score from before. */
  readonly originalScores?: boolean;
}

/** A record on its way to a gate. */
export interface JudgedRecord extends RescoredRecord {
  /** Present if `system` or `source` left it no score. */
  readonly isFiltered?: true;
  /** Present if a profile accepted it until a day that has passed. */
  readonly hasExpired?: true;
  /** Present if it was read from what a release wrote that kept no rating beside a vector. */
  readonly mayLackRating?: true;
}

export const hasLabels = (record: ScoreRecord): boolean => LABELS.some(({ key }) => (record[key] ?? null) !== null);

export const hasVector = ({ vector }: ScoreRecord): boolean => vector !== null;

/** Whether a record goes to a consumer that wants this much. */
export const isListed = (record: ScoreRecord, { bad, unscored }: Wanted): boolean =>
  hasVector(record) || unscored === true || (bad === true && record.issues.length > 0);
