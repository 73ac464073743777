import { warning, type Issue, type Place } from '../../core/issue.js';
import { quote } from '../../core/text.js';
import { withIssues, type ClaimAt, type FoundScore, type MissingField, type Site } from '../../model/found-score.js';
import type { Node } from '../../syntax/node.js';
import { findSystem } from '../../systems/registry.js';
import type { System } from '../../systems/system.js';
import { groupOfFragment } from '../../vector/recognize.js';
import { claimOf, scoreIn, type Stated } from '../../vector/stated.js';
import { isForOtherVersion, scoreFromNodes, toolScore } from '../shared/from-nodes.js';
import { valueParts } from '../shared/value-parts.js';
import { canAgree, labelOf, namingOf, type Naming } from './naming.js';
import { isBlank, isFragment, isRating, unreadVector, versionIn, type StatedField } from './stated-fields.js';

/** What a spreadsheet makes of 9.8: `09. Aug`, `Aug-09`, `09.08.2026`, or that date's number. */
const DATE = /^(?:\d{1,2}[ ./-]+\p{L}{3,}|\p{L}{3,9}[ .-]+\d\d$|\d{1,4}[./-]\d{1,2}[./-]|[345]\d{4}$)/u;

/** What one field adds to the score beside it. */
interface Meaning {
  readonly claim?: ClaimAt | undefined;
  readonly missing?: MissingField;
  readonly issue?: Issue;
  /** Temporal or environmental metrics, and the field that holds them. */
  readonly fragment?: { readonly group: 'temporal' | 'environmental'; readonly metrics: Node; readonly field: Node };
}

const NOTHING: Meaning = {};

const keyOf = ({ group }: Naming): keyof Stated => group ?? 'score';

function unchecked({ name, text, place }: Node, why: string): Issue {
  const message = `${quote(name)} is ${quote(text)}, which was not checked: ${why}`;
  return warning('unchecked-score', message, { value: text, ...place });
}

function fragmentIn(field: Node, metrics: Node, score?: Node, naming?: Naming): Meaning {
  const group = groupOfFragment(metrics.text.toUpperCase()) ?? 'temporal';
  return { fragment: { group, metrics, field }, claim: score && [naming?.group ?? group, score] };
}

const isScoreUpTo = (most: number, { value }: Node): boolean => (scoreIn(value) ?? Infinity) <= most;

/** `version` is the vector's, if its text shows that. */
type MeaningRule = (field: StatedField, version: string) => Meaning | false;

/** What a field beside a vector means. The first rule that fits decides. */
const MEANINGS: readonly MeaningRule[] = [
  // It belongs to another version: "cvss2_score" beside a vector of 3.1.
  ({ naming }, version) => !canAgree(naming.version, version) && NOTHING,

  // The scale of 2.0 has no Critical and no None, so under a plain name those are someone's own rating.
  ({ node, naming }, version) =>
    version === '2' && !naming.isSpecific && /^(critical|none)$/i.test(node.text) && NOTHING,

  // A severity, or the empty place for one: "cvss_severity": "High"
  ({ node, naming, isClear }) => {
    if (naming.role !== 'severity') return false;
    const key = claimOf(keyOf(naming)).severity;
    if (isClear && isRating(node.text)) return { claim: [key, node] };
    return isClear && node.text === '' ? { missing: { key, node } } : NOTHING;
  },

  // Optional metrics, perhaps with their score: "7.9 (E:U/RL:O/RC:C)"
  ({ node, naming, isClear }, version) => {
    if (!isFragment(node)) return false;
    const { vector, score } = valueParts(node, true);
    if (version !== '' && isForOtherVersion(score ? vector.text : node.text, version.charAt(0)))
      return { issue: unreadVector(node, 'is of another version than the vector beside it') };
    return isClear ? fragmentIn(node, vector, score, naming) : { issue: unreadVector(node) };
  },

  // The place for those, with nothing or something else in it: "Temporal Vector": "-"
  ({ node, naming }) =>
    naming.role !== 'score' &&
    (isBlank(node.text) ? { missing: { key: 'fragment', node } } : { issue: unreadVector(node) }),

  // A score that may as well be another vector's, or another measure.
  ({ node, isClear }) =>
    !isClear &&
    (isScoreUpTo(10, node) ? { issue: unchecked(node, 'its name does not tell whose score it is') } : NOTHING),

  // A score. Under a name that says CVSS, 98 is a wrong score and not one on another scale.
  ({ node, naming }) => isScoreUpTo(naming.isSpecific ? 100 : 10, node) && { claim: [keyOf(naming), node] },

  // The empty place for a score: "N/A"
  ({ node, naming }) => isBlank(node.text) && { missing: { key: keyOf(naming), node } },

  // A rating in the place of a score: "score": "High"
  ({ node, naming }) => isRating(node.text) && { claim: [claimOf(keyOf(naming)).severity, node] },

  // A score that a spreadsheet spoiled: "09. Aug"
  ({ node, naming }) =>
    DATE.test(node.text) && {
      issue: unchecked(node, 'it seems that a spreadsheet turned the score into a date'),
      missing: { key: keyOf(naming), node, isRequired: true },
    },
];

function meaningOf(field: StatedField, version: string): Meaning {
  for (const rule of MEANINGS) {
    const meaning = rule(field, version);
    if (meaning) return meaning;
  }
  return { issue: unchecked(field.node, 'it is no number from 0 to 10') };
}

/** A vector has one fragment of each group, so any further one is only reported. */
function withoutSecondFragments(meanings: readonly Meaning[]): Meaning[] {
  return meanings.map((meaning) => {
    const { fragment } = meaning;
    const isSecond = fragment && meanings.find((other) => other.fragment?.group === fragment.group) !== meaning;
    return isSecond ? { issue: unreadVector(fragment.field) } : meaning;
  });
}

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

/** What else is known of a score. */
interface Surroundings extends Pick<Site, 'fields'> {
  readonly place: Place;
  /** The name of the vector's field, or one around it, that may say its version. */
  readonly name: string;
  readonly hint?: System | undefined;
  /** True in another tool's document, where no schema says how a vector is written. */
  readonly isFromTool?: boolean;
}

/** Reads a vector, or metric fields, with what stands beside them. Undefined if there is neither one nor a score. */
export function pairedScore(
  field: Node | undefined,
  stated: readonly StatedField[],
  { place, name, fields, hint, isFromTool }: Surroundings,
): FoundScore | undefined {
  const isOnlyScore = field !== undefined && scoreIn(field.text) !== undefined;
  const parts = field && !isOnlyScore ? valueParts(field, isFromTool) : undefined;
  const inFront = isOnlyScore ? field : parts?.score;
  const version = versionIn(parts?.vector.text ?? '');
  const meanings = withoutSecondFragments([
    ...(parts?.fragments ?? []).map((metrics) => fragmentIn(metrics, metrics)),
    { claim: inFront && [keyOf(namingOf(field!.name)), inFront] },
    ...stated.map((one) =>
      meaningOf(isOfOtherVersion(one, stated, inFront) ? { ...one, isClear: false } : one, version),
    ),
  ]);
  const all = <Key extends keyof Meaning>(key: Key) =>
    meanings.map((one) => one[key]).filter((one) => one !== undefined);
  const fragmentOf = (group: string) => all('fragment').find((one) => one.group === group)?.metrics;

  const claims = all('claim');
  const hasMetrics = parts !== undefined || fields?.some(([, { text }]) => text !== '');
  if (!hasMetrics && !claims.some(([, { value }]) => scoreIn(value) !== undefined)) return undefined;
  const fragment = fragmentOf('temporal');
  // In 4.0, the score beside a vector without its threat fragment may be that of the base metrics alone.
  const isOpen = fragment !== undefined && version.startsWith('4');
  const site: Site = {
    vector: parts?.vector,
    fields,
    fragment,
    environmentalFragment: fragmentOf('environmental'),
    claims: isOpen ? claims.map(([key, node]) => [key === 'base' ? 'score' : key, node]) : claims,
    missingFields: () => all('missing'),
  };
  const read = isFromTool ? toolScore : scoreFromNodes;
  return withIssues(read(place, site, labelOf(name), findSystem(parts?.version ?? '') ?? hint), all('issue'));
}
