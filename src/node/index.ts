import { statSync } from 'node:fs';
import { extractFrom, type ExtractedRecord, type ExtractOptions } from '../api/extract.js';
import { UsageError } from '../core/issue.js';
import { quote } from '../core/text.js';
import type { InputFile } from '../input/content.js';
import { fileContent, folderFiles } from './files.js';
import { listFolder } from './folders.js';

function* filesAt(paths: readonly unknown[], options: ExtractOptions): Generator<Iterable<InputFile>> {
  for (const path of paths) {
    if (typeof path !== 'string') throw new UsageError(`expected a path but found ${quote(path)}`);
    const listing = statSync(path).isDirectory() ? listFolder(path) : undefined;
    for (const issue of listing?.issues ?? []) options.onIssue?.(issue);
    yield listing ? folderFiles(listing.files) : [{ name: path, content: fileContent(path) }];
  }
}

/**
 * `extract` for files and folders. In a folder, a file of no known kind is skipped and told to `onIssue`.
 *
 * @example
 * for await (const { id, vector } of extractFiles(['advisories/', 'scan.nessus'])) console.log(id, vector);
 */
export const extractFiles = (
  paths: string | readonly string[],
  options: Omit<ExtractOptions, 'name'> = {},
): AsyncGenerator<ExtractedRecord> => extractFrom(filesAt([paths].flat(), options), options);
