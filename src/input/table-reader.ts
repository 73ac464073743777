import { error, failure } from '../core/issue.js';
import { checkLength } from '../core/limits.js';
import { planTable } from '../sources/table.js';
import { notice, type Context, type Entry, type Reader } from './reader.js';
import { parseRows } from './table-rows.js';

const SAMPLE_ROWS = 200;

function dropLines(text: string, count: number): string {
  let at = 0;
  for (let left = count; left > 0; left--) at = text.indexOf('\n', at) + 1 || text.length;
  return text.slice(at);
}

/** CSV and TSV. The first chunk must be long enough to show the headings and some rows. */
export class TableReader implements Reader<string> {
  private pending = '';
  private line = 1;
  private nextTry = 0;
  private plan: ReturnType<typeof planTable> | undefined;

  constructor(
    private readonly context: Context,
    private readonly delimiter: string,
  ) {}

  *push(text: string): Generator<Entry> {
    this.pending += text;
    checkLength(this.pending.length, this.line);
    if (this.pending.length < this.nextTry) return;
    yield* this.readLines();
    // Inside a long quoted cell, waiting for twice as much keeps the time linear.
    this.nextTry = this.pending.length * 2;
  }

  *end(broken: boolean): Generator<Entry> {
    if (!broken) this.pending += '\n';
    while ((yield* this.readLines()) && !broken) yield this.skipOpenQuote();
    if (!this.plan?.hasVectors())
      throw failure('unknown-format', 'no column of the table holds vectors; name one with --column');
  }

  /** Gives up the first pending line, so that the rows after it are still read. */
  private skipOpenQuote(): Entry {
    this.pending = dropLines(this.pending, 1);
    return notice(
      this.context,
      error('malformed-document', 'a quoted cell in this row is not closed where it should be', { line: this.line++ }),
    );
  }

  /** Reads the complete rows of what is pending, and tells whether a quoted cell is left open. */
  private *readLines(): Generator<Entry, boolean> {
    for (;;) {
      const complete = this.pending.slice(0, this.pending.lastIndexOf('\n') + 1);
      const { rows, nextLine, stop } = parseRows(complete, this.delimiter, this.line);
      if (!this.plan && rows.length > 0) {
        this.plan = planTable(
          rows.slice(0, SAMPLE_ROWS).map(({ cells }) => cells),
          this.context.settings.column,
        );
        rows.splice(0, this.plan.skip);
      }
      for (const { cells, line } of rows) {
        for (const finding of this.plan!.read(cells, line)) yield { finding, origin: this.context.origin };
      }
      this.pending = dropLines(this.pending, nextLine - this.line);
      this.line = nextLine;
      if (stop !== 'stray') return stop === 'unclosed';
      yield this.skipOpenQuote();
    }
  }
}
