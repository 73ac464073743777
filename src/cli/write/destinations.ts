import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { UsageError } from '../../core/issue.js';
import type { ScoreRecord } from '../../model/record.js';
import { loneDocument, type FormatOptions } from '../../output/format.js';
import { writeAll, Writer } from '../../output/writer.js';
import { fileStem, numberInName } from '../../records/file-names.js';
import { EXIT, printError } from '../report/terminal.js';
import { openOutput, writing } from './output-file.js';

export interface Destination {
  /** `now` asks that nothing be held in a buffer, for input that comes slowly or before an error is shown. */
  write(output: readonly ScoreRecord[] | string, now?: boolean): Promise<void>;
  /** An output that `isIncomplete` does not take the place of a file. */
  close(status: number, isIncomplete?: boolean): Promise<void>;
}

const BUFFER_LENGTH = 32 * 1024;

/** Standard output, or with a path that file. */
export function textDestination(options: FormatOptions, path?: string): Destination {
  const writer = new Writer(options);
  const file = openOutput(path);
  let buffer = '';
  const flush = async (): Promise<void> => {
    const text = buffer;
    buffer = '';
    try {
      await file.write(text);
    } catch (thrown) {
      file.discard();
      throw thrown;
    }
  };
  return {
    async write(output, now) {
      buffer += await writer.write(output);
      if (now || buffer.length >= BUFFER_LENGTH) await flush();
    },
    async close(status, isIncomplete) {
      // A run that gave nothing, or could not read all its input, must not replace an earlier result.
      if ((status !== EXIT.done && writer.isEmpty) || (file.isAtomic && isIncomplete)) {
        if (file.isAtomic) printError(`${path!} was not written, since it would be incomplete`);
        file.discard();
        return;
      }
      for (const piece of await writer.end()) if ((buffer += piece).length >= BUFFER_LENGTH) await flush();
      await flush();
      file.commit();
    },
  };
}

/** One file a record, numbered on from those that are there, so that none is ever overwritten. */
export function folderDestination(options: FormatOptions, folder: string): Destination {
  if (options.to !== 'json' && options.to !== 'xml') throw new UsageError('--out-dir needs --to json or --to xml');
  writing(folder, () => mkdirSync(folder, { recursive: true }));
  let number = writing(folder, () => readdirSync(folder)).reduce((last, name) => Math.max(last, numberInName(name)), 0);
  return {
    async write(output) {
      for (const record of output as readonly ScoreRecord[]) {
        const text = options.collection ? await writeAll([record], options) : loneDocument(record.vector!, options);
        const path = join(folder, `${fileStem(++number, record)}.${options.to}`);
        writing(path, () => {
          writeFileSync(path, text, { flag: 'wx' });
        });
      }
    },
    close: () => Promise.resolve(),
  };
}
