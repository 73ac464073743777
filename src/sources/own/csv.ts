import { unescapeText } from '../../core/text.js';
import { tryParse } from '../../syntax/json/scan.js';
import { scoreIn } from '../../vector/stated.js';
import { productsIn } from '../general/table-labels.js';
import type { CellFinder, TableKind } from '../kind.js';
import { computedScore } from './computed.js';
import { LABELS, readLabels, type Label } from './read-labels.js';

/** The columns of `--to csv`. They never change, and our CSV of any release is recognised by them alone. */
export const CSV_COLUMNS = [
  'id',
  'source',
  'type',
  'system',
  'vector',
  'base',
  'temporal',
  'environmental',
  'overall',
  'severity',
  'products',
] as const;

/** What `--unscored` and `csv-excel` add: the other labels, and the score that a finding without a vector states. */
export const FURTHER_COLUMNS = [
  ...LABELS.map(({ key }) => key).filter((key) => !CSV_COLUMNS.some((column) => column === key)),
  'statedScore',
] as const;

/** For a person to read, `csv-excel` has lists joined by this, and beside `components` a column for each other part. */
export const LIST_SEPARATOR = '; ';
export const COMPONENT_COLUMNS = { name: 'components', version: 'versions', purl: 'purls' } as const;

// A leading apostrophe keeps a spreadsheet from running a cell as a formula. Text that has one gains another.
const FORMULA = /^'*\s*[=+\-@＝＋－＠]/;

export const withoutFormula = (text: string): string => (FORMULA.test(text) ? `'${text}` : text);

const unguarded = (cell = ''): string => (cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell);

function labelIn(cell: CellFinder, { key, shape }: Label): unknown {
  const text = unescapeText(unguarded(cell(key)?.text));
  if (shape === 'text' || shape === 'flag') return text;
  if (!cell(COMPONENT_COLUMNS.version)) return shape === 'texts' ? productsIn(text) : tryParse(text || '[]');
  const listAt = (column: string): string[] => unguarded(cell(column)?.text).split(/; ?/).map(unescapeText);
  if (shape === 'texts') return listAt(key);
  const versions = listAt(COMPONENT_COLUMNS.version);
  const purls = listAt(COMPONENT_COLUMNS.purl);
  return text === '' ? [] : listAt(key).map((name, index) => ({ name, version: versions[index], purl: purls[index] }));
}

export const ownCsv: TableKind = {
  name: 'records',
  tells: (has) => CSV_COLUMNS.every(has),
  labels: (cell) => readLabels((label) => labelIn(cell, label)),
  read(cell) {
    const vector = cell('vector')!;
    const stated = cell('statedScore');
    if (vector.text === '' && stated) return { scores: [], statedScore: scoreIn(stated.text) };
    return { scores: [computedScore({ place: vector.place, vector, claims: [] }, (name) => cell(name))] };
  },
};
