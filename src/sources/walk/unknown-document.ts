import { error, warning, type Issue, type Place } from '../../core/issue.js';
import { dig, isList, isObject, textOf } from '../../core/json.js';
import { plural, quote } from '../../core/text.js';
import { JsonNode } from '../../syntax/json/node.js';
import type { Node } from '../../syntax/node.js';

/** A server's refusal, saved in place of data. */
export const errorResponse = (said: string): Issue =>
  error('unknown-format', `this is an error response, not data: ${quote(said, 200)}`);

function saidIn(node: Node): string | null {
  if (!(node instanceof JsonNode))
    return /^(error|fault|errorresponse)$/i.test(node.name) ? (node.textAt('Message|message|Code') ?? node.text) : null;
  const { json } = node;
  if (!isObject(json) || Object.keys(json).length > 8) return null;
  const fault = isList(json.errors) ? json.errors[0] : json.error;
  return (
    textOf(json.message) ??
    textOf(json.Message) ??
    textOf(dig(fault, 'message')) ??
    textOf(fault) ??
    (json.status ? textOf(json.detail ?? json.title) : null)
  );
}

/** What a server said, if the document is an error body saved in place of data. */
export function errorBodyIssue(node: Node | undefined): Issue | undefined {
  const said = node ? saidIn(node) : null;
  return said === null ? undefined : errorResponse(said);
}

export function unknownDocument(root: Node | undefined, kind: string | undefined): Issue {
  const cause = kind ? `is no ${kind} document` : 'is of no known kind and holds no CVSS score';
  if (root && !(root instanceof JsonNode))
    return errorBodyIssue(root) ?? error('unknown-format', `the XML document <${root.name}> ${cause}`, root.place);
  const keys = Object.keys(root?.object ?? {})
    .slice(0, 5)
    .map((key) => quote(key));
  return (
    errorBodyIssue(root) ??
    error('unknown-format', `the JSON ${cause}${keys.length > 0 ? `; its first keys are ${keys.join(', ')}` : ''}`)
  );
}

export const skippedValues = (count: number, first: Node, place: Place): Issue => ({
  ...(errorBodyIssue(first) ??
    warning(
      'unknown-format',
      `skipped ${plural(count, 'JSON value')} of no known kind and without a score, the first here`,
    )),
  ...place,
});
