import { CvssError, error, isError, issuesOf, type Issue, type Place } from '../core/issue.js';
import type { Entry } from '../model/finding.js';
import { entryIn, type Context } from './context.js';
import { UnknownPacking } from './unpack/signatures.js';

// In a folder or archive, a file of no known kind is skipped. A gate must still tell a note or a package.json from a
// report that is empty, broken or a login page.

type Syntax = 'json' | 'xml' | 'yaml' | 'text' | 'archive';

/** A file that is sound in its syntax, but holds nothing that we know. */
export class UnknownDocument extends CvssError {
  constructor(
    readonly syntax: Syntax,
    message: string,
    place?: Place,
  ) {
    super([error('unknown-format', message, place)]);
  }
}

/** The endings of the formats that reports come in, and the syntaxes that each admits. */
const REPORT_ENDINGS: readonly (readonly [RegExp, readonly Syntax[]])[] = [
  [/\.(jsonl?|ndjson|sarif)(\.gz)?$/i, ['json']],
  [/\.(xml|nessus)(\.gz)?$/i, ['xml']],
  [/\.ya?ml(\.gz)?$/i, ['yaml', 'json']],
  [/\.[ct]sv(\.gz)?$/i, ['text', 'yaml']],
  [/\.(xlsx|zip|tgz|tar(\.gz)?)$/i, ['archive']],
];

const syntaxesOf = (file = ''): readonly Syntax[] | undefined =>
  REPORT_ENDINGS.find(([ending]) => ending.test(file))?.[1];

export const isNamedAsReport = (file: string | undefined): boolean => syntaxesOf(file) !== undefined;

/** Prose and pictures may begin like JSON or XML without being meant as either. */
const NEVER_DATA = /\.(md|markdown|rst|html?|svg|log|ini|toml)$/i;

/** A failure ends its file only. In a folder or archive, one of no known kind is only skipped. */
export function failureEntries(thrown: unknown, context: Context): Entry[] {
  const { file = '' } = context.origin;
  const isSkipped = ({ code }: Issue): boolean =>
    context.isMember === true && (code === 'unknown-format' || NEVER_DATA.test(file));
  const syntaxes = syntaxesOf(file);
  const isBroken = syntaxes !== undefined && !(thrown instanceof UnknownDocument && syntaxes.includes(thrown.syntax));
  const skippedReport = isBroken ? 'broken' : thrown instanceof UnknownPacking ? 'packed' : undefined;
  const issues = issuesOf(thrown);
  const entries: Entry[] = issues.map((issue) => {
    if (!isSkipped(issue)) return { ...entryIn(context, issue), isFatal: isError(issue) };
    const skipped = {
      ...issue,
      code: 'unknown-format',
      level: 'warning',
      message: `skipped: ${issue.message}`,
    } as const;
    return { ...entryIn(context, skipped), skippedReport };
  });
  return issues.some(isSkipped) ? [...entries, { counted: 'skipped file' }] : entries;
}
