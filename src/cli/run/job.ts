import { setImmediate } from 'node:timers/promises';
import { createSelector } from '../../api/select.js';
import type { ValidateOptions } from '../../api/validate.js';
import type { InputFile } from '../../input/content.js';
import type { InputOptions } from '../../input/settings.js';
import type { FormatOptions } from '../../output/format.js';
import { emptyBatch, type Batch } from '../../records/batch.js';
import type { Use } from '../../records/pipeline.js';
import type { SelectOptions } from '../../records/select.js';
import { fileNameOf, filesOf, type Argument } from '../read/arguments.js';
import { cannotRead } from '../report/terminal.js';

/** What to do with each input. It is plain data, so that it can be sent to a worker thread. */
export type Job = { readonly plugin?: readonly string[] | undefined } & (
  | {
      readonly select: SelectOptions & InputOptions;
      readonly use: Use;
      /** Text crosses from a worker thread far faster than records, so where it can, a worker writes them. */
      readonly layout: FormatOptions | undefined;
    }
  | { readonly validate: ValidateOptions }
);

/** A batch, and what the command knows of it besides. */
export interface JobBatch extends Batch {
  /** The index of the argument that it came from. */
  readonly input?: number;
  /** True for the batch that ends an argument. */
  readonly isLast?: boolean;
  /** In place of the records, if a worker thread has written them: their text, and how many are suppressed. */
  readonly text?: string;
  readonly suppressed?: number;
  /** Why a file could not be read. */
  readonly unreadable?: string;
}

/** An argument, or for a worker thread some files of a folder. */
export type JobArgument = Argument & Pick<JobBatch, 'input' | 'isLast'>;

export type Runner = (inputs: readonly JobArgument[]) => AsyncGenerator<JobBatch>;

export async function createRunner(job: Job): Promise<Runner> {
  const options = 'select' in job ? job.select : job.validate;
  const drive =
    'select' in job
      ? createSelector(job.select, job.use)
      : await (await import('../../api/validate.js')).createValidator(job.validate);

  return async function* (inputs) {
    for (const argument of inputs) {
      const { input = 0, kind, paths } = argument;
      let opened = 0;
      function* unreadFiles(): Generator<InputFile> {
        for (const file of filesOf({ ...argument, paths: paths.slice(opened) }, options.from === 'text')) {
          opened++;
          yield file;
        }
      }
      // After a file that cannot be read, the driver starts again with those that are left.
      while (opened < paths.length) {
        try {
          for await (const batch of drive(unreadFiles())) {
            yield { ...batch, input };
            // Short files are read synchronously; a pause lets signals and a closed pipe be noticed.
            if (kind === 'folder') await setImmediate();
          }
        } catch (thrown) {
          yield { ...emptyBatch(), input, unreadable: cannotRead(fileNameOf(paths[opened - 1]!), thrown) };
        }
      }
      if (argument.isLast) yield { ...emptyBatch(), input, isLast: true };
    }
  };
}
