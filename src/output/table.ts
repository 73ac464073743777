import { getOrAdd } from '../core/collections.js';
import { formatCount } from '../core/text.js';
import { describeAffected } from '../model/affected.js';
import { findingKey, tellingTitle } from '../model/identity.js';
import type { RescoredRecord, ScoreRecord } from '../model/record.js';
import { findingSeverity, listRank, ownSeverity, rankOf, whyWorse, worse, type Assessment } from '../model/severity.js';
import { severityStyle, shortSystem, tableLines, type Column, type Screen } from './columns.js';
import type { Layout, LayoutOptions } from './layout.js';

export const COLUMNS: readonly Column[] = [
  { heading: 'ID', isWhole: true },
  { heading: 'SCORE', alignsRight: true, isWhole: true },
  { heading: 'SEVERITY', styleOf: severityStyle, isWhole: true },
  { heading: 'VER' },
  { heading: 'SOURCE', yields: 1 },
  { heading: 'PRODUCT', yields: 2 },
  { heading: 'TITLE', yields: 1 },
  { heading: 'NOTE', styleOf: () => 'dim' },
  { heading: 'VECTOR', yields: 1 },
];

/** So many rows are held and sorted at a time, which bounds the memory. */
const SORTED_ROWS = 20_000;

/** A narrower screen has no room for titles. */
const WIDTH_FOR_TITLES = 100;

interface SortedRow {
  readonly cells: readonly string[];
  readonly sources: string[];
  readonly record: ScoreRecord;
  /** Shared by the rows of one finding. */
  readonly finding: { worst: Assessment | undefined; readonly order: number };
}

function cellsOf(record: RescoredRecord): string[] {
  const { id, system, vector, scores, suppressed, originalScore } = record;
  const own = ownSeverity(record);
  const score =
    (originalScore === undefined ? '' : `${originalScore.toFixed(1)} -> `) + (own?.score?.toFixed(1) ?? '-');
  const version = vector === null ? '' : shortSystem(system!);
  const note = suppressed ? 'suppressed' : '';
  return [
    id ?? '',
    score,
    scores?.severity ?? own?.severity ?? 'UNKNOWN',
    version,
    '',
    describeAffected(record),
    tellingTitle(record),
    note,
    vector ?? 'no vector',
  ];
}

const indexOf = (name: string): number => COLUMNS.findIndex(({ heading }) => heading === name);

/** The rows of a table for people: the worst finding first, and one for records that differ only in their source. */
export class Rows {
  private readonly rows = new Map<string, SortedRow>();
  private readonly findings = new Map<string, SortedRow['finding']>();
  private count = 0;

  /** `titleOf` may say more than the terminal's table has room for. */
  constructor(private readonly titleOf: (record: ScoreRecord) => string = tellingTitle) {}

  get size(): number {
    return this.rows.size;
  }

  add(record: ScoreRecord): void {
    const cells = cellsOf(record);
    const ownKey = findingKey(record);
    const finding = getOrAdd(this.findings, ownKey, () => ({ worst: undefined, order: this.findings.size }));
    finding.worst = worse(finding.worst, findingSeverity(record));
    // Without an id, nothing says that two rows are about the same thing.
    const key = record.id === null ? String(this.count++) : ownKey + JSON.stringify(cells);
    const row = getOrAdd(this.rows, key, () => ({
      cells: cells.with(indexOf('TITLE'), this.titleOf(record)),
      sources: [],
      record: { ...record, products: [], components: [], issues: [] },
      finding,
    }));
    if (record.source !== null && !row.sources.includes(record.source)) row.sources.push(record.source);
  }

  /** The cells of the rows so far, which are then forgotten. */
  take(): string[][] {
    const ranked = [...this.rows.values()].map((row) => ({
      row,
      ofFinding: listRank(row.record, row.finding.worst),
      own: rankOf(ownSeverity(row.record)),
    }));
    ranked.sort((a, b) => b.ofFinding - a.ofFinding || a.row.finding.order - b.row.finding.order || b.own - a.own);
    this.rows.clear();
    this.findings.clear();
    return ranked.map(({ row: { cells, sources, record, finding } }) => {
      const note = cells[indexOf('NOTE')] || whyWorse(record, finding.worst);
      return cells.with(indexOf('SOURCE'), sources.join(', ')).with(indexOf('NOTE'), note);
    });
  }
}

function render(all: string[][], screen: Screen): string {
  const { width } = screen;
  const cells = (width ?? Infinity) < WIDTH_FOR_TITLES ? all.map((row) => row.with(indexOf('TITLE'), '')) : all;
  const isTight = width !== undefined && tableLines(COLUMNS, cells).some(({ length }) => length > width);
  // The version has a column of its own, so the prefix is the first thing to go.
  const shown = isTight ? cells.map((row) => row.with(-1, row.at(-1)!.replace(/^\w+:\d[\d.]*\//, ''))) : cells;
  return `${tableLines(COLUMNS, shown, screen).join('\n')}\n`;
}

export function tableLayout(options: LayoutOptions): Layout {
  const rows = new Rows();
  let parts = 0;
  const nextPart = (): string => (parts++ > 0 ? '\n' : '') + render(rows.take(), options);

  return {
    item(record) {
      const text = rows.size >= SORTED_ROWS ? nextPart() : '';
      rows.add(record);
      return text;
    },
    *tail() {
      if (rows.size > 0) yield nextPart();
      if (parts > 1)
        yield `\nThis table is sorted in ${parts} parts of up to ${formatCount(SORTED_ROWS)} rows each. Use --min-score to see the worst together.\n`;
    },
  };
}
