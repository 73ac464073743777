import { warning, type Issue } from '../../core/issue.js';
import { quote } from '../../core/text.js';
import { withIssues, type ClaimAt, type FoundScore, type MissingField } from '../../model/found-score.js';
import type { Node } from '../../syntax/node.js';
import { findSystem } from '../../systems/registry.js';
import { isFragmentText } from '../../vector/recognize.js';
import { claimOf, RATING, scoreIn, type Stated } from '../../vector/stated.js';
import { isForOtherVersion } from '../shared/fragment.js';
import { scoreFromNodes, type Scored } from '../shared/from-nodes.js';
import { valueParts } from '../shared/value-parts.js';
import { canAgree, labelOf, namingOf, type Naming } from './naming.js';

/** A field beside a vector that may be its score, severity or temporal fragment. */
export interface StatedField {
  readonly node: Node;
  readonly naming: Naming;
  /** False if it may as well be another vector's, or another measure. */
  readonly isClear: boolean;
}

/** What a spreadsheet makes of 9.8: `09. Aug`, `Aug-09`, `09.08.2026`, or that date's number. */
const DATE = /^(?:\d{1,2}[ ./-]+\p{L}{3,}|\p{L}{3,9}[ .-]+\d\d$|\d{1,4}[./-]\d{1,2}[./-]|[345]\d{4}$)/u;

export const isBlank = (text: string): boolean =>
  /^(|[-–—?]+|#?n\/?a|none|null|nan|tbd|unknown|not available)$/i.test(text);

export const isRating = (text: string): boolean => RATING.exec(text)?.[0] === text;

const isEnvironmental = (text: string): boolean => isFragmentText(text, 'environmental');

const ANY_PAIR = /[a-z]\s*:\s*[a-z]/i;

/** Whether a field holds only the temporal metrics of a vector, or only the environmental ones. */
export function isFragment(node: Node): boolean {
  if (node.text.length > 200 || !ANY_PAIR.test(node.text) || /(?<!M)AV:/.test(node.text)) return false;
  const { text } = valueParts(node, true).vector;
  return isFragmentText(text) || isEnvironmental(text);
}

const keyOf = ({ group }: Naming): keyof Stated => group ?? 'score';

function unchecked({ name, text, place }: Node, why: string): Issue {
  return warning('unchecked-score', `${quote(name)} is ${quote(text)}, which was not checked: ${why}`, {
    value: text,
    ...place,
  });
}

interface Sorted {
  readonly claims: ClaimAt[];
  readonly missingFields: MissingField[];
  readonly issues: Issue[];
  fragment?: Node;
  environmentalFragment?: Node;
  /** The major version of the vector, if its text shows that. */
  readonly major: string;
}

function sortScore({ node, naming, isClear }: StatedField, sorted: Sorted): void {
  const { text } = node;
  const key = keyOf(naming);
  const score = scoreIn(node.value);
  if (!isClear) {
    if (score !== undefined && score <= 10)
      sorted.issues.push(unchecked(node, 'its name does not tell whose score it is'));
  } else if (score !== undefined && score <= (naming.isSpecific ? 100 : 10)) sorted.claims.push([key, node]);
  else if (isRating(text) && !isBlank(text)) sorted.claims.push([claimOf(key).severity, node]);
  else if (isBlank(text)) sorted.missingFields.push({ key, node });
  else if (DATE.test(text)) {
    sorted.issues.push(unchecked(node, 'it seems that a spreadsheet turned the score into a date'));
    sorted.missingFields.push({ key, node, isRequired: true });
  } else sorted.issues.push(unchecked(node, 'it is no number from 0 to 10'));
}

/** False if the vector already has a fragment of that group. */
function takeFragment(fragment: Node, sorted: Sorted): boolean {
  const key = isEnvironmental(fragment.text.toUpperCase()) ? 'environmentalFragment' : 'fragment';
  if (sorted[key]) return false;
  sorted[key] = fragment;
  return true;
}

function sortField(stated: StatedField, sorted: Sorted): void {
  const { node, naming, isClear } = stated;
  if (naming.role === 'severity') {
    const key = claimOf(keyOf(naming)).severity;
    if (isClear && isRating(node.text)) sorted.claims.push([key, node]);
    else if (isClear && node.text === '') sorted.missingFields.push({ key, node });
    return;
  }
  if (!isFragment(node)) {
    if (naming.role === 'score') sortScore(stated, sorted);
    else if (isBlank(node.text)) sorted.missingFields.push({ key: 'fragment', node });
    else sorted.issues.push(unreadVector(node));
    return;
  }
  const { vector, score } = valueParts(node, true);
  if (sorted.major !== '' && isForOtherVersion(score ? vector.text : node.text, sorted.major))
    sorted.issues.push(unreadVector(node, 'is of another version than the vector beside it'));
  else if (!isClear || !takeFragment(vector, sorted)) sorted.issues.push(unreadVector(node));
  else if (score)
    sorted.claims.push([naming.group ?? (vector === sorted.fragment ? 'temporal' : 'environmental'), score]);
}

export const unreadVector = ({ name, text, place }: Node, why = 'gave no record'): Issue =>
  warning('unread-vector', `${name ? quote(name) : 'a value'} holds the vector ${quote(text, 200)}, which ${why}`, {
    value: text,
    ...place,
  });

/** The major version that a vector's text shows, if any. */
export const versionIn = (text: string): string =>
  /^CVSS:([34]\.\d)/i.exec(text)?.[1] ??
  (/\bAu:/.test(text) ? '2' : /\bVC:/.test(text) ? '4' : /\bPR:/.test(text) ? '3' : '');

/** `cvss_score` beside a different `cvss3_score` is usually that of 2.0, whose vector is not given. */
function isOfOtherVersion(
  { node, naming }: StatedField,
  all: readonly StatedField[],
  inFront: Node | undefined,
): boolean {
  if (naming.role !== 'score' || naming.version !== '') return false;
  const namesVersion = ({ role, version, group }: Naming): boolean =>
    role === 'score' && version !== '' && (group ?? 'base') === (naming.group ?? 'base');
  const versioned =
    inFront && namesVersion({ ...namingOf(inFront.name), role: 'score' })
      ? inFront
      : all.find((other) => other.isClear && namesVersion(other.naming))?.node;
  const score = scoreIn(versioned?.value);
  return score !== undefined && score !== scoreIn(node.value);
}

export type Setting = Pick<Scored, 'place' | 'fields' | 'hint' | 'omitsVersion' | 'hasDecimalCommas'> & {
  /** The name of the vector's field, or one around it, that may say its version. */
  readonly name: string;
};

/** Reads a vector, or metric fields, with what stands beside them. Undefined if there is neither one nor a score. */
export function pairedScore(
  field: Node | undefined,
  statedFields: readonly StatedField[],
  setting: Setting,
): FoundScore | undefined {
  const isOnlyScore = field !== undefined && scoreIn(field.text) !== undefined;
  const parts = field && !isOnlyScore ? valueParts(field, setting.omitsVersion) : undefined;
  const version = versionIn(parts?.vector.text ?? '');
  const sorted: Sorted = { claims: [], missingFields: [], issues: [], major: version.charAt(0) };
  for (const fragment of parts?.fragments ?? [])
    if (!takeFragment(fragment, sorted)) sorted.issues.push(unreadVector(fragment));
  const inFront = isOnlyScore ? field : parts?.score;
  if (inFront) sorted.claims.push([keyOf(namingOf(field!.name)), inFront]);
  for (const stated of statedFields) {
    // The scale of 2.0 has no Critical and no None, so under a plain name those are someone's own rating.
    const isOwnScale = version === '2' && !stated.naming.isSpecific && /^(critical|none)$/i.test(stated.node.text);
    if (!canAgree(stated.naming.version, version) || isOwnScale) continue;
    sortField(isOfOtherVersion(stated, statedFields, inFront) ? { ...stated, isClear: false } : stated, sorted);
  }
  const { claims, missingFields, fragment, issues } = sorted;
  const hasMetrics = parts !== undefined || setting.fields?.some(([, { text }]) => text !== '');
  if (!hasMetrics && !claims.some(([, { value }]) => scoreIn(value) !== undefined)) return undefined;
  // In 4.0, the score beside a vector without its threat fragment may be that of the base metrics alone.
  const isOpen = fragment !== undefined && version.startsWith('4');
  const found = scoreFromNodes({
    place: setting.place,
    fields: setting.fields,
    omitsVersion: setting.omitsVersion,
    hasDecimalCommas: setting.hasDecimalCommas,
    vector: parts?.vector,
    fragment,
    environmentalFragment: sorted.environmentalFragment,
    claims: isOpen ? claims.map(([key, node]) => [key === 'base' ? 'score' : key, node]) : claims,
    missingFields: () => missingFields,
    label: labelOf(setting.name),
    hint: findSystem(parts?.version ?? '') ?? setting.hint,
  });
  return withIssues(found, issues);
}
