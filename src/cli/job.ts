import type { Issue } from '../core/issue.js';
import type { Entry } from '../input/reader.js';
import { isFailed, type ScoreRecord } from '../input/record.js';
import { readSettings, type InputOptions, type ReadSettings } from '../input/settings.js';
import { fileChunks } from '../node/files.js';
import { createConverter, type ConversionOptions } from '../output/conversion.js';
import type { LaidOut } from '../output/writer.js';
import { vectorFinding } from '../sources/finding.js';
import type { SchemaOptions } from '../validation/schemas.js';
import type { Unit } from './inputs.js';
import { describeFailure } from './terminal.js';

/** What to do with each input. It is plain data, so that it can be sent to a worker thread. */
export type Job = { readonly plugin?: readonly string[] | undefined } & (
  | { readonly convert: ConversionOptions & InputOptions & { readonly outDir?: string } }
  | { readonly validate: SchemaOptions & InputOptions }
);

/** What came of one batch of one input. */
export interface Part {
  readonly input: number;
  readonly output: readonly ScoreRecord[] | LaidOut;
  readonly issues: readonly Issue[];
  readonly read: number;
  readonly failed: number;
  readonly unset?: number;
  /** How many files were of no known kind. */
  readonly skipped?: number;
  /** Why a file could not be read. */
  readonly unreadable?: string;
}

type Process = (entries: Entry[]) => Promise<Omit<Part, 'input'>>;

export type UnitRunner = (unit: Unit) => AsyncGenerator<Part>;

async function processorFor(job: Job, settings: ReadSettings): Promise<Process> {
  if ('convert' in job) {
    const converter = createConverter(settings, job.convert);
    return (entries) => {
      const { records, ...counts } = converter(entries);
      return Promise.resolve({ output: records, ...counts });
    };
  }
  const { createAuditor } = await import('../input/audit.js');
  const audit = await createAuditor(settings, job.validate);
  return async (entries) => {
    const { records, issues } = await audit(entries);
    return { output: [], issues, read: records.length, failed: records.filter(isFailed).length };
  };
}

export async function createRunner(job: Job): Promise<UnitRunner> {
  const settings = readSettings('convert' in job ? job.convert : job.validate);
  const processEntries = await processorFor(job, settings);
  // A vector as an argument needs none of the document readers.
  let readers: typeof import('../input/entries.js') | undefined;

  return async function* ({ input, kind, name }) {
    if (kind === 'vector' && name !== '' && settings.syntax !== 'text') {
      yield { input, ...(await processEntries([{ finding: vectorFinding({}, {}, name), origin: {} }])) };
      return;
    }
    readers ??= await import('../input/entries.js');
    const file = kind === 'stdin' ? '<stdin>' : name;
    const source = kind === 'stdin' ? process.stdin : kind === 'vector' ? name : fileChunks(name);
    try {
      for await (const entries of readers.readEntries(
        source,
        { settings, origin: kind === 'vector' ? {} : { file } },
        kind === 'member',
      )) {
        yield {
          input,
          ...(await processEntries(entries)),
          skipped: entries.filter((entry) => 'skipped' in entry).length,
        };
      }
    } catch (thrown) {
      if (!(thrown instanceof Error && 'syscall' in thrown)) throw thrown;
      yield {
        input,
        output: [],
        issues: [],
        read: 0,
        failed: 0,
        unreadable: `cannot read ${file}: ${describeFailure(thrown)}`,
      };
    }
  };
}
