import { mendWhole, type Fixed } from '../../api/fix.js';
import { readFiles } from '../../api/read.js';
import { isError, messageOf } from '../../core/issue.js';
import { inputFile, type InputFile } from '../../input/content.js';
import { readSettings } from '../../input/settings.js';
import { lineOf, type Finding } from '../../model/finding.js';
import type { ScoreRecord } from '../../model/record.js';
import { createAudit } from '../../records/audit.js';
import { addTally, count, type Batch, type BatchStep } from '../../records/batch.js';
import { opinionsOn } from '../../records/opinions.js';
import { recordsOf } from '../../records/record.js';
import { createSelect } from '../../records/select.js';
import { judge } from '../../validation/judge.js';
import { schemaCheck } from '../../validation/schemas.js';
import { createPacer } from '../dom.js';

export type Source = File | string;

/** A record, with what the downloads need to know of it. */
export interface Item {
  readonly record: ScoreRecord;
  readonly line: number | undefined;
  /** False for a score whose vector is missing or broken, where another record stands for its finding. */
  readonly isFinding: boolean;
}

/** A source that has something to mend, or the reason why it cannot be mended. */
export interface MendedFile {
  readonly source: Source;
  readonly result: Fixed | string;
}

/** All that came of the input. */
export interface Results extends Pick<Batch, 'issues' | 'gaps' | 'tally'> {
  readonly items: Item[];
  readonly mended: MendedFile[];
}

export const noResults = (): Results => ({ items: [], issues: [], gaps: [], mended: [], tally: {} });

function addTo(results: Results, more: Pick<Batch, 'issues' | 'gaps' | 'tally'>): void {
  for (const issue of more.issues) results.issues.push(issue);
  for (const gap of more.gaps) results.gaps.push(gap);
  addTally(results.tally, more.tally);
}

const select = createSelect({});

function itemsOf(finding: Finding): Item[] {
  const records = recordsOf(finding, { judge });
  return select(records, opinionsOn(finding, records), {}).map(({ parts: [record], role }) => ({
    record: record!,
    line: lineOf(record!.location, finding),
    isFinding: role === 'score' || role === 'finding',
  }));
}

async function readSource(
  source: Source,
  isProse: boolean,
  signal: AbortSignal,
  onProgress: (records: number) => void,
): Promise<Results> {
  const options = { from: isProse ? 'text' : undefined } as const;
  const settings = readSettings(options);
  const audit = createAudit({ checkSchema: await schemaCheck({}), assume: undefined });
  const pace = createPacer();
  const results = noResults();
  const step: BatchStep = async (entries, batch) => {
    for (const entry of signal.aborted ? [] : entries) {
      await audit([entry], batch);
      await pace();
      if (!('scores' in entry) || entry.isRepeat) continue;
      if (entry.isOnlyDefined) count(batch.tally, 'only defined');
      else results.items.push(...itemsOf(entry));
    }
  };
  const open = (): InputFile => inputFile(source, typeof source === 'string' ? undefined : source.name);
  let hasFaultyScores = false;
  for await (const batch of readFiles([open()], { settings }, step)) {
    if (signal.aborted) return results;
    addTo(results, batch);
    hasFaultyScores ||= batch.issues.length > 0 && batch.tally.read !== undefined;
    onProgress(results.items.length);
  }
  if (isProse) count(results.tally, 'prose');
  if (!hasFaultyScores) return results;
  const result = await mendWhole(open(), options, pace).catch(messageOf);
  if (typeof result === 'string' || result.changes.length > 0) results.mended.push({ source, result });
  return results;
}

/** Validates and mends the sources. Undefined if newer input has come in the meantime. */
export async function readSources(
  sources: readonly Source[],
  signal: AbortSignal,
  onProgress: (records: number) => void,
): Promise<Results | undefined> {
  const all = noResults();
  for (const source of sources) {
    const read = (isProse: boolean) =>
      readSource(source, isProse, signal, (records) => {
        onProgress(all.items.length + records);
      });
    let results = await read(false);
    // Only input of no known kind is searched as running text, which checks no schema and no stated score.
    if (
      results.items.length === 0 &&
      results.issues.some((issue) => isError(issue) && issue.code === 'unknown-format')
    ) {
      const inProse = await read(true);
      if (inProse.tally.read) results = inProse;
    }
    if (signal.aborted) return undefined;
    for (const item of results.items) all.items.push(item);
    all.mended.push(...results.mended);
    addTo(all, results);
  }
  return all;
}
