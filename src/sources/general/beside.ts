import { getOrAdd } from '../../core/collections.js';
import { isScoreElement } from '../../formats/xml/read.js';
import type { Node } from '../../syntax/node.js';
import { systems } from '../../systems/registry.js';
import { isEmptyVector } from '../../vector/recognize.js';
import { scoreIn } from '../../vector/stated.js';
import { metricFor } from './metric-fields.js';
import { loneGroupsIn } from './metric-groups.js';
import { namingOf } from './naming.js';
import { isFragment, ownerFinder, versionIn, type NamedVector, type StatedField } from './stated-fields.js';
import { cachedWhileWhole, vectorsIn } from './vector-fields.js';

/** A field that may be a score, a severity or a fragment, with what its name and the names around it say. */
type NamedField = Omit<StatedField, 'isClear'>;

/** `metrics: { baseScore }` and `score: { base }` say no more than `baseScore`. */
const GROUPS_SCORES = /^((base|temporal|environmental)?[_-]?metrics?|scor(es?|ing)|cvss.*|rating|severity)$/i;
const VALUE = /^@?(value|score)$/i;

/** The one child that says what the node's name promises, as in `vector: { raw }` and `baseScore: { value }`. */
function unwrapped(node: Node): Node {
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

function mayBeStated({ node, naming }: NamedField, holder: Node): boolean {
  if (node.text === '') return false;
  // A plain severity beside a vector is usually the vendor's own.
  if (naming.role === 'severity') return naming.isSpecific || /cvss/i.test(holder.name);
  if (isFragment(node)) return true;
  if (naming.role !== 'score') return false;
  // `cvss3_scope` has CVSS in its name, but is a metric.
  const isMetric = /^\D/.test(node.text) && systems().some((system) => metricFor(system, node.name));
  return !isMetric && vectorsIn(node).length === 0 && !isEmptyVector(node.text) && !isVersion(node);
}

/** The fields of a holder that may be a score, severity or fragment. */
function namedFields(holder: Node): NamedField[] {
  const fields: NamedField[] = [];
  for (const child of holder.children)
    for (const field of fieldsOfChild(child)) if (mayBeStated(field, holder)) fields.push(field);
  return fields;
}

/** A vector, or a group of metric fields, that a stated score may belong to. It is known by its field, or its first. */
type Owner = NamedVector & Pick<Node, 'identity'>;

const ownersIn = cachedWhileWhole((holder): Owner[] => {
  const owners: Owner[] = [];
  for (const node of holder.children) {
    const field = unwrapped(node);
    for (const { text } of vectorsIn(field)) {
      const naming = namingOf(node.name);
      owners.push({ identity: field.identity, naming, version: versionIn(text) || naming.version });
    }
  }
  for (const { prefix, system, fields } of loneGroupsIn(holder))
    owners.push({ identity: fields[0]![1].identity, naming: namingOf(prefix), version: system.version });
  return owners;
});

/** Gives each field to the owner whose name agrees with its own. An unclear one goes to the first that it may belong to. */
function pair(fields: readonly NamedField[], all: readonly Owner[]): Map<unknown, StatedField[]> {
  const ownersOf = ownerFinder(all);
  const statedFields = new Map<unknown, StatedField[]>();
  for (const { node, naming } of fields) {
    const { owners, isClear } = ownersOf(naming);
    const [owner] = owners;
    if (!owner) continue;
    // A typed score is one of several of its name, but its type tells it from the others.
    const isAmbiguous = node.repeats && node.children.length === 0;
    getOrAdd(statedFields, owner.identity, () => []).push({ node, naming, isClear: isClear && !isAmbiguous });
  }
  return statedFields;
}

const pairedBeside = cachedWhileWhole((holder) => {
  const owners = ownersIn(holder);
  const statedFields = pair(owners.length > 0 ? namedFields(holder) : [], owners);
  return { statedFields, taken: new Set([...statedFields.values()].flat().map(({ node }) => node.identity)) };
});

/** An item of a list with a name such as `findings` has labels and scores of its own, and takes none from outside. */
const isOwnFinding = (holder: Node): boolean =>
  holder.repeats && !/cvss|vector|score|metric|rating|severit/i.test(holder.name);

/** The scores of an outer holder that none of its own vectors takes, paired with the vectors one level down. */
const pairedBelow = cachedWhileWhole((outer) => {
  const { taken } = pairedBeside(outer);
  const fields = namedFields(outer).filter(({ node, naming }) => naming.role === 'score' && !taken.has(node.identity));
  const owners = (fields.length > 0 ? outer.children : []).flatMap((holder) =>
    ownersIn(holder).map((owner) => {
      const { stem, version } = namingOf(holder.name);
      return {
        ...owner,
        naming: { ...owner.naming, stem: owner.naming.stem || stem, version: owner.naming.version || version },
      };
    }),
  );
  return pair(fields, owners);
});

function oneLevelUp({ parent, identity }: Node): StatedField[] {
  if (!parent?.parent) return [];
  const statedFields = pairedBelow(parent.parent).get(identity) ?? [];
  if (!isOwnFinding(parent)) return statedFields;
  return statedFields.flatMap((one) => (one.naming.isSpecific ? { ...one, isClear: false } : []));
}

/** Where the stated scores, severities and fragments of a vector are looked for. The search ends at the first score. */
const STATED_RULES: readonly ((field: Node) => StatedField[])[] = [
  // In the vector's own attributes, or beside it, also typed or grouped: { vector, "scores": [{ "type": "Base", "value": 5.0 }] }
  (field) => [
    ...(field.children.length > 0
      ? namedFields(field).map((own) => ({ ...own, isClear: own.naming.stem === '' }))
      : []),
    ...((field.parent && pairedBeside(field.parent).statedFields.get(field.identity)) ?? []),
  ],
  // Beside a wrapper that holds only the vector: { "vector": { "raw": VECTOR }, "score": 5.0 }
  ({ parent, identity }) => (parent?.parent && pairedBeside(parent.parent).statedFields.get(identity)) ?? [],
  // One level up, or in a sibling: { "cvss": { vector }, "scores": { "base": 5.0 } }
  oneLevelUp,
];

/** A plain `score` beside `cvssScore` is some other measure, unless the two agree. */
function demotePlainScores(statedFields: readonly StatedField[]): StatedField[] {
  const specific = statedFields.filter(
    ({ naming, isClear }) =>
      isClear && naming.role === 'score' && naming.isSpecific && (naming.group ?? 'base') === 'base',
  );
  if (specific.length === 0) return [...statedFields];
  return statedFields.flatMap((one) => {
    if (one.naming.role !== 'score' || one.naming.isSpecific) return [one];
    if (!one.isClear) return [];
    return [{ ...one, isClear: specific.some(({ node }) => scoreIn(node.value) === scoreIn(one.node.value)) }];
  });
}

/** What may belong to the vector in a field, or to the group of metric fields that begins with it. */
export function statedFieldsOf(field: Node): StatedField[] {
  const statedFields: StatedField[] = [];
  const hasScoreInFront = /^\d/.test(field.text);
  for (const rule of STATED_RULES) {
    statedFields.push(...rule(field));
    if (hasScoreInFront || statedFields.some(({ node, naming }) => naming.role === 'score' && !isFragment(node))) break;
  }
  return demotePlainScores(statedFields);
}

const nullsBeside = cachedWhileWhole((holder) => {
  const nulls = holder.children.filter(({ name, value }) => value === null && namingOf(name).role === 'score');
  const fields = nulls.map((node) => ({ node, naming: namingOf(node.name) }));
  return fields.length > 0 ? pair(fields, ownersIn(holder)) : undefined;
});

/** The stated fields of a vector, and the `null` scores beside it, which `fix --attach` may fill. */
export function withNullScores(field: Node, statedFields: StatedField[]): StatedField[] {
  const own = field.parent && nullsBeside(field.parent)?.get(field.identity);
  if (!own) return statedFields;
  // Beside a stated score, a plain `score` may be another measure.
  const hasScore = statedFields.some(({ naming }) => naming.role === 'score');
  return [...statedFields, ...own.filter(({ naming }) => naming.isSpecific || !hasScore)];
}

/** Whether the field was taken by a vector beside it. */
export const isPaired = ({ parent, identity }: Node): boolean =>
  [parent, parent?.parent].some((holder) => holder && pairedBeside(holder).taken.has(identity));
