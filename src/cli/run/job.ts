import { setImmediate } from 'node:timers/promises';
import { readSettings, type InputOptions, type ReadSettings } from '../../input/settings.js';
import { loneFinding, type Entry } from '../../model/finding.js';
import { bareScore } from '../../model/found-score.js';
import { isFailed, type ScoreRecord, type Wanted } from '../../model/record.js';
import { fileContent, shortFiles, type Run } from '../../node/files.js';
import type { FormatOptions } from '../../output/format.js';
import type { LaidOut } from '../../output/writer.js';
import type { AuditOptions } from '../../records/audit.js';
import { emptyBatch, Pipeline, type Batch, type PipelineOptions } from '../../records/pipeline.js';
import { addTally, count } from '../../records/tally.js';
import type { Unit } from '../read/arguments.js';
import { describeFailure } from '../report/terminal.js';

/** What to do with each input. It is plain data, so that it can be sent to a worker thread. */
export type Job = { readonly plugin?: readonly string[] | undefined } & (
  | {
      readonly select: PipelineOptions & InputOptions;
      readonly wanted: Wanted;
      /** Text crosses from a worker thread far faster than records, so where it can, a worker writes them. */
      readonly layout: FormatOptions | undefined;
    }
  | { readonly validate: AuditOptions & InputOptions }
);

/** What came of one batch of one input. */
export interface Part extends Omit<Batch, 'records'> {
  readonly input: number;
  readonly records: readonly ScoreRecord[] | LaidOut;
  /** Why a file could not be read. */
  readonly unreadable?: string;
}

/** Adds what comes of some entries to a batch. The entries are not kept, since they hold whole documents. */
type Processor = (entries: readonly Entry[], batch: Batch) => Promise<void> | undefined;

export type UnitRunner = (units: readonly Unit[]) => AsyncGenerator<Part>;

/** So many small files make one part, since a part for each would cost more than reading them. */
const FILES_A_PART = 100;

/** From so many files on, a thread that reads them repays its start. */
const LARGE_FOLDER = 5000;

async function processorFor(job: Job, settings: ReadSettings): Promise<Processor> {
  if ('select' in job) {
    const pipeline = new Pipeline(settings, job.select, job.wanted);
    return (entries, batch) => void pipeline.run(entries, batch);
  }
  const { createAuditor } = await import('../../records/audit.js');
  const audit = await createAuditor(settings, job.validate);
  return async (entries, batch) => {
    const { records, issues, checked } = await audit(entries);
    for (const issue of issues) batch.issues.push(issue);
    addTally(batch.tally, { checked, read: records.length, failed: records.filter(isFailed).length });
  };
}

export const isSystemError = (thrown: unknown): boolean => thrown instanceof Error && 'syscall' in thrown;

export async function createRunner(job: Job): Promise<UnitRunner> {
  const settings: ReadSettings =
    'select' in job ? readSettings(job.select) : { ...readSettings(job.validate), isSingle: job.validate.single };
  const processor = await processorFor(job, settings);

  // A vector as an argument needs none of the document readers.
  let readers: typeof import('../../input/file-reader.js') | undefined;

  async function* partsOf(
    units: readonly Unit[],
    runs: Iterator<Run, undefined> | AsyncIterator<Run, undefined>,
  ): AsyncGenerator<Part> {
    let run: Run = [];
    let batch = emptyBatch();
    const add = (entries: readonly Entry[]): Promise<void> | undefined => {
      for (const entry of entries) if ('skipped' in entry) count(batch.tally, 'skipped');
      return processor(entries, batch);
    };
    const take = (input: number): Part => {
      const part = { ...batch, input };
      batch = emptyBatch();
      return part;
    };

    for (const [index, { input, kind, name }] of units.entries()) {
      if (kind === 'vector' && name !== '' && settings.syntax !== 'text' && !settings.isSingle) {
        await add([loneFinding(bareScore(name))]);
        yield take(input);
        continue;
      }
      readers ??= await import('../../input/file-reader.js');
      const file = kind === 'stdin' ? '<stdin>' : name;
      const context = { settings, origin: kind === 'vector' ? {} : { file }, isMember: kind === 'member' };
      try {
        if (kind === 'member' && run.length === 0) run = (await runs.next()).value!;
        const bytes = kind === 'member' ? run.shift() : undefined;
        const short = bytes && readers.readShort(bytes, context);
        if (short) {
          const pending = add(short);
          if (pending) await pending;
          if (index % FILES_A_PART > 0 && units[index + 1]?.input === input) continue;
          yield take(input);
          // Small files are read synchronously; a pause lets signals and a closed pipe be noticed.
          await setImmediate();
          continue;
        }
        const content =
          kind === 'stdin' ? { chunks: process.stdin } : kind === 'vector' ? { chunks: [name] } : fileContent(name);
        for await (const entries of readers.readFile(content, context)) {
          await add(entries);
          yield take(input);
        }
      } catch (thrown) {
        if (!isSystemError(thrown)) throw thrown;
        yield { ...take(input), unreadable: `cannot read ${file}: ${describeFailure(thrown)}` };
      }
    }
  }

  return async function* (units) {
    const members = units.filter(({ kind }) => kind === 'member').map(({ name }) => name);
    const runs =
      members.length < LARGE_FOLDER ? shortFiles(members) : (await import('../read-ahead.js')).readAhead(members);
    try {
      yield* partsOf(units, runs);
    } finally {
      await runs.return(undefined);
    }
  };
}

/** The records of a part, unless a worker thread has already written them. */
export const recordsIn = (records: Part['records']): readonly ScoreRecord[] => ('text' in records ? [] : records);
