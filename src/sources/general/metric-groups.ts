import { distinct } from '../../core/collections.js';
import { memoizeText } from '../../core/memoize.js';
import { judgeField } from '../../formats/fields.js';
import { NO_NODES, type Node } from '../../syntax/node.js';
import { metricNamed, type Metric, type System } from '../../systems/system.js';
import { readVector } from '../../vector/read.js';
import { metricNodes } from '../shared/first.js';
import { plainValue } from '../shared/from-nodes.js';
import { valueParts } from '../shared/value-parts.js';
import { metricFor, metricPrefix, systemOfFields } from './metric-fields.js';
import { namingOf } from './naming.js';
import { isBlank, versionIn } from './stated-fields.js';
import { cachedWhileWhole, vectorsIn } from './vector-fields.js';

/** The fields of one object or element that give every base metric of a system, and share a prefix or have none. */
interface FieldGroup {
  readonly holder: Node;
  readonly prefix: string;
  readonly system: System;
  /** False if the version is only assumed. */
  readonly isSaid: boolean;
  readonly fields: [Metric, Node][];
}

/** The version that a field beside the score gives. */
export const versionBeside = cachedWhileWhole((holder): string => {
  const isCvssHolder = /cvss|score|metric|rating|severit/i.test(holder.name) || holder.children.length < 5;
  const isVersion = (name: string): boolean =>
    /version$/i.test(name) && (/cvss|score|vector/i.test(name) || (isCvssHolder && /^@?version$/i.test(name)));
  const texts = holder.children.filter(({ name }) => isVersion(name)).map(({ text }) => text);
  return texts.length === 1 ? texts[0]! : '';
});

function groupWith(holder: Node, prefix: string, prefixes: readonly string[]): FieldGroup[] {
  const longer = prefixes.filter((other) => other.length > prefix.length && other !== '@');
  const members = holder.children.filter(
    ({ name, children }) =>
      children.length === 0 && name.startsWith(prefix) && !longer.some((other) => name.startsWith(other)),
  );
  const rest = ({ name }: Node): string => name.slice(prefix.length);
  const ownVersion = prefix.length > 1 ? members.find((member) => /^version$/i.test(rest(member)))?.text : undefined;
  const version = ownVersion ?? (namingOf(prefix).version || versionBeside(holder) || namingOf(holder.name).version);
  const found = systemOfFields(members.filter(({ text }) => text !== '').map(rest), version);
  if (!found) return [];
  const fields = metricNodes(members, found.system, (system, name) => metricFor(system, name.slice(prefix.length)));
  // Fields in which nothing is defined mean that nobody has scored it.
  const isEmpty = fields.every(([metric, { text }]) => isBlank(plainValue(metric, text)));
  return isEmpty ? [] : [{ holder, prefix, ...found, fields }];
}

const FEWEST_METRICS = 6;

const cachedGroups = cachedWhileWhole((holder): readonly FieldGroup[] => {
  if (holder.children.every(({ name }) => metricPrefix(name) === null)) return NO_NODES;
  const prefixes = distinct(holder.children.flatMap(({ name }) => metricPrefix(name) ?? []));
  // `modifiedAttackVector` is a metric of its own.
  const own = prefixes.filter((prefix) => !/(modified[\s_-]?|(?<![a-z])m)$/i.test(prefix)).slice(0, 20);
  return own.flatMap((prefix) => groupWith(holder, prefix, own));
});

const groupsIn = (holder: Node): readonly FieldGroup[] =>
  holder.children.length >= FEWEST_METRICS ? cachedGroups(holder) : NO_NODES;

/** Whether a name only says that it holds parts of a score, and not whose: `cvss3Attributes`, but not `vendor_cvss`. */
const isNeutral = memoizeText(
  (name) =>
    /^(|attributes|details|data|components|breakdown)$/.test(namingOf(name).stem) && !/^(vuln|finding|cve)/i.test(name),
);

const neutralChildren = cachedWhileWhole((holder) =>
  holder.children.filter((child) => child.children.length > 0 && isNeutral(child.name) && !child.repeats),
);

/** The holder, and the objects or elements next to it that may hold other parts of the same score. */
function holdersNear(holder: Node): Node[] {
  const { parent } = holder;
  const outer = parent && isNeutral(holder.name) && !holder.repeats ? [parent, ...neutralChildren(parent)] : [];
  return distinct([holder, ...neutralChildren(holder), ...outer]);
}

const fitsVersion = ({ system }: FieldGroup, vector: Node): boolean => system.version[0] === versionIn(vector.text)[0];

const vectorsAmong = cachedWhileWhole((holder) => holder.children.flatMap(vectorsIn));

function agrees({ fields }: FieldGroup, node: Node): boolean {
  const { vector } = readVector(valueParts(node, true).vector.text);
  const given = fields.filter(([{ required }]) => required);
  return given.every(([{ code }, { text }], index) => {
    const metric = vector && metricNamed(vector.catalogue, code);
    return metric && judgeField(vector, metric, plainValue(given[index]![0], text)) === 'agrees';
  });
}

/** The vector that a group of fields spells out: one of its version beside it, or else in a holder next to it. */
function vectorFor(group: FieldGroup): Node | undefined {
  const fitting = (holder: Node): Node[] => vectorsAmong(holder).filter((vector) => fitsVersion(group, vector));
  const beside = fitting(group.holder);
  const vectors = beside.length > 0 ? beside : holdersNear(group.holder).flatMap(fitting);
  // Fields under someone's name may be that one's own opinion.
  const isOnlyOne = vectors.length === 1 && [namingOf(vectors[0]!.name).stem, ''].includes(namingOf(group.prefix).stem);
  return isOnlyOne ? vectors[0] : vectors.slice(0, 20).find((vector) => agrees(group, vector));
}

/** The groups of a holder that are scores of their own. */
export function loneGroupsIn(holder: Node): readonly FieldGroup[] {
  const groups = groupsIn(holder);
  return groups.length === 0 ? groups : groups.filter((group) => !vectorFor(group));
}

/** The metric fields that spell out a vector. They and the vector are one score. */
export function fieldsFor(vector: Node): [Metric, Node][] {
  const holders = vector.parent ? holdersNear(vector.parent) : [];
  return holders.flatMap((holder) =>
    groupsIn(holder).flatMap((group) => (vectorFor(group) === vector ? group.fields : [])),
  );
}
