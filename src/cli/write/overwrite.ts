import { closeSync, fstatSync, fsyncSync, ftruncateSync, openSync, readSync, writeSync } from 'node:fs';
import { describeFailure } from '../../core/issue.js';

/** A failure after which the old content is gone, so that only the finished copy is whole. */
export class HalfWritten extends Error {}

function copyRange(source: number, target: number, start: number, end: number): void {
  const buffer = Buffer.allocUnsafe(1024 * 1024);
  for (let at = start; at < end;) {
    const length = readSync(source, buffer, 0, Math.min(buffer.length, end - at), at);
    if (length === 0) throw new Error('the finished copy was cut short');
    at += writeSync(target, buffer, 0, length, at);
  }
}

function halfWritten(operation: () => void): void {
  try {
    operation();
  } catch (cause) {
    throw new HalfWritten(describeFailure(cause), { cause });
  }
}

/**
 * Writes a finished copy into an existing file, for one that cannot be replaced without losing its other names or
 * its owner. The part that makes the file longer goes first: if there is no room, the old content is still whole.
 */
export function overwrite(path: string, source: number): void {
  const target = openSync(path, 'r+');
  try {
    const oldSize = fstatSync(target).size;
    const newSize = fstatSync(source).size;
    try {
      copyRange(source, target, oldSize, newSize);
      // A network file system may report a full disk only now.
      fsyncSync(target);
    } catch (thrown) {
      halfWritten(() => {
        ftruncateSync(target, oldSize);
      });
      throw thrown;
    }
    halfWritten(() => {
      copyRange(source, target, 0, Math.min(oldSize, newSize));
      ftruncateSync(target, newSize);
      fsyncSync(target);
    });
  } finally {
    closeSync(target);
  }
}
