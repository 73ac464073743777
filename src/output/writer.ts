import type { ScoreRecord } from '../model/record.js';
import { isLoneDocument, loadLayout, loneDocument, type FormatOptions } from './format.js';
import type { Layout } from './layout.js';

export const countSuppressed = (records: readonly ScoreRecord[]): number =>
  records.filter(({ suppressed }) => suppressed).length;

export const layOut = (layout: Layout, records: readonly ScoreRecord[]): string =>
  records.map((record) => layout.item(record)).join(layout.separator ?? '');

/** Turns batches of records into the text of one output. It holds the first record back until it knows whether more come. */
export class Writer {
  private layout: Layout | undefined;
  private held: ScoreRecord | undefined;

  constructor(private readonly options: FormatOptions) {}

  /** Whether nothing has been written or held back yet. */
  get isEmpty(): boolean {
    return !this.layout && !this.held;
  }

  /** Takes records, or the text that a worker thread has made of two or more. */
  async write(batch: readonly ScoreRecord[] | string): Promise<string> {
    if (typeof batch !== 'string') {
      if (batch.length === 0) return '';
      if (batch.length === 1 && this.isEmpty && isLoneDocument(batch[0]!, this.options)) {
        this.held = batch[0];
        return '';
      }
    }
    const isFirst = !this.layout;
    const layout = (this.layout ??= await loadLayout(this.options));
    const { head = '', separator = '' } = layout;
    const lead = isFirst ? head + (this.held ? layout.item(this.held) + separator : '') : separator;
    return lead + (typeof batch === 'string' ? batch : layOut(layout, batch));
  }

  /** The rest of the text, in pieces. */
  async end(): Promise<Iterable<string>> {
    if (this.layout) return this.layout.tail?.() ?? [];
    if (this.held) return [loneDocument(this.held.vector!, this.options)];
    const layout = await loadLayout(this.options);
    return [layout.head ?? '', ...(layout.tail?.() ?? [])];
  }
}

/** The whole text for records that are all in memory. */
export async function writeAll(records: readonly ScoreRecord[], options: FormatOptions): Promise<string> {
  const writer = new Writer(options);
  return (await writer.write(records)) + [...(await writer.end())].join('');
}
