import { statSync } from 'node:fs';
import { recordsOf, type ExtractOptions } from '../api/extract.js';
import { checkOptions, contextOf } from '../api/options.js';
import { UsageError } from '../core/issue.js';
import { quote } from '../core/text.js';
import { readFile, readShort } from '../input/file-reader.js';
import type { ScoreRecord } from '../model/record.js';
import { fileContent, shortFiles, type Run } from './files.js';
import { listFolder } from './folders.js';

/**
 * `extract` for files and folders. In a folder, a file of no known kind is skipped and told to `onIssue`.
 *
 * @example
 * for await (const { id, vector } of extractFiles(['advisories/', 'scan.nessus'])) console.log(id, vector);
 */
export async function* extractFiles(
  paths: string | readonly string[],
  options: Omit<ExtractOptions, 'name'> = {},
): AsyncGenerator<ScoreRecord> {
  checkOptions(options);
  for (const path of [paths].flat()) {
    if (typeof path !== 'string') throw new UsageError(`expected a path but found ${quote(path)}`);
    const isFolder = statSync(path).isDirectory();
    const { files, issues } = isFolder ? listFolder(path) : { files: [path], issues: [] };
    for (const issue of issues) options.onIssue?.(issue);
    const runs = shortFiles(isFolder ? files : []);
    let run: Run = [];
    for (const name of files) {
      const context = { ...contextOf({ ...options, name }), isMember: isFolder };
      if (run.length === 0) run = runs.next().value ?? [];
      const bytes = run.shift();
      const short = bytes && readShort(bytes, context);
      for await (const entries of short ? [short] : readFile(fileContent(name), context))
        yield* recordsOf(entries, context, options);
    }
  }
}
