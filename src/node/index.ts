import { statSync } from 'node:fs';
import { extractFrom, type ExtractedRecord, type ExtractOptions } from '../api/extract.js';
import type { Driver } from '../api/read.js';
import { UsageError } from '../core/issue.js';
import { quote } from '../core/text.js';
import { emptyBatch, type Batch } from '../records/batch.js';
import { fileContent, folderFiles } from './files.js';
import { listFolder, nothingKnownIn } from './folders.js';

async function* batchesAt(paths: readonly unknown[], select: Driver): AsyncGenerator<Batch> {
  for (const path of paths) {
    if (typeof path !== 'string') throw new UsageError(`expected a path but found ${quote(path)}`);
    const listing = statSync(path).isDirectory() ? listFolder(path) : undefined;
    if (listing) yield { ...emptyBatch(), issues: listing.issues };
    let skipped = 0;
    for await (const batch of select(
      listing ? folderFiles(listing.files) : [{ name: path, content: fileContent(path) }],
    )) {
      skipped += batch.tally['skipped file'] ?? 0;
      yield batch;
    }
    if (skipped === listing?.files.length) yield { ...emptyBatch(), issues: [nothingKnownIn(path)] };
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
): AsyncGenerator<ExtractedRecord> => extractFrom((select) => batchesAt([paths].flat(), select), options);
