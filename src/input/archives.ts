import { failure, UsageError } from '../core/issue.js';
import type { ChunkStream, Content, Seekable } from './chunks.js';
import type { Context, Entry } from './context.js';
import { noVectorColumn, TableRows } from './table-reader.js';
import type { Member } from './unpack/member.js';
import { OFFICE } from './unpack/signatures.js';
import { spool } from './unpack/spool.js';
import { tarMembers } from './unpack/tar.js';
import { sheetsOf, WORKBOOK } from './unpack/xlsx.js';
import { zipMembers } from './unpack/zip.js';

type MemberReader = (content: Content, context: Context) => AsyncIterable<Entry[]>;

async function* readMembers(
  members: AsyncIterable<Member>,
  context: Context,
  read: MemberReader,
): AsyncGenerator<Entry[]> {
  const { file } = context.origin;
  let [count, skipped] = [0, 0];
  for await (const { name, content } of members) {
    count++;
    for await (const entries of read(content, {
      ...context,
      origin: { file: file === undefined ? name : `${file}/${name}` },
    })) {
      if (entries.some((entry) => 'skipped' in entry)) skipped++;
      yield entries.map((entry) => ('skipped' in entry ? { notice: entry.notice } : entry));
    }
  }
  if (skipped === count) throw failure('unknown-format', 'the archive holds no file of a known kind');
}

async function* readWorkbook(parts: ReadonlyMap<string, Content>, context: Context): AsyncGenerator<Entry[]> {
  let anyScores = false;
  let lackingColumn: UsageError | undefined;
  for await (const sheet of sheetsOf(parts)) {
    const entries: Entry[] = [];
    const table = new TableRows(context, entries);
    try {
      for await (const rows of sheet.rows) {
        for (const row of rows) table.add(row);
        yield entries.splice(0);
      }
      if (table.end()) anyScores = true;
    } catch (thrown) {
      // A column that the user names need not be on every sheet.
      if (!(thrown instanceof UsageError)) throw thrown;
      lackingColumn = thrown;
    }
    yield entries;
  }
  if (!anyScores) throw lackingColumn ?? noVectorColumn(context, 'the workbook');
}

async function* readZipFile(file: Seekable, context: Context, read: MemberReader): AsyncGenerator<Entry[]> {
  const parts = new Map<string, Content>();
  for await (const { name, content } of zipMembers(file))
    if (/^(xl\/.*\.(xml|rels)|\[Content_Types\]\.xml|META-INF\/manifest\.xml)$/.test(name)) parts.set(name, content);
  if (parts.has(WORKBOOK)) yield* readWorkbook(parts, context);
  else if (parts.has('[Content_Types].xml') || parts.has('META-INF/manifest.xml'))
    throw failure('unknown-format', `this is ${OFFICE}`);
  else yield* readMembers(zipMembers(file), context, read);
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
    yield* readZipFile(file ?? spooled!, context, read);
  } finally {
    spooled?.close();
  }
}

export const readTar = (stream: ChunkStream, context: Context, read: MemberReader): AsyncGenerator<Entry[]> =>
  readMembers(tarMembers(stream), context, read);
