import { formatCount, printable } from '../../core/text.js';
import { affectedBy } from '../../model/affected.js';
import { evidenceOf, urgencyOf } from '../../model/evidence.js';
import { distinct } from '../../model/ids.js';
import type { ScoreRecord } from '../../model/record.js';
import { shortSystem } from '../../output/columns.js';
import { button, element } from '../dom.js';

export interface RecordColumn {
  readonly heading: string;
  readonly text: (record: ScoreRecord) => string;
  /** What it sorts by, highest first, where that is not its text. */
  readonly rank?: (record: ScoreRecord) => number;
}

function scoreText(record: ScoreRecord): string {
  const evidence = evidenceOf(record);
  return [evidence?.score?.toFixed(1), evidence?.severity].filter(Boolean).join(' ');
}

const PRODUCTS_SHOWN = 3;

export const productNames = (record: ScoreRecord): string[] =>
  affectedBy(record).map(({ component: { name, version } }) => (version ? `${name} ${version}` : name));

function productText(record: ScoreRecord): string {
  const names = productNames(record);
  return (
    names.slice(0, PRODUCTS_SHOWN).join(', ') +
    (names.length > PRODUCTS_SHOWN ? ` and ${formatCount(names.length - PRODUCTS_SHOWN)} more` : '')
  );
}

const marksOf = ({ suppressed, vector, issues }: ScoreRecord): string[] =>
  distinct([
    ...(suppressed ? ['suppressed'] : []),
    ...(vector === null ? ['no vector'] : []),
    ...issues.map(({ code }) => code),
  ]);

export const SCORE_COLUMN: RecordColumn = { heading: 'Score', text: scoreText, rank: urgencyOf };

export const RECORD_COLUMNS: readonly RecordColumn[] = [
  { heading: 'Id', text: ({ id }) => id ?? '' },
  SCORE_COLUMN,
  { heading: 'CVSS', text: ({ system }) => shortSystem(system ?? '') },
  { heading: 'Source', text: ({ source }) => source ?? '' },
  { heading: 'Product', text: productText },
  { heading: 'Notes', text: (record) => marksOf(record).join(', '), rank: (record) => marksOf(record).length },
  { heading: 'Vector', text: ({ vector }) => vector ?? '' },
];

function cellContent(column: RecordColumn, record: ScoreRecord): (HTMLElement | string)[] {
  const text = printable(column.text(record));
  if (column === SCORE_COLUMN && text)
    return [element('span', { class: 'badge', 'data-severity': evidenceOf(record)!.severity }, text)];
  // A vector wraps after a slash.
  return column.heading === 'Vector'
    ? text.split(/(?<=\/)/).flatMap((pair) => [pair, element('wbr')])
    : text
      ? [text]
      : [];
}

/** The roles are spelled out, since on a narrow screen the rows are not laid out as a table. */
export function recordRow(record: ScoreRecord, load: (vector: string) => void): HTMLElement {
  const { id, vector, suppressed } = record;
  const cells = RECORD_COLUMNS.map((column) =>
    element('td', { role: 'gridcell', 'data-column': column.heading }, ...cellContent(column, record)),
  );
  const loader =
    vector === null
      ? []
      : [
          button(
            'Load',
            () => {
              load(vector);
            },
            { 'aria-label': `Load ${printable(id ?? vector)} into the calculator` },
          ),
        ];
  return element(
    'tr',
    { role: 'row', ...(suppressed && { class: 'suppressed' }) },
    ...cells,
    element('td', { role: 'gridcell' }, ...loader),
  );
}
