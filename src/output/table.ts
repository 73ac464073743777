import { formatCount } from '../core/text.js';
import { describeAffected } from '../model/affected.js';
import { evidenceOf, urgencyOf } from '../model/evidence.js';
import type { RescoredRecord } from '../model/record.js';
import { severityStyle, shortSystem, tableLines, type Column, type Screen } from './columns.js';
import type { Layout, LayoutOptions } from './layout.js';

const COLUMNS: readonly Column[] = [
  { heading: 'ID', isWhole: true },
  { heading: 'SCORE', alignsRight: true, isWhole: true },
  { heading: 'SEVERITY', styleOf: severityStyle, isWhole: true },
  { heading: 'VER' },
  { heading: 'SOURCE', yields: 1 },
  { heading: 'PRODUCT', yields: 2 },
  { heading: 'NOTE', styleOf: () => 'dim' },
  { heading: 'VECTOR', yields: 1 },
];

/** So many rows are held and sorted at a time, which bounds the memory. */
const SORTED_ROWS = 20_000;

interface Row {
  readonly cells: readonly string[];
  readonly sources: string[];
  readonly rank: number;
}

function cellsOf(record: RescoredRecord): string[] {
  const { id, system, vector, suppressed, originalScore } = record;
  const evidence = evidenceOf(record);
  const score =
    (originalScore === undefined ? '' : `${originalScore.toFixed(1)} -> `) + (evidence?.score?.toFixed(1) ?? '-');
  const version = vector === null ? '' : shortSystem(system!);
  const note = suppressed ? 'suppressed' : '';
  return [
    id ?? '',
    score,
    evidence?.severity ?? 'UNKNOWN',
    version,
    '',
    describeAffected(record),
    note,
    vector ?? 'no vector',
  ];
}

function render(rows: Iterable<Row>, screen: Screen): string {
  const sourceAt = COLUMNS.findIndex(({ heading }) => heading === 'SOURCE');
  const cells = [...rows]
    .sort((a, b) => b.rank - a.rank)
    .map((row) => row.cells.with(sourceAt, row.sources.join(', ')));
  const { width } = screen;
  const isTight = width !== undefined && tableLines(COLUMNS, cells).some(({ length }) => length > width);
  // The version has a column of its own, so the prefix is the first thing to go.
  const shown = isTight ? cells.map((row) => row.with(-1, row.at(-1)!.replace(/^\w+:\d[\d.]*\//, ''))) : cells;
  return `${tableLines(COLUMNS, shown, screen).join('\n')}\n`;
}

/** For people to read: the worst first, and one row for records that differ only in their source. */
export function tableLayout(options: LayoutOptions): Layout {
  const rows = new Map<string, Row>();
  let count = 0;
  let parts = 0;
  function nextPart(): string {
    const text = (parts++ > 0 ? '\n' : '') + render(rows.values(), options);
    rows.clear();
    return text;
  }
  return {
    head: '',
    separator: '',
    item(record) {
      const cells = cellsOf(record);
      // Without an id, nothing says that two rows are about the same thing.
      const key = record.id === null ? String(count++) : JSON.stringify([cells, record.components]);
      const text = rows.size >= SORTED_ROWS && !rows.has(key) ? nextPart() : '';
      const row: Row = rows.get(key) ?? { cells, sources: [], rank: urgencyOf(record) };
      if (record.source !== null && !row.sources.includes(record.source)) row.sources.push(record.source);
      rows.set(key, row);
      return text;
    },
    *tail() {
      if (rows.size > 0) yield nextPart();
      if (parts > 1)
        yield `\nThis table is sorted in ${parts} parts of up to ${formatCount(SORTED_ROWS)} rows each. Use --min-score to see the worst together.\n`;
    },
  };
}
