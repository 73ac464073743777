import { ratingOf } from '../model/ratings.js';
import {
  areHeadings,
  isRatedRow,
  isTellingCell,
  isVectorHeading,
  type Cells,
} from '../sources/general/table-layout.js';
import { TableSplitter, type Dialect } from '../syntax/table/splitter.js';
import { holdsVector, isVectorLike } from '../vector/recognize.js';
import { isContentLine } from './line-readers.js';
import { tableKindOf } from './table-reader.js';

const DELIMITERS = ['\t', ';', ',', '|'];
const SAMPLE_ROWS = 200;
/** `|---|:--:|`, or `--- | ---` */
const MARKDOWN_RULE = /^[ \t]*(?:\|[ :]*-[-:| ]*|:?-+:? *\|[-:| ]+)\r?$/m;

function sampleRows(sample: string, dialect: Dialect): Cells[] {
  const rows: Cells[] = [];
  const row = ({ cells }: { cells: Cells }): void => {
    if (rows.length < SAMPLE_ROWS && cells.some(Boolean)) rows.push(cells);
  };
  new TableSplitter(dialect, { row, fault: () => undefined, swallowsRows: () => false }).push(sample, true);
  return rows;
}

function tellingRows(rows: readonly Cells[], column: string | undefined): boolean[] {
  const isTelling = (cell: string): boolean => cell.toLowerCase() === column?.toLowerCase() || isTellingCell(cell);
  return rows.map(
    (cells) =>
      cells.length > 1 &&
      (cells.some(isTelling) || isRatedRow(cells) || areHeadings(cells) || tableKindOf(cells) !== undefined),
  );
}

/** How much a sample looks like a table of vectors with this delimiter; 0 for not at all. */
function fitness(sample: string, delimiter: string, column: string | undefined): number {
  const rows = sampleRows(sample, { delimiter });
  const telling = tellingRows(rows, column);
  const first = telling.indexOf(true);
  if (first < 0) return 0;
  const isTally = (cells: Cells): boolean => cells.length > 1 && ratingOf(cells[0]) !== undefined;
  const regular = rows.filter(
    (cells, index) => telling[index] || cells.length === rows[first]!.length || isTally(cells),
  ).length;
  // Prose has commas too, but no regular rows. Titles above the first row count little against a table.
  const isRegular = regular * 2 >= rows.length - Math.min(first, 6) || tableKindOf(rows[first]!) !== undefined;
  return isRegular ? telling.filter(Boolean).length + regular : 0;
}

function isOneColumn(sample: string, column: string | undefined): boolean {
  const lines = sample
    .split('\n', SAMPLE_ROWS)
    .filter(isContentLine)
    .map((line) => line.trim().replace(/^"(.*)"$/, '$1'));
  const isHeading = (line: string): boolean =>
    (line.length < 60 && !holdsVector(line) && isVectorHeading(line)) ||
    /^cvss[\w .]{0,12}$/i.test(line) ||
    line.toLowerCase() === column?.toLowerCase();
  const heading = lines.slice(0, 6).findIndex(isHeading);
  const below = lines.slice(heading + 1);
  return (
    heading >= 0 && !lines.slice(0, heading).some(holdsVector) && below.filter(isVectorLike).length * 2 >= below.length
  );
}

/** How the table that the sample begins is written, or undefined if it is no table of vectors. */
export function detectDialect(sample: string, column: string | undefined): Dialect | undefined {
  const [, declared] = /^"?sep=(.)"?\r?\n/i.exec(sample) ?? [];
  if (declared) return { delimiter: declared };
  const scores = DELIMITERS.map((delimiter) => (sample.includes(delimiter) ? fitness(sample, delimiter, column) : 0));
  const best = Math.max(...scores);
  const delimiter = best > 0 ? DELIMITERS[scores.indexOf(best)] : undefined;
  const markdown = { delimiter: '|', isMarkdown: true };
  // A Markdown table may stand in a cell of another table, too.
  const mayBeMarkdown =
    (MARKDOWN_RULE.test(sample) || /^[ \t]*\|.*\|[ \t\r]*$/m.test(sample)) && (delimiter ?? '|') === '|';
  if (mayBeMarkdown && tellingRows(sampleRows(sample, markdown), column).includes(true)) return markdown;
  return delimiter ? { delimiter } : isOneColumn(sample, column) ? { delimiter: '\t' } : undefined;
}

/** For a table that the caller vouches for: the commonest delimiter. */
export const likeliestDialect = (sample: string): Dialect => ({
  delimiter: DELIMITERS.slice(0, -1).reduce((best, next) =>
    sample.split(next).length >= sample.split(best).length ? next : best,
  ),
});
