import { UsageError } from '../core/issue.js';
import { printableJson, quote } from '../core/text.js';
import { toJson } from '../formats/json/write.js';
import { toMetrics } from '../formats/metrics.js';
import type { DocumentOptions } from '../formats/written-groups.js';
import { toXml } from '../formats/xml/write.js';
import type { ScoreRecord } from '../records/record.js';
import type { VectorLike } from '../vector/parse.js';
import { render } from '../vector/render.js';
import type { RenderOptions } from '../vector/spelling.js';

export const OUTPUT_FORMATS = ['vector', 'metrics', 'json', 'xml', 'jsonl', 'csv'] as const;
export type OutputFormat = (typeof OUTPUT_FORMATS)[number];

export interface FormatOptions extends DocumentOptions, RenderOptions {
  readonly to: OutputFormat;
  /** Write a collection even for one score. */
  readonly collection?: boolean;
}

/** How records are laid out. Only JSON Lines is ever given a record without a vector. */
export interface Layout {
  readonly head: string;
  readonly separator: string;
  readonly tail: string;
  item(record: ScoreRecord): string;
}

export function checkFormat(to: OutputFormat | undefined): void {
  if (to === undefined)
    throw new UsageError(`the option "to" is missing; expected one of ${OUTPUT_FORMATS.join(', ')}`);
  if (!OUTPUT_FORMATS.includes(to))
    throw new UsageError(`unknown output format ${quote(to)}; expected one of ${OUTPUT_FORMATS.join(', ')}`);
}

const lines = (line: (record: ScoreRecord) => string): Layout => ({
  head: '',
  separator: '',
  tail: '',
  item: (record) => `${line(record)}\n`,
});

export async function loadLayout(options: FormatOptions): Promise<Layout> {
  switch (options.to) {
    case 'vector':
      return lines(({ vector }) => (options.prefix || options.notDefined ? render(vector!, options) : vector!));
    case 'metrics':
      return lines(({ vector }) => JSON.stringify(toMetrics(vector!)));
    case 'jsonl':
      return lines((record) => printableJson(record));
    case 'csv':
      return (await import('./csv.js')).csvLayout;
    case 'json':
      return (await import('./json-collection.js')).jsonCollectionLayout(options);
    case 'xml':
      return (await import('./xml-collection.js')).xmlCollectionLayout(options);
  }
}

/** Whether one score alone is written as FIRST's document, without a collection around it. */
export const writesLoneDocument = ({ to, collection }: FormatOptions): boolean =>
  (to === 'json' || to === 'xml') && !collection;

export const loneDocument = (vector: VectorLike, options: FormatOptions): string =>
  options.to === 'xml' ? toXml(vector, options) : `${JSON.stringify(toJson(vector, options), null, 2)}\n`;
