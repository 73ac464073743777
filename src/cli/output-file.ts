import {
  closeSync,
  fchmodSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { UsageError } from '../core/issue.js';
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

/** A file that takes the place of an existing one only when it is complete. */
export class OutputFile {
  private readonly descriptor: number;
  /** Absent for a device or pipe, which cannot be replaced and is written directly. */
  private readonly swap: { temporary: string; target: string } | undefined;

  constructor(private readonly path: string) {
    const existing = writing(path, () => statSync(path, { throwIfNoEntry: false }));
    if (existing && !existing.isFile()) {
      this.descriptor = writing(path, () => openSync(path, 'w'));
      return;
    }
    const target = existing ? realpathSync(path) : path;
    const temporary = join(
      dirname(target),
      `.${basename(target).slice(0, 100)}.${Math.random().toString(36).slice(2)}.tmp`,
    );
    // However the process ends, short of SIGKILL, the unfinished file goes.
    process.once('exit', () => {
      rmSync(temporary, { force: true });
    });
    for (const [signal, number] of Object.entries(SIGNALS)) process.once(signal, () => process.exit(128 + number));
    this.swap = { temporary, target };
    this.descriptor = writing(path, () => openSync(temporary, 'wx'));
    if (existing) fchmodSync(this.descriptor, existing.mode);
  }

  write(text: string): void {
    writing(this.path, () => {
      writeFileSync(this.descriptor, text);
    });
  }

  commit(): void {
    writing(this.path, () => {
      if (this.swap) fsyncSync(this.descriptor);
      closeSync(this.descriptor);
      if (this.swap) renameSync(this.swap.temporary, this.swap.target);
    });
  }
}
