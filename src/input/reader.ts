import type { Issue, Place } from '../core/issue.js';
import type { Finding } from '../sources/finding.js';
import type { ReadSettings } from './settings.js';

export interface Found {
  readonly finding: Finding;
  /** The file, and for JSON Lines the line. */
  readonly origin: Place;
  /** In JSON text, the line of a pointer. It is worked out only when asked. */
  readonly lineOf?: (path: string) => number | undefined;
}

/** An issue of a whole document rather than of one score. */
export interface Notice {
  readonly notice: Issue;
  /** True if a member of a folder or archive was of no known kind. */
  readonly skipped?: true;
}

export type Entry = Found | Notice;

/**
 * One stage of reading. Both methods are lazy, so nothing is read before its consumer asks, and a
 * `CvssError` that ends the document comes after all the entries before it.
 */
export interface Reader<Chunk> {
  push(chunk: Chunk): Iterable<Entry>;
  /** `broken` says that an earlier stage failed: what is left is incomplete, and the failure is already known. */
  end(broken: boolean): Iterable<Entry>;
}

export interface Context {
  readonly settings: ReadSettings;
  readonly origin: Place;
}

export const notice = ({ origin }: Context, issue: Issue): Notice => ({ notice: { ...issue, ...origin } });
