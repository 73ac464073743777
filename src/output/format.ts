import { UsageError } from '../core/issue.js';
import { printableJson, quote } from '../core/text.js';
import { toJson } from '../formats/json/write.js';
import { toMetrics } from '../formats/metrics.js';
import { toXml } from '../formats/xml/write.js';
import { FORMAT_VERSION } from '../model/own-formats.js';
import { hasLabels, hasVector, type ScoreRecord, type Wanted } from '../model/record.js';
import { render, type VectorLike } from '../vector/parse.js';
import type { Layout, LayoutOptions } from './layout.js';

interface Format {
  /** True if one thread must see all records: what it writes for one depends on the others, or it may warn. */
  readonly remembers?: true;
  /** What it takes besides good scores. */
  readonly wants?: Wanted;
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
    wants: { vectorsOnly: true },
    load: (options) =>
      lines(({ vector }) => (options.prefix || options.notDefined ? render(vector!, options) : vector!)),
  },
  metrics: { wants: { vectorsOnly: true }, load: () => lines(({ vector }) => JSON.stringify(toMetrics(vector!))) },
  json: {
    wants: { unscored: true },
    load: async (options) => (await import('./json-collection.js')).jsonCollectionLayout(options),
  },
  xml: {
    wants: { unscored: true },
    load: async (options) => (await import('./xml-collection.js')).xmlCollectionLayout(options),
  },
  jsonl: {
    wants: { bad: true, unscored: true },
    load: () => lines((record) => `${printableJson(record).slice(0, -1)},"formatVersion":${FORMAT_VERSION}}`),
  },
  csv: { wants: { unscored: true }, load: async () => (await import('./csv.js')).csvLayout() },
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
  /** `false` leaves out the findings that have no vector. */
  readonly unscored?: boolean | undefined;
  /** Write a collection even for one score without labels. */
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
  const { wants = {} } = formatOf(options);
  return options.unscored === false ? { ...wants, unscored: false } : wants;
}

/** Whether the format has only vectors, and so no place for a label or for a finding without a vector. */
export const isBareFormat = (to: OutputFormat): boolean => formatOf({ to }).wants?.vectorsOnly === true;

export const needsAllRecords = (options: FormatOptions): boolean => formatOf(options).remembers === true;

/** Whether a record that comes alone is written as FIRST's document, which has no place for a label. */
export const isLoneDocument = (record: ScoreRecord, { to, collection }: FormatOptions): boolean =>
  (to === 'json' || to === 'xml') && !collection && hasVector(record) && !hasLabels(record);

export const loneDocument = (vector: VectorLike, options: FormatOptions): string =>
  options.to === 'xml'
    ? toXml(vector, { allGroups: options.allGroups })
    : `${JSON.stringify(toJson(vector, options), null, 2)}\n`;
