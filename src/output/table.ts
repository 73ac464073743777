import type { ScoreRecord } from '../records/record.js';
import { layColumns, severityStyle, shortSystem, type Column } from './columns.js';
import type { Layout, LayoutOptions } from './layout.js';

const COLUMNS: readonly Column[] = [
  { heading: 'ID', yields: 3 },
  { heading: 'SCORE', alignsRight: true },
  { heading: 'SEVERITY', styleOf: severityStyle },
  { heading: 'VER' },
  { heading: 'SOURCE', yields: 1 },
  { heading: 'PRODUCT', yields: 1 },
  { heading: 'VECTOR', yields: 2 },
];
/** So many rows settle the widths, and the rest stream. */
const SAMPLE_ROWS = 1000;

function cellsOf({ id, scores, system, source, products = [], vector }: ScoreRecord): string[] {
  const product = (products[0] ?? '') + (products.length > 1 ? ` +${products.length - 1}` : '');
  return [id ?? '', scores!.overall.toFixed(1), scores!.severity, shortSystem(system!), source ?? '', product, vector!];
}

/** For people to read. */
export function tableLayout(options: LayoutOptions): Layout {
  const sample: string[][] = [];
  let line: ((row: readonly string[]) => string) | undefined;

  function begin(isComplete: boolean): string {
    const natural = layColumns(COLUMNS, sample, {}, isComplete).line;
    const isTight = sample.some((row) => natural(row).length > (options.width ?? Infinity));
    // The version has a column of its own, so the prefix is the first thing to go.
    const trim = (row: readonly string[]): string[] =>
      row.with(-1, isTight ? row.at(-1)!.replace(/^\w+:\d[\d.]*\//, '') : row.at(-1)!);
    const table = layColumns(COLUMNS, sample.map(trim), options, isComplete);
    line = (row) => `${table.line(trim(row))}\n`;
    return `${table.heading}\n${sample.map(line).join('')}`;
  }

  return {
    head: '',
    separator: '',
    item: (record) => (line ? line(cellsOf(record)) : sample.push(cellsOf(record)) < SAMPLE_ROWS ? '' : begin(false)),
    tail: () => (line || sample.length === 0 ? '' : begin(true)),
  };
}
