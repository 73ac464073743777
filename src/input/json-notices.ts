import { error, warning, type Issue } from '../core/issue.js';
import { dig, isList, isObject, textOf } from '../core/json.js';
import { quote } from '../core/text.js';
import { errorResponse } from './error-response.js';

/** NVD's API answers in pages, and one page is easily taken for the whole. `taken` items were streamed out of it. */
export function pageIssue(document: unknown, taken: number): Issue | undefined {
  const total = dig(document, 'totalResults');
  if (typeof total !== 'number') return undefined;
  const list = dig(document, 'vulnerabilities') ?? dig(document, 'result', 'CVE_Items');
  const count = taken + (isList(list) ? list.length : 0);
  if (count >= total) return undefined;
  const start = dig(document, 'startIndex');
  const from = typeof start === 'number' ? `, from startIndex ${start}` : '';
  return warning(
    'incomplete-page',
    `this NVD page holds ${count} of ${total} results (totalResults)${from}; the rest are on other pages`,
    { value: count, expected: total },
  );
}

/** What a server said, if the value is an error body saved in place of data. */
export function errorBodyIssue(value: unknown): Issue | undefined {
  if (!isObject(value) || Object.keys(value).length > 8) return undefined;
  const fault = isList(value.errors) ? value.errors[0] : value.error;
  const said =
    textOf(value.message) ??
    textOf(value.Message) ??
    textOf(dig(fault, 'message')) ??
    textOf(fault) ??
    (value.status ? textOf(value.detail ?? value.title) : null);
  return said === null ? undefined : errorResponse(said);
}

export function unknownJsonIssue(value: unknown, kind: string | undefined): Issue {
  const keys = isObject(value)
    ? Object.keys(value)
        .slice(0, 5)
        .map((key) => quote(key))
    : [];
  const cause = kind ? `is no ${kind} document` : 'is of no known kind and holds no CVSS score';
  return (
    errorBodyIssue(value) ??
    error('unknown-format', `the JSON ${cause}${keys.length > 0 ? `; its first keys are ${keys.join(', ')}` : ''}`)
  );
}
