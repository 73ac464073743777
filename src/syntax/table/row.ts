import type { Place } from '../../core/issue.js';
import { detached } from '../../core/text.js';
import { Node } from '../node.js';
import type { Escapes, Span } from '../span.js';

/** One row of any table, before its headings are known. */
export interface Row {
  /** The text of each cell, trimmed. */
  readonly cells: readonly string[];
  readonly place: Place;
  /** Absent in a workbook, whose cells have no place in any text. */
  readonly source?: RowSource;
}

export interface RowSource {
  /** The row without its line ending. */
  readonly span: Span;
  readonly delimiter: string;
  /** For each cell, where its value begins and ends in `span`, inside any quotes. */
  readonly bounds: readonly number[];
  readonly escapesOf: (index: number) => Escapes | undefined;
}

export interface TableHeader {
  readonly headings: readonly string[];
  /** Whether it writes numbers as `9,8`. */
  readonly hasDecimalCommas: boolean;
}

export class Cell extends Node {
  private knownText: string | undefined = undefined;
  constructor(
    readonly table: TableHeader,
    readonly row: Row,
    readonly index: number,
  ) {
    super(table.headings[index] ?? '', undefined);
  }

  override get siblings(): readonly Node[] {
    return this.row.cells.map((_, index) => (index === this.index ? this : new Cell(this.table, this.row, index)));
  }

  get text(): string {
    return (this.knownText ??= detached(this.row.cells[this.index] ?? ''));
  }

  get place(): Place {
    return this.row.place;
  }

  override get escapes(): Escapes | undefined {
    return this.row.source?.escapesOf(this.index);
  }

  written(): Span {
    const { span, bounds } = this.row.source ?? { span: { start: 0, raw: this.text }, bounds: [] };
    const [from = 0, to] = bounds.slice(this.index * 2, this.index * 2 + 2);
    return { start: span.start + from, raw: span.raw.slice(from, to) };
  }
}
