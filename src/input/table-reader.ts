import { warning, type Issue } from '../core/issue.js';
import type { Entry, Finding, Found } from '../model/finding.js';
import { Siblings } from '../sources/general/siblings.js';
import { areHeadings, findHeadingRow, isVectorCell, type Cells } from '../sources/general/table-layout.js';
import { TableScores } from '../sources/general/table.js';
import type { TableKind } from '../sources/kind.js';
import { TABLE_KINDS } from '../sources/kinds.js';
import type { Row } from '../syntax/table/row.js';
import { isRuleRow, TableSplitter, type Dialect } from '../syntax/table/splitter.js';
import { holdsVector } from '../vector/recognize.js';
import { entryIn, type Context, type Reader } from './context.js';
import { UnknownDocument } from './skipped.js';

const SAMPLE_ROWS = 200;

export function tableKindOf(headings: Cells): TableKind | undefined {
  const has = (name: string): boolean => headings.some((heading) => heading.toLowerCase() === name.toLowerCase());
  return TABLE_KINDS.find((kind) => kind.tells(has));
}

/** What the tables of one file share: once any has findings, so does each that has rated rows. */
export class Tables {
  private readonly rows = new Siblings<Finding>((finding) => {
    this.give(finding);
  });

  constructor(
    readonly context: Context,
    private readonly entries: Entry[],
  ) {}

  give(found: Found): void {
    this.entries.push(entryIn(this.context, found));
  }

  get holdFindings(): boolean {
    return this.rows.holdsFindings('');
  }

  /** Gives a rated row as a finding if the file has one, and else holds it back. */
  offer(finding: Finding): void {
    this.rows.offer('', finding);
  }

  /** Says that the file has findings. */
  confirm(): void {
    if (!this.holdFindings) this.rows.confirm('');
  }
}

/** Takes the rows of one table, in any syntax. The first wait until there are enough to show its layout. */
export class TableRows {
  private sample: (Row | Issue)[] = [];
  private table: TableScores | undefined;
  private isAtGap = false;
  /** The rows that follow an empty one. */
  private readonly afterGaps = new WeakSet<Row | Issue>();
  /** Whether an empty row has come since the last finding. */
  private isAfterGap = false;

  constructor(private readonly tables: Tables) {}

  add(row: Row | Issue): void {
    const isEmpty = 'cells' in row && row.cells.every((cell) => cell === '');
    if (!isEmpty && this.isAtGap) this.afterGaps.add(row);
    this.isAtGap = isEmpty;
    if (isEmpty) return;
    if (this.table) this.read(row, this.table);
    else if (this.sample.push(row) >= SAMPLE_ROWS) this.begin();
  }

  end(): void {
    const table = this.table ?? this.begin();
    // A table that is made for findings may have none.
    if (table.isForFindings && this.isWanted(table)) this.tables.confirm();
  }

  private isWanted({ kind }: TableScores): boolean {
    const wanted = this.tables.context.settings.kind;
    return wanted === undefined || wanted === kind?.name;
  }

  /** How many cells a row should have. */
  get width(): number {
    return (
      this.table?.headings.length ||
      this.sample.reduce((most, row) => Math.max(most, 'cells' in row ? row.cells.length : 0), 0)
    );
  }

  private begin(): TableScores {
    const { column } = this.tables.context.settings;
    const rows = this.sample.filter((row) => 'cells' in row);
    const at = findHeadingRow(
      rows.map(({ cells }) => cells),
      (cells) =>
        column === undefined
          ? areHeadings(cells) || tableKindOf(cells) !== undefined
          : cells.some((cell) => cell.toLowerCase() === column.toLowerCase()),
    );
    const headings = rows[at]?.cells ?? [];
    const kind = tableKindOf(headings);
    const table = new TableScores(
      headings,
      rows.slice(at + 1),
      column,
      column !== undefined && kind?.read ? undefined : kind,
    );
    const first =
      rows[at] ??
      rows.find(({ cells }) => cells.filter(Boolean).length > 1 || cells.some((cell) => cell.includes('/')));
    const titles = first ? rows.slice(0, rows.indexOf(first)) : [];
    this.table = table;
    for (const issue of table.unreadMetrics(rows[at]?.place ?? {})) this.tables.give(issue);
    for (const row of this.sample.splice(0)) if (!titles.includes(row as Row)) this.read(row, table);
    return table;
  }

  private read(row: Row | Issue, table: TableScores): void {
    const { tables } = this;
    if (!('cells' in row)) tables.give(row);
    else if (this.isWanted(table)) {
      this.isAfterGap ||= this.afterGaps.has(row);
      const finding = table.isHeadingRow(row) || isRuleRow(row.cells) ? undefined : table.read(row, this.isAfterGap);
      if (finding) this.isAfterGap = false;
      if (finding && table.showsFindings(finding)) tables.confirm();
      if (finding) tables.offer(finding);
      for (const issue of finding ? table.unreadVectors(row, finding) : []) tables.give(issue);
      tables.context.editing?.onRow(row, table, finding?.scores ?? []);
    }
  }
}

export function noVectorColumn({ settings: { kind } }: Context, syntax: 'text' | 'archive'): UnknownDocument {
  const subject = syntax === 'text' ? 'the table' : 'the workbook';
  return new UnknownDocument(
    syntax,
    kind ? `${subject} is no ${kind} document` : `no column of ${subject} holds vectors; name one with --column`,
  );
}

/** Delimited text. Markdown may hold several tables, with prose between them. */
export function tableReader(context: Context, entries: Entry[], dialect: Dialect): Reader {
  const tables = new Tables(context, entries);
  let rows = new TableRows(tables);

  function endTable(): void {
    if (rows.width > 0) rows.end();
    rows = new TableRows(tables);
  }

  function addMarkdown(row: Row): void {
    const { raw } = row.source!.span;
    if (/^\s*\+[-=+]+\+\s*$/.test(raw)) return;
    if (raw.includes('|')) {
      rows.add(row);
      return;
    }
    endTable();
    const message = 'a vector stands outside the tables; read running text with --from text';
    if (holdsVector(raw)) tables.give(warning('unread-vector', message, row.place));
  }

  const splitter = new TableSplitter(dialect, {
    row(row) {
      if (dialect.isMarkdown) addMarkdown(row);
      else rows.add(row);
    },
    fault: (issue) => {
      rows.add(issue);
    },
    swallowsRows(first, last, cell) {
      const width = rows.width || last.length;
      // A stray quote at a cell's start may hide a delimiter too.
      const isRow = (cells: Cells): boolean => cells.length >= width && cells.length <= width + 1;
      return (
        width > 1 &&
        isRow(first) &&
        last.length === width &&
        last.some(isVectorCell) &&
        first.slice(cell + 1).some(isVectorCell)
      );
    },
  });
  return {
    push(text, end) {
      // Half a vector may be a valid vector with another score.
      splitter.push(end === 'broken' ? text.slice(0, text.lastIndexOf('\n') + 1) : text, end === 'whole');
      if (!end) return;
      endTable();
      if (!tables.holdFindings) throw noVectorColumn(context, 'text');
    },
  };
}
