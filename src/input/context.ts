import { isError, type Place } from '../core/issue.js';
import { entryOf, type Entry, type Found } from '../model/finding.js';
import type { FoundScore } from '../model/found-score.js';
import type { TableScores } from '../sources/general/table.js';
import type { FirstPass } from '../sources/walk/first-pass.js';
import type { Passes } from '../sources/walk/walker.js';
import type { LineFinder } from '../syntax/node.js';
import type { Row } from '../syntax/table/row.js';
import type { ReadSettings } from './settings.js';

/** Hears every row of a table, from its headings on, with the scores in it. */
export type RowListener = (row: Row, table: TableScores, scores: readonly FoundScore[]) => void;

export interface Context {
  readonly settings: ReadSettings;
  readonly origin: Place;
  /** Present if the text is read in order to be edited. What has no such text, as an archive or YAML, is then refused. */
  readonly editing?: { readonly onRow: RowListener } | undefined;
  /** Whether the file is one of many in a folder or archive, where one of no known kind is skipped. */
  readonly isMember?: boolean | undefined;
  readonly mayBeEmpty?: boolean | undefined;
  /** Absent for a text that is in memory whole. */
  readonly passes?: Passes;
  /** Present during the first of two passes, which gives no entries. */
  readonly firstPass?: FirstPass;
}

/** Comes with the last text. `broken` says that an earlier stage failed, and that the failure is already known. */
export type Ending = 'whole' | 'broken';

/** Reads text of one syntax into a list of entries. A `CvssError` ends the document; the entries before it count. */
export interface Reader {
  push(text: string, end?: Ending): void;
  /** Present while the reader waits for code that is loaded on first use. Until then it gives no entries. */
  readonly load?: (() => Promise<void>) | undefined;
}

/** What a reader has found, as an entry of the file that it comes from. */
export function entryIn({ origin }: Pick<Context, 'origin'>, found: Found, lines?: LineFinder): Entry {
  // An error that the input is no data, such as a server's refusal among pages, may stand for any number of records.
  if ('code' in found)
    return { notice: { ...found, ...origin }, lines, isFatal: isError(found) && found.code === 'unknown-format' };
  if ('unknownKind' in found) return { ...found, ...origin };
  const entry = 'counted' in found ? found : entryOf(found);
  if ('counted' in entry) return entry;
  entry.origin = origin;
  entry.lines = lines;
  return entry;
}
