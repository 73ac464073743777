import { UsageError } from '../core/issue.js';
import { printableJson, quote } from '../core/text.js';
import { toJson } from '../formats/json/write.js';
import { toMetrics } from '../formats/metrics.js';
import { toXml } from '../formats/xml/write.js';
import type { ScoreRecord, Wanted } from '../model/record.js';
import { render, type VectorLike } from '../vector/parse.js';
import type { Layout, LayoutOptions } from './layout.js';

interface Format {
  /** True if one thread must see all records: what it writes for one depends on the others, or it may warn. */
  readonly remembers?: true;
  /** What it takes besides good scores. With `mayListUnscored`, the option `unscored` decides. */
  readonly wants?: Wanted;
  readonly mayListUnscored?: true;
  load(options: LayoutOptions): Layout | Promise<Layout>;
}

const lines = (line: (record: ScoreRecord) => string): Layout => ({ item: (record) => `${line(record)}\n` });

/** A format for people or their importers. It shows every finding, with a vector or without. */
const report = (load: Format['load'], wants?: Wanted): Format => ({
  remembers: true,
  wants: { unscored: true, findingsOnly: true, ...wants },
  load,
});

const FORMATS = {
  vector: {
    load: (options) =>
      lines(({ vector }) => (options.prefix || options.notDefined ? render(vector!, options) : vector!)),
  },
  metrics: { load: () => lines(({ vector }) => JSON.stringify(toMetrics(vector!))) },
  json: {
    mayListUnscored: true,
    load: async (options) => (await import('./json-collection.js')).jsonCollectionLayout(options),
  },
  xml: {
    mayListUnscored: true,
    load: async (options) => (await import('./xml-collection.js')).xmlCollectionLayout(options),
  },
  jsonl: { wants: { bad: true }, mayListUnscored: true, load: () => lines((record) => printableJson(record)) },
  csv: { mayListUnscored: true, load: async (options) => (await import('./csv.js')).csvLayout(options) },
  'csv-excel': report(async (options) => (await import('./csv-excel.js')).excelLayout(options)),
  cyclonedx: report(async () => (await import('./cyclonedx-json.js')).cycloneDxJsonLayout()),
  'cyclonedx-xml': report(async () => (await import('./cyclonedx-xml.js')).cycloneDxXmlLayout()),
  sarif: report(async (options) => (await import('./sarif.js')).sarifLayout(options), { lines: true }),
  table: report(async (options) => (await import('./table.js')).tableLayout(options), { originalScores: true }),
  markdown: report(async () => (await import('./markdown.js')).markdownLayout(), { originalScores: true }),
} satisfies Record<string, Format>;

/** What `to` takes. */
export type OutputFormat = keyof typeof FORMATS;
export const OUTPUT_FORMATS = Object.keys(FORMATS) as OutputFormat[];

export interface FormatOptions extends LayoutOptions {
  readonly to: OutputFormat;
  /** Write a collection even for one score. */
  readonly collection?: boolean | undefined;
}

export function checkFormat(to: OutputFormat | undefined): void {
  if (to !== undefined && OUTPUT_FORMATS.includes(to)) return;
  const cause = to === undefined ? 'the option "to" is missing' : `unknown output format ${quote(to)}`;
  throw new UsageError(`${cause}; expected one of ${OUTPUT_FORMATS.join(', ')}`);
}

const formatOf = ({ to }: FormatOptions): Format => FORMATS[to];

export const loadLayout = async (options: FormatOptions): Promise<Layout> => formatOf(options).load(options);
export function wantedBy(options: FormatOptions): Wanted {
  const { wants, mayListUnscored } = formatOf(options);
  return mayListUnscored && options.unscored ? { ...wants, unscored: true } : (wants ?? {});
}

/** Whether the output shows which of so many records are suppressed. */
export const marksSuppressed = (options: FormatOptions, count: number): boolean =>
  options.to === 'csv'
    ? options.unscored === true
    : !/^(vector|metrics)$/.test(options.to) && !(count === 1 && writesLoneDocument(options));

export const needsAllRecords = (options: FormatOptions): boolean => formatOf(options).remembers === true;

/** Whether one score alone is written as FIRST's document, without a collection around it. */
export const writesLoneDocument = ({ to, collection, unscored }: FormatOptions): boolean =>
  (to === 'json' || to === 'xml') && !collection && !unscored;

export const loneDocument = (vector: VectorLike, options: FormatOptions): string =>
  options.to === 'xml'
    ? toXml(vector, { allGroups: options.allGroups })
    : `${JSON.stringify(toJson(vector, options), null, 2)}\n`;
