import {
  closeSync,
  fstatSync,
  openSync,
  read,
  readdirSync,
  readSync,
  realpathSync,
  statSync,
  type Dirent,
} from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { isMainThread } from 'node:worker_threads';
import { warning, type Issue } from '../core/issue.js';

const CHUNK_SIZE = 480 * 1024;

/** A file's bytes. Each chunk is valid until the next is asked for: one buffer serves all, which keeps memory flat. */
export async function* fileChunks(path: string): AsyncGenerator<Uint8Array> {
  const descriptor = openSync(path, 'r');
  try {
    const stats = fstatSync(descriptor);
    // In a folder of small records, a trip through the thread pool would cost more than the reading.
    const isSmall = stats.isFile() && stats.size > 0 && stats.size < CHUNK_SIZE;
    const buffer = Buffer.allocUnsafe(isSmall ? stats.size + 1 : CHUNK_SIZE);
    for (;;) {
      // A worker has nothing else to do meanwhile, and the pool's thread would have to wait for a core.
      const length =
        isSmall || !isMainThread
          ? readSync(descriptor, buffer)
          : (await promisify(read)(descriptor, buffer, 0, buffer.length, null)).bytesRead;
      if (length > 0) yield buffer.subarray(0, length);
      if (length === 0 || (isSmall && length === stats.size)) return;
    }
  } finally {
    closeSync(descriptor);
  }
}

export interface Listing {
  readonly files: string[];
  /** What was passed over, and why. */
  readonly issues: Issue[];
}

/** By code unit, so that the order is the same in every locale. */
const byName = (a: Dirent, b: Dirent): number => Number(a.name > b.name) - Number(a.name < b.name);

/** The files below a folder, depth first, in the order of their names. Links are followed, but no folder is read twice. */
export function listFolder(root: string): Listing {
  const listing: Listing = { files: [], issues: [] };
  const seen = new Set<string>();
  const skip = (file: string, why: string): void => {
    listing.issues.push(warning('unknown-format', `skipped: ${why}`, { file }));
  };
  const walk = (folder: string): void => {
    const real = realpathSync(folder);
    if (seen.has(real)) return;
    seen.add(real);
    for (const entry of readdirSync(folder, { withFileTypes: true }).sort(byName)) {
      const path = join(folder, entry.name);
      const target = entry.isSymbolicLink() ? linkTarget(path) : entry;
      if (target?.isFile()) listing.files.push(path);
      else if (!target?.isDirectory()) skip(path, target ? 'not a regular file' : 'a broken link');
      else if (entry.name.startsWith('.')) skip(path, 'a hidden folder');
      else walk(path);
    }
  };
  walk(root);
  return listing;
}

function linkTarget(path: string): Pick<Dirent, 'isFile' | 'isDirectory'> | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}
