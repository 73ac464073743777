import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  lstatSync,
  openSync,
  readlinkSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  writeSync,
  type Stats,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { describeFailure, orUsageError } from '../../core/issue.js';
import { isSameFile, redirectedFile } from '../read/own-outputs.js';
import { print } from './stdout.js';

const SIGNALS = { SIGHUP: 1, SIGINT: 2, SIGTERM: 15 };

/** Runs a file operation, and words its failure for the user. */
export const writing = <Result>(path: string, operation: () => Result): Result =>
  orUsageError(`cannot write ${path}`, operation);

export interface Output {
  write(data: string | Uint8Array): void | Promise<void>;
  /** Says that all has been written. Without this call, an earlier file stays as it was. */
  commit(): void;
  /** Gives up what was not committed, which frees its space for the files that follow. */
  discard(): void;
  /** Whether `commit` is what makes the output appear. */
  readonly isAtomic: boolean;
}

const unfinished = new Set<string>();
let isWatching = false;

/** However the process ends, short of SIGKILL, the unfinished files go. */
function removeAtExit(path: string): void {
  unfinished.add(path);
  if (isWatching) return;
  isWatching = true;
  process.once('exit', () => {
    for (const left of unfinished) rmSync(left, { force: true });
  });
  for (const [signal, number] of Object.entries(SIGNALS)) process.once(signal, () => process.exit(128 + number));
}

/** The file that a path leads to, even if a link points to one that does not exist yet. */
function targetOf(path: string, existing: Stats | undefined): string {
  if (existing) return realpathSync(path);
  // A link's target counts from the real folder of the link, which matters if it has `..` in it.
  return lstatSync(path, { throwIfNoEntry: false })
    ? targetOf(resolve(realpathSync(dirname(path)), readlinkSync(path)), undefined)
    : path;
}

/** False if only writing into the old file can keep its owner or its other names. */
function takesPlaceOf(descriptor: number, { uid, gid, mode, nlink }: Stats): boolean {
  try {
    const own = fstatSync(descriptor);
    if (own.uid !== uid || own.gid !== gid) fchownSync(descriptor, uid, gid);
    fchmodSync(descriptor, mode);
    return nlink < 2;
  } catch {
    return false;
  }
}

/** False for a file that is mounted by itself, as in a container, and so can only be written into. */
function renamed(from: string, to: string): boolean {
  try {
    renameSync(from, to);
    return true;
  } catch (thrown) {
    if ((thrown as NodeJS.ErrnoException).code === 'EBUSY') return false;
    throw thrown;
  }
}

function copyRange(source: number, target: number, start: number, end: number): void {
  const buffer = Buffer.allocUnsafe(1024 * 1024);
  for (let at = start; at < end;) {
    const length = readSync(source, buffer, 0, Math.min(buffer.length, end - at), at);
    if (length === 0) throw new Error('the finished copy was cut short');
    at += writeSync(target, buffer, 0, length, at);
  }
}

/**
 * Writes a finished copy into an existing file, for one that cannot be replaced without losing its other names or
 * its owner. The part that makes the file longer goes first: if there is no room, the old content is still whole.
 */
function overwrite(path: string, source: number, copyPath: string): void {
  const target = openSync(path, 'r+');
  let isWhole = true;
  try {
    const oldSize = fstatSync(target).size;
    const newSize = fstatSync(source).size;
    isWhole = false;
    try {
      copyRange(source, target, oldSize, newSize);
      // A network file system may report a full disk only now.
      fsyncSync(target);
    } catch (thrown) {
      ftruncateSync(target, oldSize);
      isWhole = true;
      throw thrown;
    }
    copyRange(source, target, 0, Math.min(oldSize, newSize));
    ftruncateSync(target, newSize);
    fsyncSync(target);
  } catch (cause) {
    if (isWhole) throw cause;
    // The old content is gone, so the finished copy has to stay.
    unfinished.delete(copyPath);
    throw new Error(`${describeFailure(cause)}; it is half written, and its whole new content is in ${copyPath}`, {
      cause,
    });
  } finally {
    closeSync(target);
  }
}

/** A file that takes the place of an existing one only when it is complete. */
function replacement(path: string, existing: Stats | undefined): Output {
  const target = targetOf(path, existing);
  if (existing) accessSync(target, constants.W_OK);
  // Root may write anywhere, but has said what it wants just the same.
  if (existing && (existing.mode & 0o222) === 0) throw new Error('the file is read-only');
  const temporary = join(dirname(target), `.cvssx-${Math.random().toString(36).slice(2)}.tmp`);
  removeAtExit(temporary);
  const descriptor = openSync(temporary, 'wx+', existing ? 0o600 : 0o666);
  const mayRename = !existing || takesPlaceOf(descriptor, existing);
  let isOpen = true;
  const discard = (): void => {
    if (unfinished.delete(temporary)) rmSync(temporary, { force: true });
    if (isOpen) closeSync(descriptor);
    isOpen = false;
  };
  const commit = (): void => {
    try {
      fsyncSync(descriptor);
      if (!mayRename || !renamed(temporary, target)) overwrite(target, descriptor, temporary);
    } finally {
      discard();
    }
  };
  return {
    ...direct(path, descriptor),
    isAtomic: true,
    discard,
    commit: () => {
      writing(path, commit);
    },
  };
}

const direct = (path: string, descriptor: number): Output => ({
  isAtomic: false,
  write(data) {
    writing(path, () => {
      writeFileSync(descriptor, data);
    });
  },
  commit: () => undefined,
  discard: () => undefined,
});

/** Standard output, or with a path that file. */
export function openOutput(path = '-'): Output {
  const [, name, number] = /^\/(?:dev\/(stdout|stderr)|(?:dev|proc\/self)\/fd\/(\d+))$/.exec(path) ?? [];
  const descriptor = path === '-' || name === 'stdout' ? 1 : name ? 2 : Number(number);
  const existing = descriptor === 1 ? undefined : writing(path, () => statSync(path, { throwIfNoEntry: false }));
  // What the shell has opened is written as the shell opened it, so that `>>` appends.
  if (descriptor === 1 || isSameFile(existing, redirectedFile(1)))
    return { isAtomic: false, write: print, commit: () => undefined, discard: () => undefined };
  if (descriptor >= 0 && existing?.isFile()) return direct(path, descriptor);
  // A device or pipe cannot be replaced.
  return writing(path, () =>
    existing && !existing.isFile() ? direct(path, openSync(path, 'w')) : replacement(path, existing),
  );
}
