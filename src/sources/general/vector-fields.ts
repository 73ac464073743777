import type { Issue } from '../../core/issue.js';
import type { JsonObject } from '../../core/json.js';
import { isScoreElement } from '../../formats/xml/read.js';
import { NO_NODES, type Node } from '../../syntax/node.js';
import { readVector } from '../../vector/read.js';
import { hasKnownPrefix, holdsVector, isEmptyVector, isOurVector, isProse } from '../../vector/recognize.js';
import { scanVector } from '../../vector/scan.js';
import { splitVectors, valueParts } from '../shared/value-parts.js';
import { metricPrefix } from './metric-fields.js';
import { isFragment, unreadVector } from './stated-fields.js';

let slotsTaken = 0;

/** Derives something from a node, anew if the node has gained children since. */
export function cachedWhileWhole<Value>(derive: (node: Node) => Value): (node: Node) => Value {
  const slot = slotsTaken++;
  return (node) => {
    const derived = (node.derived ??= new Array<undefined>(slotsTaken));
    const known = derived[slot];
    if (known && (known.size < 0 || known.size === node.children.length)) return known.value as Value;
    const value = derive(node);
    derived[slot] = { size: node.streaming ? node.children.length : -1, value };
    return value;
  };
}

function isVector(part: Node, isNamed: boolean): boolean {
  const { text } = valueParts(part, true).vector;
  // Under a vector's name, a vector with a remark is a broken one rather than prose.
  if (!isOurVector(text)) return isNamed && /^\(?(CVSS:\d|AV:)/.test(text) && holdsVector(text);
  if (part.text.includes('://')) return false;
  return isNamed || hasKnownPrefix(text) || readVector(text).vector !== undefined;
}

const vectorsInText = cachedWhileWhole((field): readonly Node[] => {
  const { text, name } = field;
  if (isFragment(field)) return NO_NODES;
  if (scanVector(text)) return [field];
  if (isProse(text) || isEmptyVector(text)) return NO_NODES;
  const isNamed = /vector|cvss/i.test(name) || field.parent === undefined;
  if (text.length > 1000 && !/^\W*(CVSS|AV:)/.test(text)) return NO_NODES;
  const parts = splitVectors(field);
  return isVector(parts[0]!, isNamed) && (isNamed || parts.every((part) => isVector(part, false))) ? parts : NO_NODES;
});

/** The vectors that a field holds as its whole value. Under a name that says so, a broken one counts too. */
export const vectorsIn = (field: Node): readonly Node[] =>
  field.text.length >= 12 && field.text.includes('/') && field.text.includes(':') ? vectorsInText(field) : NO_NODES;

/** Whether a score of any form stands at or below the node. */
export const holdsScore = (node: Node): boolean =>
  vectorsIn(node).length > 0 ||
  isScoreElement(node) ||
  metricPrefix(node.name) !== null ||
  node.children.some(holdsScore);

/** The children that may say what a node is about. FIRST's groups of metrics never do, and are slow to search. */
export const describingChildren = (node: Node): readonly Node[] =>
  isScoreElement(node) ? node.children.filter(({ name }) => !name.endsWith('_metrics')) : node.children;

const WHOLE_VECTOR = /(?<=[\s([:=](?:CVSS:\d\.\d\/)?)AV:[A-Z]+(?:\/[A-Za-z]+:[A-Za-z]+){5,}(?=[\s\d.,()[\]]*$)/;

/**
 * A warning for a value that is a vector behind a few words, such as `NIST (AV:N/…)`, unless that repeats one of the
 * `known` vectors. The words may as well say that it no longer holds, so it is not read.
 */
export function vectorAmongWords(field: Node, known: () => readonly string[]): Issue | undefined {
  const { text } = field;
  if (text.length > 300 || !text.includes('AV:') || isProse(text) || text.includes('://')) return undefined;
  const [metrics] = WHOLE_VECTOR.exec(text) ?? [];
  if (!metrics || isEmptyVector(metrics) || vectorsIn(field).length > 0) return undefined;
  if (known().some((other) => other.includes(metrics))) return undefined;
  return { ...unreadVector(field, 'stands among other words, and so was not read'), value: metrics };
}

export function hasVectorText(json: unknown): boolean {
  if (typeof json !== 'object' || json === null) return typeof json === 'string' && json.includes('AV:');
  for (const key in json) if (hasVectorText((json as JsonObject)[key])) return true;
  return false;
}
