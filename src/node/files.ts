import { closeSync, fstatSync, openSync, read, readSync, statSync } from 'node:fs';
import { promisify } from 'node:util';
import { setImmediate } from 'node:timers/promises';
import { bytesContent, type Content, type Seekable } from '../input/chunks.js';
import type { InputFile } from '../input/content.js';
import { START_LENGTH } from '../syntax/tree-listener.js';

const CHUNK_SIZE = 480 * 1024;
const BLOCK = 512;

/** A file's content. One buffer serves all its chunks, which keeps memory flat. */
export function fileContent(path: string): Content {
  let seekable: Seekable | undefined;
  async function* chunks(): AsyncGenerator<Uint8Array> {
    const descriptor = openSync(path, 'r');
    try {
      const stats = fstatSync(descriptor);
      const readAt = (offset: number, length: number): Uint8Array => {
        const bytes = Buffer.allocUnsafe(length);
        return bytes.subarray(0, readSync(descriptor, bytes, 0, length, offset));
      };
      if (stats.isFile()) seekable = { size: stats.size, read: readAt };
      // A whole chunk for each of many small files would keep the garbage collector busy.
      const buffer = Buffer.allocUnsafe(Math.min(CHUNK_SIZE, stats.size > 0 ? stats.size + BLOCK : CHUNK_SIZE));
      for (;;) {
        // A pipe may keep its reader waiting. A file is read sooner than another thread could be asked to.
        const length = seekable
          ? readSync(descriptor, buffer)
          : (await promisify(read)(descriptor, buffer, 0, buffer.length, null)).bytesRead;
        if (length === 0) return;
        await setImmediate();
        yield buffer.subarray(0, length);
      }
    } finally {
      closeSync(descriptor);
    }
  }
  return {
    chunks: { [Symbol.asyncIterator]: chunks },
    isRepeatable: () => statSync(path).isFile(),
    seekable: () => seekable,
  };
}

/** Reads a regular file into the buffer. Undefined if it does not fit, or cannot be read. */
function readInto(buffer: Buffer, path: string): Uint8Array | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    let length = 0;
    let more: number;
    // A read that ends inside a block has reached the end, and asking again would cost a tenth of the time.
    do length += more = readSync(descriptor, buffer, length, buffer.length - length, null);
    while (more > 0 && more % BLOCK === 0 && length < buffer.length);
    return length < buffer.length ? buffer.subarray(0, length) : undefined;
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

const BYTES_READ_AHEAD = 1024 * 1024;

/**
 * The files of a folder. The short ones are read into one buffer, so each is valid only until the next is asked for.
 * They are read many at a time, because system calls and parsing that take turns push each other out of the
 * processor's caches. One that is long or unreadable is left to `fileContent`.
 */
export function* folderFiles(paths: readonly string[]): Generator<InputFile> {
  // The last file may begin just before the limit.
  const buffer = Buffer.allocUnsafe(BYTES_READ_AHEAD + START_LENGTH);
  for (let next = 0; next < paths.length;) {
    const files: InputFile[] = [];
    for (let used = 0; used < BYTES_READ_AHEAD && next < paths.length; next++) {
      const name = paths[next]!;
      const bytes = readInto(buffer.subarray(used, used + START_LENGTH), name);
      files.push({ name, isMember: true, content: bytes ? bytesContent(bytes) : fileContent(name) });
      used += bytes?.length ?? START_LENGTH;
    }
    yield* files;
  }
}
