import { mendWhole, type Fixed, type FixOptions } from '../../api/fix.js';
import { readFiles } from '../../api/read.js';
import { messageOf, type Issue } from '../../core/issue.js';
import { inputFile, type InputFile } from '../../input/content.js';
import { readSettings } from '../../input/settings.js';
import { lineOf, type Finding } from '../../model/finding.js';
import type { ScoreRecord } from '../../model/record.js';
import { createAudit } from '../../records/audit.js';
import type { BatchStep } from '../../records/batch.js';
import { recordsOf } from '../../records/record.js';
import { isOnlyAnError, worstOf } from '../../records/select.js';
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
export interface Results {
  readonly items: Item[];
  readonly issues: Issue[];
  readonly mended: MendedFile[];
  scores: number;
  checked: number;
}

export const noResults = (): Results => ({ items: [], issues: [], mended: [], scores: 0, checked: 0 });

function itemsOf(finding: Finding): Item[] {
  const records = recordsOf(finding, { judge });
  const standIn = records.length > 0 && records.every(({ vector }) => vector === null) ? worstOf(records) : undefined;
  return records.map((record) => ({
    record,
    line: lineOf(record.location, finding),
    isFinding: record.vector !== null || (record === standIn && !isOnlyAnError(record)),
  }));
}

async function mended(
  source: Source,
  file: InputFile,
  options: FixOptions,
  pace: () => Promise<void>,
): Promise<MendedFile[]> {
  try {
    const result = await mendWhole(file, options, pace);
    return result.changes.length > 0 ? [{ source, result }] : [];
  } catch (thrown) {
    return [{ source, result: messageOf(thrown) }];
  }
}

/** Validates and mends the sources. Undefined if newer input has come in the meantime. */
export async function readSources(
  sources: readonly Source[],
  asProse: boolean,
  signal: AbortSignal,
  onProgress: (records: number) => void,
): Promise<Results | undefined> {
  const options = { from: asProse ? 'text' : undefined } as const;
  const settings = readSettings(options);
  const audit = createAudit({ checkSchema: await schemaCheck({}), assume: undefined });
  const pace = createPacer();
  const results = noResults();
  const step: BatchStep = async (entries, batch) => {
    for (const entry of signal.aborted ? [] : entries) {
      await audit([entry], batch);
      if (!('notice' in entry || entry.isRepeat || entry.isDoubtful)) results.items.push(...itemsOf(entry));
      await pace();
    }
  };
  for (const source of sources) {
    const open = (): InputFile => inputFile(source, typeof source === 'string' ? undefined : source.name);
    let hasFaultyScores = false;
    for await (const { issues, tally } of readFiles([open()], { settings }, step)) {
      if (signal.aborted) return undefined;
      results.scores += tally.read ?? 0;
      results.checked += tally.checked ?? 0;
      for (const issue of issues) results.issues.push(issue);
      hasFaultyScores ||= issues.length > 0 && tally.read !== undefined;
      onProgress(results.items.length);
    }
    if (hasFaultyScores) results.mended.push(...(await mended(source, open(), options, pace)));
  }
  return signal.aborted ? undefined : results;
}
