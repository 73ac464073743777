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
let shortBuffer: Buffer | undefined;

/**
 * The fast path for a folder of small records: the bytes of a regular file in one read, valid until the next call.
 * Undefined if the file is longer than that.
 */
export function shortFileBytes(path: string): Uint8Array | undefined {
  const buffer = (shortBuffer ??= Buffer.allocUnsafe(WHOLE_LENGTH));
  const descriptor = openSync(path, 'r');
  try {
    let length = 0;
    let more: number;
    // A read that ends inside a block has reached the end, and asking again would cost a tenth of the time.
    do length += more = readSync(descriptor, buffer, length, buffer.length - length, null);
    while (more > 0 && more % BLOCK === 0 && length < buffer.length);
    return length < buffer.length ? buffer.subarray(0, length) : undefined;
  } finally {
    closeSync(descriptor);
  }
}
