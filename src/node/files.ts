import { closeSync, fstatSync, openSync, read, readSync } from 'node:fs';
import { promisify } from 'node:util';
import { isMainThread } from 'node:worker_threads';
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
        // A worker has nothing else to do meanwhile, and the pool's thread would have to wait for a core.
        const length = isMainThread
          ? (await promisify(read)(descriptor, buffer, 0, buffer.length, null)).bytesRead
          : readSync(descriptor, buffer);
        if (length === 0) return;
        yield buffer.subarray(0, length);
      }
    } finally {
      closeSync(descriptor);
    }
  }
  return { chunks: { [Symbol.asyncIterator]: chunks }, seekable: () => seekable };
}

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
    for (
      let more;
      length < buffer.length && (more = readSync(descriptor, buffer, length, buffer.length - length, null)) > 0;
    )
      length += more;
    return length < buffer.length ? buffer.subarray(0, length) : undefined;
  } finally {
    closeSync(descriptor);
  }
}
