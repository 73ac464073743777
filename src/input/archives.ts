import { UsageError, warning } from '../core/issue.js';
import type { Entry } from '../model/finding.js';
import { ChunkStream, type Content, type Seekable } from './chunks.js';
import { entryIn, type Context } from './context.js';
import { UnknownDocument } from './skipped.js';
import { noVectorColumn, TableRows, Tables } from './table-reader.js';
import type { Member, Unread } from './unpack/member.js';
import { spool } from './unpack/spool.js';
import { tarMembers } from './unpack/tar.js';
import { openWorkbook, sheetsOf, vectorsOutsideCells, type Workbook } from './unpack/xlsx.js';
import { zipMembers } from './unpack/zip.js';

type MemberReader = (content: Content, context: Context) => AsyncIterable<Entry[]>;

/** What macOS puts into an archive beside the files: their attributes, and the look of each folder's window. */
const FINDER_FOLDER = /(^|\/)(__MACOSX\/(.*\/)?\._[^/]*|\.DS_Store)$/;
const APPLE_DOUBLE = { name: /(^|\/)\._[^/]*$/, signature: '0,5,22,7' };

/** Undefined for what only macOS has a use for. */
async function usersContent({ name, content }: Member): Promise<Content | undefined> {
  if (FINDER_FOLDER.test(name)) return undefined;
  if (!APPLE_DOUBLE.name.test(name)) return content;
  const stream = new ChunkStream(content.chunks);
  const head = (await stream.peek(({ length }) => length >= 4)) as Uint8Array;
  return head.subarray(0, 4).join() === APPLE_DOUBLE.signature ? undefined : { chunks: stream };
}

const isSkippedFile = (entry: Entry): boolean => 'counted' in entry && entry.counted === 'skipped file';

async function* readMembers(
  members: AsyncIterable<Member | Unread>,
  context: Context,
  read: MemberReader,
): AsyncGenerator<Entry[]> {
  const { file } = context.origin;
  let known = 0;
  for await (const member of members) {
    const inner = { ...context, origin: { file: file === undefined ? member.name : `${file}/${member.name}` } };
    if ('why' in member)
      yield [entryIn(inner, warning('unknown-format', `skipped: ${member.why}`)), { counted: 'skipped member' }];
    const content = 'why' in member ? undefined : await usersContent(member);
    if (!content) continue;
    known++;
    for await (const entries of read(content, inner)) {
      if (entries.some(isSkippedFile)) known--;
      yield entries.map((entry) => (isSkippedFile(entry) ? { counted: 'skipped member' } : entry));
    }
  }
  if (known === 0) throw new UnknownDocument('archive', 'the archive holds no file of a known kind');
}

async function* readWorkbook(workbook: Workbook, context: Context): AsyncGenerator<Entry[]> {
  const entries: Entry[] = [];
  const tables = new Tables(context, entries);
  let lackingColumn: UsageError | undefined;
  for await (const rows of sheetsOf(workbook)) {
    const table = new TableRows(tables);
    try {
      for await (const batch of rows) {
        for (const row of batch) table.add(row);
        yield entries.splice(0);
      }
      table.end();
    } catch (thrown) {
      // A column that the user names need not be on every sheet.
      if (!(thrown instanceof UsageError)) throw thrown;
      lackingColumn = thrown;
    }
    yield entries.splice(0);
  }
  yield (await vectorsOutsideCells(workbook)).map((issue) => entryIn(context, issue));
  if (!tables.holdFindings) throw lackingColumn ?? noVectorColumn(context, 'archive');
}

/** A zip archive or a workbook. Its directory comes last, so one on a stream is first set aside. */
export async function* readZip(
  stream: ChunkStream,
  file: Seekable | undefined,
  context: Context,
  read: MemberReader,
): AsyncGenerator<Entry[]> {
  const spooled = file ? undefined : await spool(stream);
  try {
    const members = () => zipMembers(file ?? spooled!);
    const workbook = await openWorkbook(members);
    yield* workbook ? readWorkbook(workbook, context) : readMembers(members(), context, read);
  } finally {
    spooled?.close();
  }
}

export const readTar = (stream: ChunkStream, context: Context, read: MemberReader): AsyncGenerator<Entry[]> =>
  readMembers(tarMembers(stream), context, read);
