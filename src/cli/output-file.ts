import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fstatSync,
  fsyncSync,
  lstatSync,
  openSync,
  readlinkSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { UsageError } from '../core/issue.js';
import { isSameFile, redirectedFile } from './own-outputs.js';
import { print } from './stdout.js';
import { describeFailure } from './terminal.js';

const SIGNALS = { SIGHUP: 1, SIGINT: 2, SIGTERM: 15 };

/** Runs a file operation, and words its failure for the user. */
export function writing<Result>(path: string, operation: () => Result): Result {
  try {
    return operation();
  } catch (cause) {
    throw new UsageError(`cannot write ${path}: ${describeFailure(cause)}`, { cause });
  }
}

export interface Output {
  write(data: string | Uint8Array): void | Promise<void>;
  /** Says that all has been written. Without this call, an earlier file stays as it was. */
  commit(): void;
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
  return lstatSync(path, { throwIfNoEntry: false })
    ? targetOf(resolve(dirname(path), readlinkSync(path)), undefined)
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

function copyInto(target: string, source: number): void {
  const descriptor = openSync(target, 'w');
  const buffer = Buffer.allocUnsafe(1024 * 1024);
  for (let at = 0, length; (length = readSync(source, buffer, 0, buffer.length, at)) > 0; at += length)
    writeFileSync(descriptor, buffer.subarray(0, length));
  closeSync(descriptor);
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
  const isRenamed = !existing || takesPlaceOf(descriptor, existing);
  const commit = (): void => {
    fsyncSync(descriptor);
    if (!isRenamed) copyInto(target, descriptor);
    closeSync(descriptor);
    if (isRenamed) renameSync(temporary, target);
    else rmSync(temporary);
    unfinished.delete(temporary);
  };
  return {
    ...direct(path, descriptor),
    isAtomic: true,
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
});

/** Standard output, or with a path that file. */
export function openOutput(path = '-'): Output {
  const [, name, number] = /^\/(?:dev\/(stdout|stderr)|(?:dev|proc\/self)\/fd\/(\d+))$/.exec(path) ?? [];
  const descriptor = path === '-' || name === 'stdout' ? 1 : name ? 2 : Number(number);
  const existing = descriptor === 1 ? undefined : writing(path, () => statSync(path, { throwIfNoEntry: false }));
  // What the shell has opened is written as the shell opened it, so that `>>` appends.
  if (descriptor === 1 || isSameFile(existing, redirectedFile(1)))
    return { isAtomic: false, write: print, commit: () => undefined };
  if (descriptor >= 0 && existing?.isFile()) return direct(path, descriptor);
  // A device or pipe cannot be replaced.
  return writing(path, () =>
    existing && !existing.isFile() ? direct(path, openSync(path, 'w')) : replacement(path, existing),
  );
}
