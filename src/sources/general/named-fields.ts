import { isScoreElement } from '../../formats/xml/read.js';
import type { Node } from '../../syntax/node.js';
import { systems } from '../../systems/registry.js';
import { isEmptyVector } from '../../vector/recognize.js';
import { metricFor } from './metric-fields.js';
import { loneGroupsIn } from './metric-groups.js';
import { namingOf, type Naming } from './naming.js';
import { isFragment } from './stated-fields.js';
import { vectorsIn } from './vector-fields.js';

/** A field that may be a score, a severity or a fragment, with what its name and the names around it say. */
export interface NamedField {
  readonly node: Node;
  readonly naming: Naming;
}

/** `metrics: { baseScore }` and `score: { base }` say no more than `baseScore`. */
const GROUPS_SCORES = /^((base|temporal|environmental)?[_-]?metrics?|scor(es?|ing)|cvss.*|rating|severity)$/i;
const VALUE = /^@?(value|score)$/i;

/** The one child that says what the node's name promises, as in `vector: { raw }` and `baseScore: { value }`. */
export function unwrapped(node: Node): Node {
  const role = node.text === '' && !node.repeats ? namingOf(node.name).role : undefined;
  if (role !== 'vector' && role !== 'score') return node;
  const isContent = (child: Node): boolean =>
    role === 'vector' ? isFragment(child) || vectorsIn(child).length > 0 : /^@?value$/i.test(child.name);
  const [only, other] = node.children.filter(isContent);
  return only && !other && only.text !== '' && !GROUPS_SCORES.test(role === 'score' ? node.name : '') ? only : node;
}

/** Whether a vector, or metric fields that are a score of their own, stand at or below the node. */
const holdsOwnScore = (node: Node): boolean =>
  vectorsIn(node).length > 0 ||
  isScoreElement(node) ||
  loneGroupsIn(node).length > 0 ||
  node.children.some(holdsOwnScore);

/** `{ "type": "Base", "value": 5.0 }` and `<score type="temporal">4.1</score>` */
function typedFields(node: Node): NamedField[] | undefined {
  const type = node.children.find(({ name }) => /^@?(type|kind|name|version)$/i.test(name));
  const naming =
    type && GROUPS_SCORES.test(node.name.replace(/ies$/, 'y').replace(/s$/, ''))
      ? namingOf(`${type.text} score`)
      : undefined;
  const value = node.text === '' ? node.children.find(({ name }) => VALUE.test(name)) : node;
  if (!naming || !value || !naming.isSpecific || naming.stem !== '' || holdsOwnScore(node)) return undefined;
  const severity = node.children.find(({ name }) => /^@?severity$/i.test(name));
  return [
    { node: value, naming },
    ...(severity ? [{ node: severity, naming: { ...naming, role: 'severity' as const } }] : []),
  ];
}

function fieldsOfChild(node: Node): NamedField[] {
  const { name, children } = node;
  if (children.length === 0) return [{ node, naming: namingOf(name) }];
  const content = unwrapped(node);
  const typed = content === node ? typedFields(node) : undefined;
  if (typed) return typed;
  const isGroup = content === node && GROUPS_SCORES.test(name) && !node.repeats && !holdsOwnScore(node);
  // The `base` of `base_metrics` must not make every field in it a score.
  const outer = name.replace(/^.*metrics?$/i, 'metrics');
  const inner = isGroup ? children.map((child) => ({ node: child, naming: namingOf(`${outer} ${child.name}`) })) : [];
  return [{ node: content, naming: namingOf(name) }, ...inner];
}

/** `"cvss": "3.1"` beside a vector of 3.1 */
const isVersion = ({ name, value, parent }: Node): boolean =>
  !/score/i.test(name) &&
  typeof value === 'string' &&
  parent!.children.some(({ text }) => text.startsWith(`CVSS:${value}/`));

/** The fields of a holder that may be a score, severity or fragment. */
export function namedFields(holder: Node): NamedField[] {
  const isInCvss = /cvss/i.test(holder.name);
  return holder.children.flatMap(fieldsOfChild).filter(({ node, naming }) => {
    if (node.text === '') return false;
    // A plain severity beside a vector is usually the vendor's own.
    if (naming.role === 'severity') return naming.isSpecific || isInCvss;
    if (isFragment(node)) return true;
    if (naming.role !== 'score') return false;
    // `cvss3_scope` has CVSS in its name, but is a metric.
    const isMetric = /^\D/.test(node.text) && systems().some((system) => metricFor(system, node.name));
    return !isMetric && vectorsIn(node).length === 0 && !isEmptyVector(node.text) && !isVersion(node);
  });
}
