/** What kind of problem an {@link Issue} is. Codes are stable; messages are not. */
export type IssueCode =
  | 'malformed-vector'
  | 'unknown-system'
  | 'unknown-metric'
  | 'unknown-value'
  | 'missing-metric'
  | 'duplicate-metric'
  | 'malformed-document'
  | 'unknown-format'
  | 'limit-exceeded'
  | 'repaired'
  | 'version-assumed'
  | 'score-mismatch'
  | 'severity-mismatch'
  | 'metric-mismatch'
  | 'missing-vector'
  | 'schema'
  | 'incomplete-page'
  | 'incomplete-scan'
  | 'unread-vector'
  | 'unchecked-score'
  | 'not-mended';

/** Where something stands in the input. */
export interface Place {
  /** The file; a member of an archive is `feeds.zip/2024.json`. */
  file?: string;
  /** Counted from 1. */
  line?: number;
  /** A JSON Pointer. */
  path?: string;
  /** In a workbook, the sheet's name and the row, counted from 1. */
  sheet?: string;
  row?: number;
}

export interface IssueDetails extends Place {
  /** The vulnerability that the issue concerns. */
  id?: string;
  metric?: string;
  value?: string | number;
  expected?: string | number | readonly string[];
  /** Of `incomplete-page`: the index of the page's first result. */
  start?: number;
  /** Offset in the vector as it was given, counted from 0. */
  position?: number;
}

/** One problem in the input, with its place. */
export interface Issue extends IssueDetails {
  code: IssueCode;
  level: 'error' | 'warning';
  message: string;
}

export const error = (code: IssueCode, message: string, details?: IssueDetails): Issue => ({
  code,
  level: 'error',
  message,
  ...details,
});

export const warning = (code: IssueCode, message: string, details?: IssueDetails): Issue => ({
  code,
  level: 'warning',
  message,
  ...details,
});

export const isError = (issue: Issue): boolean => issue.level === 'error';

export const asError = (issue: Issue): Issue => ({ ...issue, level: 'error' });

/** Bad input. `issues` holds every problem found, warnings included. */
export class CvssError extends Error {
  override readonly name = 'CvssError';

  constructor(readonly issues: readonly Issue[]) {
    const errors = issues.filter(isError);
    const shown = errors.slice(0, 3).map(({ line, message }) => (line ? `line ${line}: ${message}` : message));
    super(shown.join('; ') + (errors.length > shown.length ? `; and ${errors.length - shown.length} more` : ''));
  }
}

export const failure = (code: IssueCode, message: string, details?: IssueDetails): CvssError =>
  new CvssError([error(code, message, details)]);

/** The issues of a caught `CvssError`. Anything else is not bad input, and is thrown on. */
export function issuesOf(thrown: unknown): readonly Issue[] {
  if (thrown instanceof CvssError) return thrown.issues;
  throw thrown;
}

/** A wrong call rather than bad data: an unknown option value, an unusable schema, a faulty system definition. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}

/** The three levels of care: `strict`, the default, and `lenient`. */
export interface Care {
  /** Count every warning as an error. */
  readonly strict?: boolean | undefined;
  /** Accept what cannot be vouched for. */
  readonly lenient?: boolean | undefined;
}

export function checkCare({ strict, lenient }: Care): void {
  if (strict && lenient) throw new UsageError('strict refuses what lenient accepts; give one of them');
}

export const messageOf = (thrown: unknown): string => (thrown instanceof Error ? thrown.message : String(thrown));

/** A system error without the name of the call: `no such file or directory`. */
export const describeFailure = (thrown: unknown): string =>
  messageOf(thrown).replace(/^E[A-Z]+: (.*?), \w+(?: '.*')?$/s, '$1');

/** Runs an action. If that fails, the call was wrong, and the message is `subject: cause`. */
export function orUsageError<Result>(subject: string, action: () => Result): Result {
  try {
    return action();
  } catch (cause) {
    throw new UsageError(`${subject}: ${describeFailure(cause).trim()}`, { cause });
  }
}

/** Runs an action, and gives undefined if that fails. */
export function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Whether a stated score, severity or metric contradicts its vector. */
export const isMismatch = ({ code }: Issue): boolean => code.endsWith('-mismatch');

export const isAssumption = ({ code }: Issue): boolean => code === 'version-assumed';

/** Of warnings with one cause, the command shows so many, and then a count. */
export const SAME_WARNING_SHOWN = 3;

/** The same for warnings that differ only in their values. Each kind of repair is a cause of its own. */
export const causeOf = ({ code, message }: Issue): string => (code === 'repaired' ? message.replace(/".*/s, '') : code);
