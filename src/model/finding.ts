import type { Issue, Place } from '../core/issue.js';
import type { LineFinder } from '../syntax/node.js';
import type { FoundScore } from './found-score.js';
import type { Labels } from './labels.js';

/** What a document reports once: one vulnerability or failed check, with any number of scores, none included. */
export interface Finding extends Labels {
  readonly place: Place;
  readonly scores: readonly FoundScore[];
  /** A number that the tool gives in place of a score with a vector, such as SARIF's `security-severity`. */
  readonly statedScore?: number | undefined;
  /** True for the definition of a check that found nothing. Its scores are read, but a gate does not judge it. */
  readonly isOnlyDefined?: boolean;
  /** True if it only repeats another finding. It is checked and mended, but gives no record. */
  isRepeat?: boolean;
  /** Set once it is read: the file, and for JSON Lines the line. */
  origin?: Place | undefined;
  /** Set once it is read, in JSON and YAML: finds the line of a pointer, which is done only when asked. */
  lines?: LineFinder | undefined;
}

/** A score about which nothing else is known, as a finding. */
export const loneFinding = (score: FoundScore): Finding => ({ place: score.place, scores: [score] });

/** Informational items and passed checks are no findings, unless they have a score. */
export const isWorthReporting = ({ scores, rating, isOnlyDefined }: Finding): boolean =>
  scores.length > 0 || (rating !== 'NONE' && !isOnlyDefined);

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
  /** True if a member of a folder or archive was of no known kind. */
  readonly skipped?: true;
}

/** What reading gives. */
export type Entry = Finding | Notice;

/** The line of a place in a file. In JSON and YAML it has to be looked up, which takes time. */
export const lineOf = (
  { line, path }: Place,
  { origin, lines }: Pick<Finding, 'origin' | 'lines'>,
): number | undefined => line ?? origin?.line ?? (path === undefined ? undefined : lines?.lineOf(path));

export function withLine<Placed extends Place>(placed: Placed, entry: Pick<Finding, 'origin' | 'lines'>): Placed {
  const line = lineOf(placed, entry);
  return line === undefined ? placed : { ...placed, line };
}
