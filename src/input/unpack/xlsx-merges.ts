import { getOrAdd } from '../../core/collections.js';
import type { Content } from '../chunks.js';
import { matchesIn } from './xlsx-parts.js';

const MAX_COLUMNS = 16_384;

/** The column of a reference such as `AB12`, counted from 0; -1 if it has none. */
export function columnOf(reference: string): number {
  const [letters = ''] = /^[A-Z]*/.exec(reference.toUpperCase()) ?? [];
  return (
    Math.min(
      Array.from(letters).reduce((column, letter) => column * 26 + letter.charCodeAt(0) - 64, 0),
      MAX_COLUMNS,
    ) - 1
  );
}

interface Merge {
  readonly column: number;
  readonly lastRow: number;
}

/** A cell that is merged over several rows is stored only in the first, but counts for each. */
export class MergedCells {
  /** By column: the merged cell that the rows have reached. */
  private readonly open = new Map<number, { lastRow: number; value: string }>();

  private constructor(private readonly byFirstRow: ReadonlyMap<number, Merge[]>) {}

  /** A sheet lists its merged cells after its rows, so they are looked up in a pass of their own. */
  static async of(sheet: Content): Promise<MergedCells> {
    const byFirstRow = new Map<number, Merge[]>();
    const pattern = /<(?:[\w.-]+:)?mergeCell\s[^>]*?ref\s*=\s*["']([A-Z]+)(\d+):[A-Z]+(\d+)["']/gi;
    for await (const [, letters = '', first, last] of matchesIn(sheet, pattern))
      if (first !== last)
        getOrAdd(byFirstRow, Number(first), () => []).push({ column: columnOf(letters), lastRow: Number(last) });
    return new MergedCells(byFirstRow);
  }

  /** Fills in the cells of the next row. Gives the values that a merged cell hides, which LibreOffice may keep. */
  fill(row: number, cells: string[]): string[] {
    const hidden: string[] = [];
    // A row that only makes the merged cells taller is no row of data.
    const isEmpty = cells.every((cell) => cell === '');
    for (const [column, { lastRow, value }] of this.open) {
      if (row > lastRow) this.open.delete(column);
      if (row > lastRow || isEmpty) continue;
      if (cells[column] && cells[column] !== value) hidden.push(cells[column]);
      while (cells.length < column) cells.push('');
      cells[column] = value;
    }
    for (const { column, lastRow } of this.byFirstRow.get(row) ?? [])
      this.open.set(column, { lastRow, value: cells[column] ?? '' });
    return hidden;
  }
}
