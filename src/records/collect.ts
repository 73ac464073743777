import { UsageError } from '../core/issue.js';
import { isObject } from '../core/json.js';
import { quote } from '../core/text.js';
import type { ScoreRecord } from '../model/record.js';

export type Records = Iterable<ScoreRecord> | AsyncIterable<ScoreRecord>;

const wrongCall = (found: unknown): UsageError =>
  new UsageError(`expected records as extract() gives them, but found ${quote(found)}`);

/** Feeds records to a function: at once from a list, and with a promise from a stream. */
export function forEachRecord(records: Records, take: (record: ScoreRecord) => void): Promise<void> | undefined {
  const checked = (record: unknown): void => {
    if (!isObject(record) || !('scores' in record) || !('issues' in record)) throw wrongCall(record);
    take(record as unknown as ScoreRecord);
  };
  const given: unknown = records;
  if (typeof given !== 'object' || given === null || !(Symbol.iterator in given || Symbol.asyncIterator in given))
    throw wrongCall(given);
  if (Symbol.asyncIterator in records)
    return (async () => {
      for await (const record of records) checked(record);
    })();
  for (const record of records) checked(record);
  return undefined;
}
