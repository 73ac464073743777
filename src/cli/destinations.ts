import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { UsageError } from '../core/issue.js';
import { fileStem } from '../input/file-names.js';
import type { FormatOptions } from '../output/format.js';
import { writeAll, Writer } from '../output/writer.js';
import type { Part } from './job.js';
import { OutputFile, writing } from './output-file.js';
import { EXIT, print } from './terminal.js';

export interface Destination {
  /** `now` asks that nothing be held in a buffer, for input that comes slowly or before an error is shown. */
  write(output: Part['output'], now?: boolean): Promise<void>;
  close(status: number): Promise<void>;
}

const BUFFER_LENGTH = 32 * 1024;

/** Standard output, or with a path that file. */
export function textDestination(options: FormatOptions, path?: string): Destination {
  const writer = new Writer(options);
  const file = path === undefined || path === '-' ? undefined : new OutputFile(path);
  let buffer = '';
  const flush = async (): Promise<void> => {
    const text = buffer;
    buffer = '';
    if (file) file.write(text);
    else await print(text);
  };
  return {
    async write(output, now) {
      buffer += await writer.write(output);
      if (now || buffer.length >= BUFFER_LENGTH) await flush();
    },
    async close(status) {
      // A run that gave nothing, or could not read all its input, must not replace an earlier result.
      if ((status !== EXIT.done && writer.isEmpty) || (file && status === EXIT.usage)) return;
      buffer += await writer.end();
      await flush();
      file?.commit();
    },
  };
}

function createNew(path: string, text: string): boolean {
  try {
    writeFileSync(path, text, { flag: 'wx' });
    return true;
  } catch (thrown) {
    if ((thrown as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw thrown;
  }
}

/** One file a record. No file is ever overwritten, whether this run wrote it or an earlier one. */
export function folderDestination(options: FormatOptions, folder: string): Destination {
  if (options.to !== 'json' && options.to !== 'xml') throw new UsageError('--out-dir needs --to json or --to xml');
  writing(folder, () => mkdirSync(folder, { recursive: true }));
  const lastNumbers = new Map<string, number>();
  return {
    async write(output) {
      for (const record of 'text' in output ? [] : output) {
        const text = await writeAll([record], options);
        const stem = fileStem(record, record.system!);
        for (let number = lastNumbers.get(stem) ?? 1; ; number++) {
          // Padded, so that the files of one name sort in the order of their records.
          const path = join(folder, `${stem}${number > 1 ? `_${String(number).padStart(6, '0')}` : ''}.${options.to}`);
          if (!writing(path, () => createNew(path, text))) continue;
          if (number > 1) lastNumbers.set(stem, number + 1);
          break;
        }
      }
    },
    close: () => Promise.resolve(),
  };
}
