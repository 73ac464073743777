import { joinAll, stripBom } from '../core/decode.js';
import { CvssError, failure, warning } from '../core/issue.js';
import { ChunkStream, type Content } from '../input/chunks.js';
import type { Context } from '../input/context.js';
import { readFile } from '../input/file-reader.js';
import { packagingOf, showsPackaging } from '../input/unpack/signatures.js';
import type { Entry } from '../model/finding.js';
import { applyEdits, type EditList } from './edit-list.js';
import { Planner, type MendOptions, type Planned } from './planner.js';
import { splice } from './splice.js';

const SIGNATURE = /xmldsig#|"signature"\s*:\s*\{/;

export const VOID_SIGNATURE = warning('not-mended', 'the document is signed, and its signature no longer holds');

export const yamlRefusal = (): CvssError =>
  failure('unknown-format', 'this is YAML, which can be checked and converted, but not mended');

/** The text of a file, unpacked if it is gzipped. Throws for an archive. */
async function openText(
  content: Content,
): Promise<{ stream: ChunkStream; isGzip: boolean; close: () => Promise<void> }> {
  const outer = new ChunkStream(content.chunks);
  const packagingAt = async (stream: ChunkStream) => {
    const head = await stream.peek(showsPackaging);
    return typeof head === 'string' ? 'text' : packagingOf(head);
  };
  try {
    const isGzip = (await packagingAt(outer)) === 'gzip';
    const stream = isGzip ? new ChunkStream((await import('../input/unpack/inflate.js')).gunzip(outer)) : outer;
    const packaging = await packagingAt(stream);
    if (packaging === 'text') return { stream, isGzip, close: () => outer.close() };
    const what = packaging === 'zip' ? 'a zip archive or a workbook' : 'an archive';
    throw failure('not-mended', `${what} cannot be mended in place; unpack it, or save the sheet as CSV`);
  } catch (thrown) {
    await outer.close();
    throw thrown;
  }
}

/**
 * Mending takes two passes: the first finds the edits, and the second copies the bytes with them. So nothing is
 * written of a document that turns out to be malformed, and memory grows only with the number of edits.
 */
export class Mender {
  /** Known after `bytes`. */
  isSigned = false;
  /** True for a member of a folder that is of no known kind. */
  isSkipped = false;
  private readonly planner: Planner;

  constructor(
    private readonly open: () => Content,
    private readonly context: Context,
    options: MendOptions,
  ) {
    this.planner = new Planner(context.settings, options);
  }

  get edits(): EditList {
    return this.planner.edits;
  }

  /** Throws `CvssError` for an archive or a workbook. */
  async checkPackaging(): Promise<void> {
    try {
      await (await openText(this.open())).close();
    } catch (thrown) {
      // Reading names what is no text at all, and skips it in a folder.
      if (!(thrown instanceof CvssError) || thrown.issues[0]?.code !== 'unknown-format') throw thrown;
    }
  }

  /** The first pass. Throws `CvssError` if the document is refused. */
  async *plan(isMember = false): AsyncGenerator<Planned> {
    await this.checkPackaging();
    const onYaml = (): never => {
      throw yamlRefusal();
    };
    for await (const entries of readFile(this.open(), {
      ...this.context,
      isMember,
      onYaml,
      onRow: this.planner.onRow,
    })) {
      this.isSkipped ||= entries.some((entry) => 'skipped' in entry);
      yield await this.planEntries(entries);
    }
  }

  /** A step of the first pass, for a caller that reads the document itself. */
  planEntries(entries: readonly Entry[]): Promise<Planned> {
    return this.planner.plan(entries, this.context.origin.file);
  }

  /** The second pass, all at once: text for a document that came as text, and else bytes. */
  async output(input: unknown): Promise<string | Uint8Array> {
    if (typeof input === 'string') return this.text(input);
    const parts: Uint8Array[] = [];
    for await (const part of this.bytes()) parts.push(Uint8Array.from(part));
    return joinAll(parts);
  }

  private text(original: string): string {
    this.isSigned = this.edits.size > 0 && SIGNATURE.test(original);
    return applyEdits(original, stripBom(original).length - original.length, this.edits);
  }

  /** The second pass. A chunk is valid until the next is asked for. */
  async *bytes(): AsyncGenerator<Uint8Array> {
    if (this.edits.size === 0) {
      yield* this.open().chunks as AsyncIterable<Uint8Array>;
      return;
    }
    const { stream, isGzip, close } = await openText(this.open());
    let recent = '';
    const see = (text: string): void => {
      this.isSigned ||= (text.includes('sig') && SIGNATURE.test(text)) || SIGNATURE.test(recent + text.slice(0, 40));
      recent = (text.length < 40 ? recent + text : text).slice(-40);
    };
    try {
      const edited = splice(stream, this.edits, this.context.settings.encoding, see);
      yield* isGzip ? gzip(edited) : edited;
    } finally {
      await close();
    }
  }
}

async function* gzip(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const { Deflate } = await import('pako');
  const packed: Uint8Array[] = [];
  const deflate = new Deflate({ gzip: true, level: 4 });
  deflate.onData = (bytes) => void packed.push(bytes);
  for await (const chunk of chunks) {
    deflate.push(chunk);
    yield* packed.splice(0);
  }
  deflate.push(new Uint8Array(0), true);
  yield* packed;
}
