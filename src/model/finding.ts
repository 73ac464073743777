import { warning, type Issue, type Place } from '../core/issue.js';
import { quote } from '../core/text.js';
import type { LineFinder } from '../syntax/node.js';
import type { FoundScore } from './found-score.js';
import type { Labels } from './labels.js';
import type { Database, Revision } from './revision.js';

/** What a document reports once: one vulnerability or failed check, with any number of scores, none included. */
export interface Finding extends Labels {
  readonly place: Place;
  readonly scores: readonly FoundScore[];
  /** A number that the tool gives in place of a score with a vector, such as SARIF's `security-severity`. */
  readonly statedScore?: number | undefined;
  /** What else its document says of how severe it is. Checking and mending do not ask for it. */
  readonly ratingBeside?: (() => ToolRating | undefined) | undefined;
  /** True for the definition of a check that found nothing. Its scores are read, but it is no finding to people. */
  readonly isOnlyDefined?: boolean;
  /** For a record that this package wrote: whether that release kept the opinions beside a vector. */
  readonly written?: 'with opinions' | 'without opinions' | undefined;
  /** Present where the finding is a whole advisory, of which a later revision may follow. */
  readonly database?: Database | undefined;
  /** True if it only repeats another finding. It is checked and mended, but gives no record. */
  readonly isRepeat?: boolean;
  /** Set once it is read: the file, and for JSON Lines the line. */
  origin?: Place | undefined;
  /** Set once it is read, in JSON and YAML: finds the line of a pointer, which is done only when asked. */
  lines?: LineFinder | undefined;
}

/** How severe a tool says that a finding is, apart from any vector. */
export type ToolRating = Pick<Finding, 'rating' | 'statedScore'>;

/** A score about which nothing else is known, as a finding. */
export const loneFinding = (score: FoundScore): Finding => ({ place: score.place, scores: [score] });

/** An item that its kind calls informational or passed. */
export const informational = (place: Place): Finding => ({ place, scores: [], rating: 'NONE' });

const isMalicious = ({ id, aliases = [] }: Finding): boolean =>
  id?.startsWith('MAL-') === true || aliases.some((alias) => alias.startsWith('MAL-'));

export const revisionOf = ({ database, id, modified }: Finding): Revision | undefined =>
  database && id && modified ? { advisory: `${database} ${id}`, modified } : undefined;

/** The labels of an advisory that its database took back. It stays a record, so that a mirror can delete it. */
export const retracted = (reason: 'rejected' | 'withdrawn'): Labels => ({
  suppressed: true,
  reason,
  rating: undefined,
});

/** What a reader gives for an item. Informational items and passed checks are only counted, unless they have a score. */
export function entryOf(finding: Finding): Finding | Count {
  const { scores, statedScore, rating, isOnlyDefined } = finding;
  if (scores.length > 0) return finding;
  if (isOnlyDefined) return { counted: 'informational' };
  // Nobody scores a package that was made to do harm.
  if (statedScore === undefined && isMalicious(finding)) return { ...finding, rating: 'CRITICAL' };
  return rating === 'NONE' ? { counted: 'informational', revision: revisionOf(finding) } : finding;
}

/** A finding's scores, and the other places that repeat them. */
export const withCopies = (scores: readonly FoundScore[]): readonly FoundScore[] =>
  scores.some(({ copies }) => copies?.length)
    ? scores.flatMap((score) => [score, ...(score.copies ?? []).filter(({ site }) => site)])
    : scores;

/** An issue of a whole document rather than of one score. */
export interface Notice {
  /** It may lack its line, which `withLine` adds. */
  readonly notice: Issue;
  readonly lines?: LineFinder | undefined;
  /** True if its input broke off or was no data, so that an unknown number of records is missing. */
  readonly isFatal?: boolean;
  /** For a skipped file that may be a report: it has the name of one but is empty or broken, or it cannot be unpacked. */
  readonly skippedReport?: 'broken' | 'packed' | undefined;
}

/** What gives neither a record nor an issue of its own, but belongs to the account of a report. */
export interface Count {
  /** A skipped `file` is a folder's, a `member` an archive's, and a `value` one of several JSON values in a file. */
  readonly counted: 'informational' | 'bom without vulnerabilities' | `skipped ${'file' | 'member' | 'value'}`;
  /** 1 unless given. */
  readonly times?: number;
  /** An advisory without a score still takes the place of its older revisions. */
  readonly revision?: Revision | undefined;
}

/** JSON, XML or YAML that the general reader went through. That is no issue when converting, but nothing vouches for it. */
export interface UnknownKind extends Place {
  /** What the document is: `the XML document <order>`. */
  readonly unknownKind: string;
  /** Whether it holds one of FIRST's objects or elements, which a schema can check. */
  readonly holdsFirst: boolean;
}

/** The report itself says that its scan did not finish. */
export const incompleteScan = (why: string, place: Place): Issue =>
  warning('incomplete-scan', `the scan is not complete: ${why}`, place);

const NOT_COMPLETE =
  /^(error|fail(ed|ure)?|aborted|cancell?ed|stopped|interrupted|timed?.?out|(stop )?requested|pending|queued|running|paused|in.?progress)$/i;

/** Why a scan is not complete, if one of the statuses that its report gives it says so. */
export function failureByStatus(statuses: readonly string[]): string | undefined {
  const status = statuses.find((text) => NOT_COMPLETE.test(text));
  return status && `the report gives it the status ${quote(status)}`;
}

/** What a reader comes upon. */
export type Found = Finding | Issue | Count | UnknownKind;

/** The same once it knows its file. Each item of a report ends as one of these. */
export type Entry = Finding | Notice | Count | UnknownKind;

/** The file that something was read from, and the way to its lines. */
export type Whereabouts = Pick<Finding, 'origin' | 'lines'>;

/** The line of a place in a file. In JSON and YAML it has to be looked up, which takes time. */
export const lineOf = ({ line, path }: Place, { origin, lines }: Whereabouts): number | undefined =>
  line ?? origin?.line ?? (path === undefined ? undefined : lines?.lineOf(path));

export function withLine<Placed extends Place>(placed: Placed, entry: Whereabouts): Placed {
  const line = lineOf(placed, entry);
  return line === undefined ? placed : Object.assign({}, placed, { line });
}
