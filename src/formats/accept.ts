import { asError, CvssError, isError, type Issue } from '../core/issue.js';
import type { Reading } from './reading.js';
import type { Vector } from '../vector/vector.js';
import { checkReading } from './check.js';

/** The options of `fromJson` and `fromXml`. */
export interface ReadDocumentOptions {
  /** Refuse a document that needs a repair or contradicts its own vector. */
  readonly strict?: boolean | undefined;
  /** Hears each warning of a document that was read. */
  readonly onIssue?: ((issue: Issue) => void) | undefined;
}

/** The vector of a lone document. `earlier` are the issues found on the way to the reading. */
export function acceptReading(
  reading: Reading,
  earlier: readonly Issue[],
  options: ReadDocumentOptions | undefined,
): Vector {
  const found = [...earlier, ...checkReading(reading).issues, ...(reading.remarks ?? [])];
  const issues = options?.strict ? found.map(asError) : found;
  if (!reading.vector || issues.some(isError)) throw new CvssError(issues);
  for (const issue of issues) options?.onIssue?.(issue);
  return reading.vector;
}
