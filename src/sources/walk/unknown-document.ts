import { error, warning, type Issue, type Place } from '../../core/issue.js';
import { dig, isList, isObject, textOf } from '../../core/json.js';
import { plural, quote } from '../../core/text.js';
import { failureByStatus } from '../../model/finding.js';
import { JsonNode } from '../../syntax/json/node.js';
import type { Node } from '../../syntax/node.js';
import { XmlElement } from '../../syntax/xml/element.js';

/** A server's refusal, saved in place of data. */
export const errorResponse = (said: string): Issue =>
  error('unknown-format', `this is an error response, not data: ${quote(said, 200)}`);

/** 0, false, null and what is empty are no error. */
const saysError = (value: unknown): boolean =>
  typeof value === 'object' && value !== null
    ? Object.keys(value).length > 0
    : !!value && !(typeof value === 'string' && /^(0|false|none|null|ok)$/i.test(value));

function saidIn(node: Node): string | null {
  if (!(node instanceof JsonNode))
    return /^(error|fault|errorresponse)$/i.test(node.name) ? (node.textAt('Message|message|Code') ?? node.text) : null;
  const { json } = node;
  if (!isObject(json) || Object.keys(json).length > 8) return null;
  // `"error": 0` says that all went well.
  if ('error' in json && !saysError(json.error)) return null;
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

/** `the XML document <order>`, `the JSON with the keys "id", "note"` */
export function describeRoot(root: Node | undefined, syntax: string): string {
  if (root && !(root instanceof JsonNode)) return `the XML document <${root.name}>`;
  const keys = Object.keys(root?.object ?? {})
    .slice(0, 5)
    .map((key) => quote(key));
  return `the ${syntax.toUpperCase()}${keys.length > 0 ? ` with the keys ${keys.join(', ')}` : ''}`;
}

/** The services of OSV and AWS answer in pages, and name the next one under such a key. */
export const isPageToken = ({ name }: Node): boolean => /^next_?(page_?)?token$/i.test(name);

export const nextPage = ({ name, place }: Node): Issue =>
  warning('incomplete-page', `this is one page of several: ${quote(name)} names the next`, place);

const LIST_OF_FINDINGS = /^(vulnerabilities|vulns|findings|advisories|cves)$/i;
const ERROR = /^@?errors?$/i;
const OUTCOME = /^@?(status|success|ok)$/i;

const SCAN = /^(image)?_?scan_?(run_?)?(status|state|info)?$/i;

export const bearsOnCleanReport = (name: string): boolean =>
  [LIST_OF_FINDINGS, ERROR, OUTCOME, SCAN].some((pattern) => pattern.test(name));

const isErrorField = ({ name, value, children }: Node): boolean =>
  ERROR.test(name) && (children.length > 0 || saysError(value));

/** How the report of an unknown tool says that its scan did not finish, if it does. A plain `status` may be a policy's. */
export function failureOfReport(root: Node): string | undefined {
  const fault = root.children.find(isErrorField);
  if (fault) return `the report has the error ${quote(fault.textAt('.|message|*') ?? fault.name, 200)}`;
  const states = root.children.flatMap((child) =>
    SCAN.test(child.name) ? child.textsAt('status|state|@status|@state').concat(child.text) : [],
  );
  return failureByStatus(states);
}

/** Whether the report of an unknown tool has an empty list of findings, no other list of objects, and no error. */
export function isCleanReport(root: Node): boolean {
  const below = (node: Node): Node[] => [node, ...node.children.flatMap(below)];
  const hasEmptyList = (node: Node): boolean =>
    node instanceof JsonNode
      ? Object.entries(node.object).some(
          ([key, list]) => LIST_OF_FINDINGS.test(key) && isList(list) && list.length === 0,
        )
      : node instanceof XmlElement &&
        LIST_OF_FINDINGS.test(node.name) &&
        node.elements.length === 0 &&
        node.text === '';
  const isAgainst = (node: Node): boolean =>
    isErrorField(node) ||
    (OUTCOME.test(node.name) && /^(false|error|fail(ed|ure)?)$/i.test(String(node.value))) ||
    (node !== root && node.children.length > 0 && node.repeats) ||
    (LIST_OF_FINDINGS.test(node.name) && node.repeats);
  const nodes = below(root);
  return nodes.some(hasEmptyList) && !nodes.some(isAgainst);
}

export const skippedValues = (count: number, first: Node, place: Place): Issue => ({
  ...(errorBodyIssue(first) ??
    warning(
      'unknown-format',
      `skipped ${plural(count, 'JSON value')} of no known kind and without a score, the first here`,
    )),
  ...place,
});
