import { UsageError } from '../core/issue.js';
import { isObject } from '../core/json.js';
import { quote } from '../core/text.js';
import { holdFailure, type Input } from '../input/content.js';
import type { Context } from '../input/context.js';
import { readSettings, type InputOptions } from '../input/settings.js';
import type { Entry } from '../model/finding.js';

export interface NamedInputOptions extends InputOptions {
  /** What to call the input in locations and issues. */
  readonly name?: string | undefined;
}

export function checkOptions(options: unknown): void {
  if (!isObject(options)) throw new UsageError(`the options must be an object, not ${quote(options)}`);
  if (options.onIssue !== undefined && typeof options.onIssue !== 'function')
    throw new UsageError(`onIssue must be a function, not ${quote(options.onIssue)}`);
  if (options.name !== undefined && typeof options.name !== 'string')
    throw new UsageError(`name must be text, not ${quote(options.name)}`);
}

export function contextOf(options: NamedInputOptions): Context {
  checkOptions(options);
  return { settings: readSettings(options), origin: options.name === undefined ? {} : { file: options.name } };
}

let reading: typeof import('../input/entries.js') | undefined;

/** The entries of an input. The readers are loaded on first use, so a program that only scores never pays for them. */
export function entriesOf(input: Input): (context: Context) => Promise<AsyncIterable<Entry[]> | Iterable<Entry[]>> {
  holdFailure(input);
  return async (context) => (reading ??= await import('../input/entries.js')).readEntries(input, context);
}
