import { isVectorHeading } from '../sources/table-layout.js';
import { holdsVector, isVectorLike } from '../sources/vector-like.js';
import { isContentLine } from './line-readers.js';
import { parseRows } from './table-rows.js';

const DELIMITERS = ['\t', ';', ','];
const SAMPLE_ROWS = 200;

/** How much a sample looks like a table of vectors with this delimiter; 0 for not at all. */
function fitness(sample: string, delimiter: string, column: string | undefined): number {
  const rows = parseRows(sample, delimiter, 1)
    .rows.slice(0, SAMPLE_ROWS)
    .map(({ cells }) => cells.map((cell) => cell.trim()));
  const isTelling = (cell: string): boolean =>
    isVectorHeading(cell) || cell.toLowerCase() === column?.toLowerCase() || isVectorLike(cell);
  const telling = rows.map((cells) => cells.length > 1 && cells.some(isTelling));
  const first = telling.indexOf(true);
  if (first < 0) return 0;
  const regular = rows.filter((cells, index) => telling[index] || cells.length === rows[first]!.length).length;
  // Prose has commas too, but no regular rows. Titles above the first row count little against a table.
  return regular * 2 >= rows.length - Math.min(first, 6) ? telling.filter(Boolean).length + regular : 0;
}

/** The delimiter of the table that the sample begins, or undefined if it is no table of vectors. */
export function detectDelimiter(sample: string, column: string | undefined): string | undefined {
  const [, declared] = /^"?sep=(.)"?\n/i.exec(sample) ?? [];
  if (declared) return declared;
  const scores = DELIMITERS.map((delimiter) => (sample.includes(delimiter) ? fitness(sample, delimiter, column) : 0));
  const best = Math.max(...scores);
  if (best > 0) return DELIMITERS[scores.indexOf(best)];

  // One column under a heading.
  const lines = sample
    .split('\n', SAMPLE_ROWS)
    .filter(isContentLine)
    .map((line) => line.trim().replace(/^"(.*)"$/, '$1'));
  const heading = lines
    .slice(0, 6)
    .findIndex(
      (line) =>
        isVectorHeading(line) || /^cvss[\w .]{0,12}$/i.test(line) || line.toLowerCase() === column?.toLowerCase(),
    );
  const below = lines.slice(heading + 1);
  return heading >= 0 &&
    !lines.slice(0, heading).some(holdsVector) &&
    below.filter(isVectorLike).length * 2 >= below.length
    ? '\t'
    : undefined;
}

/** For a table that the caller vouches for: the commonest delimiter. */
export const likeliestDelimiter = (sample: string): string =>
  DELIMITERS.reduce((best, delimiter) =>
    sample.split(delimiter).length >= sample.split(best).length ? delimiter : best,
  );
