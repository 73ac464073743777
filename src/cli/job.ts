import { setImmediate } from 'node:timers/promises';
import type { Issue } from '../core/issue.js';
import type { Context, Entry } from '../input/context.js';
import { readSettings, type InputOptions, type ReadSettings } from '../input/settings.js';
import { fileContent, shortFileBytes } from '../node/files.js';
import type { FormatOptions } from '../output/format.js';
import type { LaidOut } from '../output/writer.js';
import type { AuditOptions } from '../records/audit.js';
import { createPipeline, type PipelineOptions } from '../records/pipeline.js';
import { isFailed, type ScoreRecord } from '../records/record.js';
import type { Tally } from '../records/tally.js';
import { bareFinding } from '../sources/finding.js';
import type { Unit } from './inputs.js';
import { describeFailure } from './terminal.js';

/** What to do with each input. It is plain data, so that it can be sent to a worker thread. */
export type Job = { readonly plugin?: readonly string[] | undefined } & (
  | {
      readonly select: PipelineOptions & InputOptions;
      readonly keepsBad: boolean;
      /** Text crosses from a worker thread far faster than records, so where it can, a worker writes them. */
      readonly layout: FormatOptions | undefined;
    }
  | { readonly validate: AuditOptions & InputOptions }
);

/** What came of one batch of one input. */
export interface Part {
  readonly input: number;
  readonly output: readonly ScoreRecord[] | LaidOut;
  readonly issues: readonly Issue[];
  readonly tally: Tally;
  /** Why a file could not be read. */
  readonly unreadable?: string;
}

type Process = (entries: Entry[]) => Promise<Omit<Part, 'input'>>;

export type UnitRunner = (units: readonly Unit[]) => AsyncGenerator<Part>;

/** Entries hold on to their text. In small batches they die young, and the heap stays small. */
const BATCH_SIZE = 64;
const UNITS_BETWEEN_PAUSES = 500;

async function processorFor(job: Job, settings: ReadSettings): Promise<Process> {
  if ('select' in job) {
    const pipeline = createPipeline(settings, job.select, job.keepsBad);
    return (entries) => {
      const { records, issues, tally } = pipeline(entries);
      return Promise.resolve({ output: records, issues, tally });
    };
  }
  const { createAuditor } = await import('../records/audit.js');
  const audit = await createAuditor(settings, job.validate);
  return async (entries) => {
    const { records, issues, checked } = await audit(entries);
    return { output: [], issues, tally: { checked, read: records.length, failed: records.filter(isFailed).length } };
  };
}

export const isSystemError = (thrown: unknown): boolean => thrown instanceof Error && 'syscall' in thrown;

export async function createRunner(job: Job): Promise<UnitRunner> {
  const settings = readSettings('select' in job ? job.select : job.validate);
  const processEntries = await processorFor(job, settings);
  // A vector as an argument needs none of the document readers.
  let readers: typeof import('../input/file-reader.js') | undefined;

  async function toPart(input: number, entries: Entry[]): Promise<Part> {
    const part = await processEntries(entries);
    part.tally.skipped = entries.reduce((count, entry) => count + Number('skipped' in entry), 0);
    return { input, ...part };
  }

  function readAtOnce({ kind, name }: Unit, context: Context): Entry[] | undefined {
    const bytes = kind === 'member' ? shortFileBytes(name) : undefined;
    return bytes && readers!.readShort(bytes, context, true);
  }

  return async function* (units) {
    // The entries of small files are gathered, since a part for each would cost more than reading them.
    const batch: Entry[] = [];
    for (const [index, unit] of units.entries()) {
      const { input, kind, name } = unit;
      if (kind === 'vector' && name !== '' && settings.syntax !== 'text') {
        yield await toPart(input, [{ finding: bareFinding(name), origin: {} }]);
        continue;
      }
      readers ??= await import('../input/file-reader.js');
      // Small files are read synchronously; a pause lets signals and a closed pipe be noticed.
      if (index % UNITS_BETWEEN_PAUSES === UNITS_BETWEEN_PAUSES - 1) await setImmediate();
      const file = kind === 'stdin' ? '<stdin>' : name;
      const context = { settings, origin: kind === 'vector' ? {} : { file } };
      try {
        const short = readAtOnce(unit, context);
        for (const entry of short ?? []) batch.push(entry);
        if (batch.length > 0 && (!short || batch.length >= BATCH_SIZE || units[index + 1]?.input !== input))
          yield await toPart(input, batch.splice(0));
        if (short) continue;
        const content =
          kind === 'stdin' ? { chunks: process.stdin } : kind === 'vector' ? { chunks: [name] } : fileContent(name);
        for await (const entries of readers.readFile(content, context, kind === 'member'))
          yield await toPart(input, entries);
      } catch (thrown) {
        if (!isSystemError(thrown)) throw thrown;
        yield {
          ...(await toPart(input, batch.splice(0))),
          unreadable: `cannot read ${file}: ${describeFailure(thrown)}`,
        };
      }
    }
  };
}
