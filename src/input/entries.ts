import { failure, issuesOf } from '../core/issue.js';
import { quote } from '../core/text.js';
import { loneFinding, type Entry } from '../model/finding.js';
import { bareScore } from '../model/found-score.js';
import { Vector } from '../vector/vector.js';
import { contentOf, type Input } from './content.js';
import { fromFile, notice, type Context } from './context.js';
import { readFile } from './file-reader.js';
import { checkSingleJson } from './single.js';
import { readParsed } from './tree-readers.js';

function valueEntries(value: unknown, context: Context): Entry[] {
  const entries: Entry[] = [];
  try {
    if (context.settings.isSingle) checkSingleJson(value);
    if (value instanceof Vector) return [fromFile(loneFinding(bareScore(String(value))), context.origin)];
    if (typeof value !== 'object' || value === null)
      throw failure('unknown-format', `expected text, bytes, a stream or parsed JSON but found ${quote(value)}`);
    readParsed(value, context, entries);
  } catch (thrown) {
    for (const issue of issuesOf(thrown)) entries.push(notice(context, issue));
  }
  return entries;
}

/** The entries of one input, in batches. */
export function readEntries(input: Input, context: Context): AsyncIterable<Entry[]> | Iterable<Entry[]> {
  const content = contentOf(input);
  return content ? readFile(content, context) : [valueEntries(input, context)];
}
