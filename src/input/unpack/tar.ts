import { extract, type Extract, type Header } from '../../bundled/tar.js';
import { CvssError, failure, messageOf } from '../../core/issue.js';
import { quote } from '../../core/text.js';
import { bytesContent, ChunkStream, joinBytes, wholeOf, type Content } from '../chunks.js';
import type { Member, Unread } from './member.js';

const BLOCK = 512;

/** A member up to this size is read whole, so that one that is cut short gives no record at all. */
const SMALL_MEMBER = 256 * 1024;

const damaged = (what: string): CvssError =>
  failure('malformed-document', `the tar archive is cut short or damaged: ${what}`);

/** How the bytes of an archive ended. */
interface Fed {
  length: number;
  lastBlock: Uint8Array;
  failure?: { readonly thrown: unknown };
}

/** Writes a stream to the library. One that breaks off is ended as it is, so that the members before are not lost. */
async function feed(archive: Extract, stream: ChunkStream, fed: Fed): Promise<void> {
  let wake = (): void => undefined;
  for (const event of ['drain', 'close'] as const)
    archive.on(event, () => {
      wake();
    });
  try {
    for (let bytes; !archive.destroying && (bytes = await stream.nextBytes());) {
      const copy = new Uint8Array(bytes);
      fed.length += copy.length;
      fed.lastBlock = joinBytes(fed.lastBlock, copy.subarray(-BLOCK)).subarray(-BLOCK);
      if (!archive.write(copy)) await new Promise<void>((resolve) => (wake = resolve));
    }
  } catch (thrown) {
    fed.failure = { thrown };
  }
  archive.end(undefined);
}

/** Why an entry has nothing to read. */
function whyUnread({ type, size, linkname }: Header): string | undefined {
  if (type === 'link' && size === 0) return `a hard link to ${quote(linkname, 200)}, which is read under that name`;
  if (type === 'symlink') return `a symbolic link to ${quote(linkname, 200)}`;
  return size === 0 && type !== 'file' ? 'not a regular file' : undefined;
}

/** A sparse file is stored without its runs of zeros, so its bytes are not its content. The library has no type for it. */
const isSparse = ({ type, pax }: Header): boolean =>
  (type as string | null) === null || Object.keys(pax ?? {}).some((key) => key.startsWith('GNU.sparse.'));

const SPARSE: Content = {
  chunks: {
    [Symbol.iterator]() {
      throw failure(
        'malformed-document',
        'cannot unpack the member: it is sparse or of an unknown type; unpack the archive first',
      );
    },
  },
};

/** The entries of a tar archive: ustar, pax or GNU. */
export async function* tarMembers(stream: ChunkStream): AsyncGenerator<Member | Unread> {
  const archive = extract();
  const fed: Fed = { length: 0, lastBlock: new Uint8Array(0) };
  const failureOf = (thrown: unknown): unknown =>
    fed.failure?.thrown ?? (thrown instanceof CvssError ? thrown : damaged(messageOf(thrown)));
  async function* chunksOf(entry: AsyncIterable<unknown>): AsyncGenerator<Uint8Array> {
    try {
      yield* entry as AsyncIterable<Uint8Array>;
    } catch (thrown) {
      throw failureOf(thrown);
    }
  }

  void feed(archive, stream, fed);
  let end = 0;
  try {
    for await (const entry of archive) {
      const { header } = entry;
      const sparseName = (header.pax as Record<string, string> | null)?.['GNU.sparse.name'];
      const name = (sparseName ?? header.name).replace(/^\.\//, '');
      const why = whyUnread(header);
      // The library passes over an extended header that it cannot read.
      if (header.pax && Object.keys(header.pax).length === 0) throw damaged('an extended header cannot be read');
      const isFolder = header.type === 'directory' || (header.size === 0 && /(^|\/)$/.test(name));
      const body = new ChunkStream(chunksOf(entry));
      end = entry.offset + BLOCK + (isFolder ? 0 : header.size);
      if (isFolder) entry.resume();
      else if (why) yield { name, why };
      else if (isSparse(header)) yield { name, content: SPARSE };
      else if (header.size > SMALL_MEMBER) yield { name, content: { chunks: body } };
      else yield { name, content: bytesContent((await wholeOf({ chunks: body })) as Uint8Array) };
      while (!isFolder && (await body.next()));
    }
  } catch (thrown) {
    throw failureOf(thrown);
  }
  if (fed.failure) throw fed.failure.thrown;
  // An archive ends with blocks of zeros. The library would take one that is cut between two members for whole.
  if (fed.length < end + BLOCK || fed.lastBlock.some(Boolean)) throw damaged('its end is missing');
}
