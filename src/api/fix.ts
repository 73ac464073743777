import { UsageError, warning, type Issue } from '../core/issue.js';
import { quote } from '../core/text.js';
import { ChunkStream, isRepeatable, seekableContent, wholeOf, type Chunk } from '../input/chunks.js';
import { originOf, type Input, type InputFile } from '../input/content.js';
import { readSettings } from '../input/settings.js';
import { spool } from '../input/unpack/spool.js';
import { EditedCopy } from '../mend/edited-copy.js';
import type { Change } from '../mend/editor.js';
import type { MendOptions } from '../mend/planner.js';
import type { Batch } from '../records/batch.js';
import { rulesForFix } from '../records/profile.js';
import { createRescorer } from '../records/rescore.js';
import { checkOptions, givenFile, readFiles, type NamedInputOptions } from './read.js';

/** The options of {@link fix}. */
export interface FixOptions extends MendOptions, NamedInputOptions {}

/** What {@link fix} made of a document. */
export interface Fixed<Output extends string | Uint8Array = string | Uint8Array> {
  /** Text for text, and bytes for all else. */
  readonly output: Output;
  readonly changes: Change[];
  /** What is left wrong. An error among them means that something could not be mended. */
  readonly issues: Issue[];
}

/** Loaded on first use, with the readers that it needs. */
let planning: typeof import('../mend/planner.js') | undefined;

export const VOID_SIGNATURE = warning('not-mended', 'the document is signed, and its signature no longer holds');

export interface MendListener {
  /** Hears the first pass, batch by batch. */
  planned(changes: readonly Change[], batch: Batch): Promise<void> | void;
  /** Makes the second pass, if it wants the copy. It is not called for a member of a folder that was skipped. */
  write(copy: EditedCopy): Promise<void>;
}

/** Mends one file. Throws `CvssError` if the document is refused. */
export type Mender = (file: InputFile, listener: MendListener) => Promise<void>;

/**
 * The driver that mends files, each in two passes: the first finds the edits, and the second copies the bytes with them.
 * So nothing is written of a document that turns out to be malformed, and memory grows only with the number of edits.
 */
export function createMender(options: FixOptions): Mender {
  const rescore = createRescorer(rulesForFix(options.profile), options.set);
  return async (file, listener) => {
    const settings = readSettings(options);
    const given = file.content;
    if (!('chunks' in given))
      throw new UsageError(
        `fix edits text, bytes or a stream, not ${'value' in given ? quote(given.value) : 'a vector'}`,
      );
    const { Planner } = (planning ??= await import('../mend/planner.js'));
    const planner = new Planner(originOf(file), settings.assume, rescore, options);
    // A stream cannot be read twice.
    const spooled = isRepeatable(given) ? undefined : await spool(new ChunkStream(given.chunks));
    const content = spooled ? seekableContent(spooled) : given;
    try {
      let isSkipped = false;
      for await (const batch of readFiles([{ ...file, content }], { settings, editing: planner }, planner.plan)) {
        isSkipped ||= batch.tally['skipped file'] !== undefined;
        await listener.planned(planner.changes.splice(0), batch);
      }
      if (!isSkipped) await listener.write(new EditedCopy(content, planner.edits, settings.encoding));
    } finally {
      spooled?.close();
    }
  };
}

/** Mends a file in memory. `pause` is awaited after each batch, so that a page can stay responsive. */
export async function mendWhole(file: InputFile, options: FixOptions, pause?: () => Promise<void>): Promise<Fixed> {
  const changes: Change[] = [];
  const issues: Issue[] = [];
  let output: Chunk = '';
  const mendFile = createMender(options);
  await mendFile(file, {
    async planned(more, batch) {
      for (const change of more) changes.push(change);
      for (const issue of batch.issues) issues.push(issue);
      await pause?.();
    },
    async write(copy) {
      output = (await wholeOf({ chunks: copy.chunks() }))!;
      if (copy.isSigned) issues.push({ ...VOID_SIGNATURE, ...originOf(file) });
    },
  });
  return { output, changes, issues };
}

/**
 * Corrects the scores in a document, and changes no other byte. Rejects with a `CvssError` for an archive, a
 * workbook or a malformed document.
 *
 * @example
 * const { output, changes } = await fix(await readFile('incoming.xml'));
 */
export async function fix(input: string, options?: FixOptions): Promise<Fixed<string>>;
export async function fix(input: Exclude<Input, string>, options?: FixOptions): Promise<Fixed<Uint8Array>>;
export async function fix(input: Input, options?: FixOptions): Promise<Fixed>;
export async function fix(input: Input, options: FixOptions = {}): Promise<Fixed> {
  const file = givenFile(input, options);
  checkOptions(options);
  return mendWhole(file, options);
}
