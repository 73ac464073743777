import { readSettings, type InputOptions } from '../input/settings.js';
import { isListed, type JudgedRecord, type ScoreRecord, type Wanted } from '../model/record.js';
import { count, emptyBatch, type Batch } from '../records/batch.js';
import { createBest, type BestOptions } from '../records/best.js';
import { createPipeline, type Use } from '../records/pipeline.js';
import { NewestRevisions } from '../records/revisions.js';
import type { SelectOptions } from '../records/select.js';
import { joinPages } from './pages.js';
import { readFiles, type Driver } from './read.js';

/** The driver that turns files into checked, re-scored and filtered records. */
export function createSelector(options: SelectOptions & InputOptions, use: Use): Driver {
  const settings = readSettings(options);
  const pipeline = createPipeline(options, settings.assume, use);
  return (files) => readFiles(files, { settings, mayBeEmpty: use.mayBeEmpty }, pipeline);
}

const RECORDS_A_BATCH = 1000;

/** With `best`, holds all records back, and ends with the chosen ones. The issues and counts pass as they come. */
function keepBest<Given extends Batch>(
  batches: AsyncIterable<Given>,
  options: BestOptions,
  wanted: Wanted,
): AsyncIterable<Given | Batch> {
  // A gate judges records that are not written, such as those with an error, so it has a choice of its own.
  const [written, judged] = [createBest(options), createBest(options)];
  if (!written || !judged) return batches;
  return (async function* () {
    const newest = new Map<string, string>();
    const [toWrite, toJudge] = [written, judged].map(
      (best) =>
        new NewestRevisions<ScoreRecord>((record) => {
          best.add(record);
        }),
    );
    for await (const batch of batches) {
      for (const { advisory, modified } of batch.revisions)
        if (modified > (newest.get(advisory) ?? '')) newest.set(advisory, modified);
      for (const record of batch.records) toWrite!.add(record);
      // Whether another score makes up for one that cannot be judged is for the gate to say.
      const isUnjudged = ({ unjudged, isFiltered }: JudgedRecord): boolean => (unjudged ?? isFiltered) === true;
      for (const record of batch.judged) if (!isUnjudged(record)) toJudge!.add(record);
      yield { ...batch, records: [], judged: batch.judged.filter(isUnjudged) };
    }
    toWrite!.end(newest);
    toJudge!.end(newest);
    let batch = emptyBatch();
    for (const record of written.records('chosen')) {
      if (isListed(record, wanted)) batch.records.push(record);
      else count(batch.tally, 'unlisted');
      if (batch.records.length < RECORDS_A_BATCH) continue;
      yield batch;
      batch = emptyBatch();
    }
    yield { ...batch, judged: [...judged.records('worst')] };
  })();
}

/** The steps that need all inputs, and so follow the driver and any threads. */
export const joinInputs = <Given extends Batch>(
  batches: AsyncIterable<Given>,
  options: BestOptions,
  wanted: Wanted,
): AsyncIterable<Given | Batch> => keepBest(joinPages(batches), options, wanted);
