import { closeSync, fstatSync, openSync, read, readSync } from 'node:fs';
import { promisify } from 'node:util';
import { setImmediate } from 'node:timers/promises';
import type { Content, Seekable } from '../input/chunks.js';
import { WHOLE_LENGTH } from '../syntax/tree-listener.js';

const CHUNK_SIZE = 480 * 1024;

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
      const buffer = Buffer.allocUnsafe(CHUNK_SIZE);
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
  return { chunks: { [Symbol.asyncIterator]: chunks }, seekable: () => seekable };
}

const BLOCK = 512;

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

const RUN_LENGTH = 1024 * 1024;

/** Room for a run, whose last file may begin just before its end. */
export const RUN_BUFFER_LENGTH = RUN_LENGTH + WHOLE_LENGTH;

/** The bytes of some files. One that is long or unreadable is undefined, and is left to `fileContent`. */
export type Run = (Uint8Array | undefined)[];

/**
 * The fast path for a folder of small records. Runs take the buffers in turn, so each is valid until its buffer's next turn.
 *
 * Files are read in runs, because system calls and parsing that take turns push each other out of the processor's caches.
 */
export function* shortFiles(
  paths: readonly string[],
  buffers: readonly Buffer[] = [Buffer.allocUnsafe(RUN_BUFFER_LENGTH)],
): Generator<Run, undefined> {
  for (let next = 0, turn = 0; next < paths.length; turn++) {
    const buffer = buffers[turn % buffers.length]!;
    const run: Run = [];
    for (let used = 0; used < RUN_LENGTH && next < paths.length; next++) {
      const bytes = readInto(buffer.subarray(used, used + WHOLE_LENGTH), paths[next]!);
      run.push(bytes);
      used += bytes?.length ?? WHOLE_LENGTH;
    }
    yield run;
  }
}
