import type { Issue } from '../../core/issue.js';
import { dig, isList, isObject, textOf } from '../../core/json.js';
import { withCopies, type Finding } from '../../model/finding.js';
import type { FoundScore } from '../../model/found-score.js';
import type { Labels } from '../../model/labels.js';
import { JsonNode } from '../../syntax/json/node.js';
import { NO_NODES, TextNode, type Node } from '../../syntax/node.js';
import { XmlElement } from '../../syntax/xml/element.js';
import { isProse, memoizeVectorText } from '../../vector/recognize.js';
import { labelsAround } from '../general/labels-around.js';
import { nearestId } from '../general/nearest-id.js';
import { pairedScore } from '../general/paired-score.js';
import { ratingBeside } from '../general/rated.js';
import { findCandidate } from '../general/rules.js';
import { unreadVector } from '../general/stated-fields.js';
import { hasVectorText, vectorAmongWords, vectorsIn } from '../general/vector-fields.js';
import { valueParts } from '../shared/value-parts.js';

// A kind reads the scores where it expects them. Any other vector in its item is read or reported here. Most
// items have none, so their text is searched first, which is far cheaper than going through their nodes.

const sourceOf = (node: Node): string | undefined =>
  node instanceof XmlElement
    ? node.markup.raw
    : node instanceof JsonNode && node.piece?.path === node.path
      ? node.piece.text
      : undefined;

/** Where each `AV:` stands, of which every vector has one. The search is for its rarest letter. */
function vectorStarts(text: string): number[] {
  const starts: number[] = [];
  for (let at = text.indexOf('V:'); at >= 0; at = text.indexOf('V:', at + 2))
    if (text[at - 1] === 'A' && text[at - 2] !== 'M') starts.push(at - 1);
  return starts;
}

/** The same count for a value that has no text of its own, as an item in a document that was read whole. */
function countVectors(json: unknown): number {
  if (typeof json === 'string') return json.includes('V:') ? vectorStarts(json).length : 0;
  let count = 0;
  if (isList(json)) for (const item of json) count += countVectors(item);
  else if (isObject(json)) for (const key in json) count += countVectors(json[key]);
  return count;
}

/** Whether the vector that begins at an offset is only mentioned in a sentence or a link of a JSON string. */
function isMention(json: string, start: number): boolean {
  const before = json.slice(json.lastIndexOf('"', start) + 1, start);
  return before.length > 20 && (isProse(before) || before.startsWith('http'));
}

/** The metrics around an `AV:`. In the alphabet's order, some stand before it. */
const METRICS_AROUND = /(?<=((?:[a-z]{1,4}:[a-z]{1,5}\\?\/){0,40}))[\w:/\\]{0,1000}/iy;

const bodyOf = ({ vector }: FoundScore): string => vector?.toString({ prefix: 'none' }) ?? '';

/** Such vectors often need a repair, which is slow, and the same few vectors come again and again. */
const bodyOfText = memoizeVectorText((text) => {
  const found = pairedScore(new TextNode(text), [], { name: '', place: {}, isFromTool: true });
  return found ? bodyOf(found) : '';
});

/** The vector as we spell it, and as FIRST's object does. */
const spellingsOf = ({ document, vector }: FoundScore): string[] => [
  String(vector),
  (document && 'json' in document ? textOf(dig(document.json, 'vectorString')) : null) ?? '',
];

/** Whether the node's text may hold a vector that is none of these. With `countsRepeats`, or one of them again. */
export function mayHoldMore(node: Node, read: readonly FoundScore[], countsRepeats = false): boolean {
  let spelledOut = 0;
  for (const { isAssembled } of read) if (!isAssembled) spelledOut++;
  const text = sourceOf(node);
  if (text === undefined) return !(node instanceof JsonNode) || node.streaming || countVectors(node.json) > spelledOut;
  const starts = vectorStarts(text);
  if (starts.length <= spelledOut) return false;
  if (countsRepeats) return true;
  const known = read.flatMap(spellingsOf);
  return starts.some((start) => {
    METRICS_AROUND.lastIndex = start;
    const [after, before] = METRICS_AROUND.exec(text)!;
    return (
      !known.some((vector) => vector.endsWith(before! + after)) && !(node instanceof JsonNode && isMention(text, start))
    );
  });
}

/** The children in which a vector is spelled out. In JSON, no node is made for a key that has none. */
function childrenWithVectors(node: Node): readonly Node[] {
  if (!(node instanceof JsonNode))
    return node.children.filter((child) =>
      (child instanceof XmlElement ? child.markup.raw : child.text).includes('AV:'),
    );
  const { object } = node;
  const children: Node[] = [];
  for (const key in object) if (hasVectorText(object[key])) for (const child of node.named(key)) children.push(child);
  return children;
}

/** Tells the node that a score was read from. */
function identityOf({ document, site }: FoundScore): unknown {
  if (document) return 'json' in document ? document.path : document.xml;
  const { vector, fields, claims = [] } = site?.() ?? {};
  return (vector?.whole ?? fields?.[0]?.[1].parent ?? claims[0]?.[1])?.identity;
}

function strayVector(vector: Node, id: Labels['id']): Issue {
  const issue = unreadVector(vector, 'stands where this kind of document keeps no score');
  if (id) issue.id = id;
  return issue;
}

/** The scores of a finding that is to give no record, as warnings. */
export const asUnread = ({ id, scores }: Finding): Issue[] =>
  scores.flatMap(({ site }) => {
    const vector = site?.().vector;
    return vector ? strayVector(vector, id) : [];
  });

const scoresOf = (read: readonly Finding[]): readonly FoundScore[] =>
  withCopies(read.length === 1 ? read[0]!.scores : read.flatMap(({ scores }) => scores));

/** Looks at each node of an item but for those that a score was read from. `look` gives the children to go on with. */
function visitUnread(item: Node, read: readonly FoundScore[], look: (node: Node) => readonly Node[]): void {
  const taken = new Set(read.map(identityOf));
  const visit = (node: Node): void => {
    if (!taken.has(node.identity)) look(node).forEach(visit);
  };
  visit(item);
}

/** Where the kind is sure: a warning for each vector in an item that it did not read, repeats apart. */
export function unreadIn(item: Node, read: readonly Finding[]): readonly Issue[] {
  const all = scoresOf(read);
  if (!mayHoldMore(item, all)) return NO_NODES;
  const known = new Set(all.flatMap((score) => (score.vector ? bodyOf(score) : [])));
  const issues: Issue[] = [];
  visitUnread(item, all, (node) => {
    for (const written of vectorsIn(node).filter(({ text }) => !known.has(bodyOfText(text))))
      issues.push(strayVector(valueParts(written, true).vector, read.length === 1 ? read[0]!.id : nearestId(node).id));
    const amongWords = vectorAmongWords(node, () => [...known]);
    if (amongWords) issues.push(amongWords);
    return childrenWithVectors(node);
  });
  return issues;
}

/** Where the kind is only likely: the scores in an item that it did not read, by the general reader's rules. */
export function otherFindingsIn(item: Node, read: readonly Finding[]): readonly Finding[] {
  const all = scoresOf(read);
  // The same vector under another id is a score of its own, so repeats count.
  if (all.length > 0 && !mayHoldMore(item, all, true)) return NO_NODES;
  const keyOf = (id: Labels['id'], score: FoundScore): string => `${score.labels?.id ?? id ?? ''} ${bodyOf(score)}`;
  const known = new Set(
    read.flatMap(({ id, scores }) => withCopies(scores).flatMap((score) => (score.vector ? keyOf(id, score) : []))),
  );
  const others: Finding[] = [];
  visitUnread(item, all, (node) => {
    const candidate = findCandidate(node);
    const labels = candidate && labelsAround(node);
    const scores = candidate?.read().filter((score) => !known.has(keyOf(labels?.id, score))) ?? [];
    if (scores.length > 0)
      others.push({ ...labels, place: node.place, scores, ratingBeside: () => ratingBeside(node) });
    return candidate?.isWhole ? NO_NODES : node.children;
  });
  return others;
}
