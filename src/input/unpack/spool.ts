import type * as FileSystem from 'node:fs';
import { nodeProcess } from '../../core/host.js';
import { seekableBlob, type ChunkStream, type Seekable } from '../chunks.js';

const IN_MEMORY = 8 * 1024 * 1024;

export interface Spool extends Seekable {
  close(): void;
}

async function toFile(
  fs: typeof FileSystem,
  folder: string,
  start: readonly Uint8Array[],
  rest: ChunkStream,
): Promise<Spool> {
  const own = fs.mkdtempSync(`${folder}/cvssx-`);
  const descriptor = fs.openSync(`${own}/spool`, 'wx+', 0o600);
  // An open file outlives its name, so nothing is left behind however the process ends.
  fs.rmSync(own, { recursive: true, force: true });
  const close = (): void => {
    fs.closeSync(descriptor);
  };
  try {
    for (const bytes of start) fs.writeFileSync(descriptor, bytes);
    for (let bytes; (bytes = await rest.nextBytes());) fs.writeFileSync(descriptor, bytes);
  } catch (thrown) {
    close();
    throw thrown;
  }
  const read = (offset: number, length: number): Uint8Array => {
    const bytes = new Uint8Array(length);
    return bytes.subarray(0, fs.readSync(descriptor, bytes, 0, length, offset));
  };
  return { size: fs.fstatSync(descriptor).size, read, close };
}

/** Makes a stream seekable. A long one goes to a temporary file, or in a browser to a Blob, which it may page out. */
export async function spool(stream: ChunkStream): Promise<Spool> {
  const fs = nodeProcess?.getBuiltinModule?.('node:fs');
  const parts: Uint8Array<ArrayBuffer>[] = [];
  for (let bytes, size = 0; (bytes = await stream.nextBytes());) {
    parts.push(new Uint8Array(bytes));
    size += bytes.length;
    if (fs && size > IN_MEMORY) return toFile(fs, nodeProcess!.getBuiltinModule!('node:os').tmpdir(), parts, stream);
  }
  return { ...seekableBlob(new Blob(parts)), close: () => undefined };
}
