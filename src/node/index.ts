import { statSync } from 'node:fs';
import { readEntries } from '../input/entries.js';
import { contextOf, recordsOf, type ExtractOptions } from '../input/extract.js';
import type { ScoreRecord } from '../input/record.js';
import { fileChunks, listFolder } from './files.js';

/** `extract` for files and folders. In a folder, a file of no known kind is skipped and told to `onIssue`. */
export async function* extractFiles(
  paths: string | readonly string[],
  options: Omit<ExtractOptions, 'name'> = {},
): AsyncGenerator<ScoreRecord> {
  for (const path of [paths].flat()) {
    const isFolder = statSync(path).isDirectory();
    const { files, issues } = isFolder ? listFolder(path) : { files: [path], issues: [] };
    for (const issue of issues) options.onIssue?.(issue);
    for (const name of files) {
      const context = contextOf({ ...options, name });
      for await (const entries of readEntries(fileChunks(name), context, isFolder))
        yield* recordsOf(entries, context, options.onIssue);
    }
  }
}
