import { UsageError, type Issue } from '../core/issue.js';
import { quote } from '../core/text.js';
import { ChunkStream, seekableContent, type Content } from '../input/chunks.js';
import { contentOf, holdFailure, type Input } from '../input/content.js';
import type { Change } from '../mend/editor.js';
import type { MendOptions } from '../mend/planner.js';
import { contextOf, type NamedInputOptions } from './options.js';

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
  holdFailure(input);
  const context = contextOf(options);
  const given = contentOf(input);
  if (!given) throw new UsageError(`fix edits text, bytes or a stream, not ${quote(input)}`);
  const [{ Mender, VOID_SIGNATURE }, { spool }] = await Promise.all([
    import('../mend/document.js'),

    import('../input/unpack/spool.js'),
  ]);
  const spooled = Array.isArray(given.chunks) ? undefined : await spool(new ChunkStream(given.chunks));
  try {
    const mender = new Mender((): Content => (spooled ? seekableContent(spooled) : given), context, options);
    const changes: Change[] = [];
    const issues: Issue[] = [];
    for await (const planned of mender.plan()) {
      for (const change of planned.changes) changes.push(change);
      for (const issue of planned.issues) issues.push(issue);
    }
    const output = await mender.output(input);
    return {
      output,
      changes,
      issues: mender.isSigned ? [...issues, { ...VOID_SIGNATURE, ...context.origin }] : issues,
    };
  } finally {
    spooled?.close();
  }
}
