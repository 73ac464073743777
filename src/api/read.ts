import { checkCare, UsageError } from '../core/issue.js';
import { isObject } from '../core/json.js';
import { quote } from '../core/text.js';
import { inputFile, originOf, type Input, type InputFile } from '../input/content.js';
import type { Context } from '../input/context.js';
import type { InputOptions } from '../input/settings.js';
import { loneFinding, withLine, type Entry, type Notice } from '../model/finding.js';
import { bareScore } from '../model/found-score.js';
import { count, emptyBatch, type Batch, type BatchStep } from '../records/batch.js';

export interface NamedInputOptions extends InputOptions {
  /** What to call the input in locations and issues. */
  readonly name?: string | undefined;
}

export function checkOptions(options: unknown): void {
  if (!isObject(options)) throw new UsageError(`the options must be an object, not ${quote(options)}`);
  if (options.onIssue !== undefined && typeof options.onIssue !== 'function')
    throw new UsageError(`onIssue must be a function, not ${quote(options.onIssue)}`);
  checkCare(options);
  if (options.name !== undefined && typeof options.name !== 'string')
    throw new UsageError(`name must be text, not ${quote(options.name)}`);
}

/** The file that a library call is about. The caller checks the options later, so they may be anything here. */
export const givenFile = (input: Input, options: NamedInputOptions | undefined): InputFile =>
  inputFile(input, options?.name);

/** Does one job on some files, and gives what comes of them in their order. */
export type Driver = (files: Iterable<InputFile>) => AsyncGenerator<Batch>;

/** So many short files share a batch, since one for each would cost more than reading them. */
const FILES_A_BATCH = 100;

/** Loaded on first use, so that a program that only scores never pays for them. */
let readers: typeof import('../input/file-reader.js') | undefined;

const isGap = ({ notice: { code }, skippedReport }: Notice): boolean =>
  skippedReport === 'broken' || code === 'incomplete-scan';

/** Reads each file, and has the step turn its entries into batches. A failure to read is thrown; bad data is not. */
export async function* readFiles(
  files: Iterable<InputFile>,
  { settings, editing, mayBeEmpty }: Pick<Context, 'settings' | 'editing' | 'mayBeEmpty'>,
  step: BatchStep,
): AsyncGenerator<Batch> {
  let batch = emptyBatch();
  let waiting = 0;
  const add: (entries: readonly Entry[]) => ReturnType<BatchStep> = (entries) => {
    for (const entry of entries) {
      if ('counted' in entry) count(batch.tally, entry.counted, entry.times);
      if ('notice' in entry && entry.isFatal) count(batch.tally, 'broken input');
      if ('notice' in entry && isGap(entry)) batch.gaps.push(withLine(entry.notice, entry));
    }
    return step(entries, batch);
  };
  const take = (): Batch => {
    const full = batch;
    batch = emptyBatch();
    waiting = 0;
    return full;
  };

  for (const file of files) {
    const { content, isMember } = file;
    const origin = originOf(file);
    const context = { settings, editing, mayBeEmpty, origin, isMember };
    const entries =
      'vector' in content
        ? [{ ...loneFinding(bareScore(content.vector)), origin }]
        : (readers ??= await import('../input/file-reader.js')).readEntries(content, context);
    if (Array.isArray(entries)) {
      const pending = add(entries);
      if (pending) await pending;
      if (++waiting === FILES_A_BATCH) yield take();
      continue;
    }
    if (waiting > 0) yield take();
    for await (const some of entries) {
      await add(some);
      yield take();
    }
  }
  if (waiting > 0) yield take();
}
