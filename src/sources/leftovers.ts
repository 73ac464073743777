import type { Issue } from '../core/issue.js';
import { JsonNode } from '../syntax/json/node.js';
import type { Node } from '../syntax/node.js';
import { XmlElement } from '../syntax/xml/element.js';
import type { Finding } from './finding.js';
import { unreadVector } from './general/companions.js';
import { nearestId } from './general/nearest-id.js';
import { sight } from './general/tree.js';

/** How many vectors the node's text can hold at most. Counting is far cheaper than looking. */
export function vectorsAtMost(node: Node): number {
  const isPiece = node instanceof JsonNode && node.piece?.path === node.path;
  const text = node instanceof XmlElement ? node.markup.raw : isPiece ? node.piece.text : undefined;
  if (text === undefined) return Infinity;
  let count = 0;
  for (let at = text.indexOf('V:'); at >= 0; at = text.indexOf('V:', at + 2))
    if (text[at - 1] === 'A' && text[at - 2] !== 'M') count++;
  return count;
}

/** The node that a finding was read from. */
function anchorOf({ site }: Finding): Node | undefined {
  const { first, vector, fields, claims = [] } = site?.() ?? {};
  return first ?? vector?.whole ?? fields?.[0]?.[1].parent ?? claims[0]?.[1];
}

/** A finding that is no record, as a warning. */
export function asUnread(finding: Finding): Issue[] {
  const vector = finding.site?.().vector;
  return vector
    ? [
        {
          ...unreadVector(vector, 'stands where this kind of document keeps no score'),
          ...(finding.labels.id && { id: finding.labels.id }),
        },
      ]
    : [];
}

/** The scores in an item that its kind did not read, unless they only repeat one that it did. */
export function leftoversIn(item: Node, read: readonly Finding[], isSure: boolean): Finding[] {
  const all = read.flatMap((finding) => [finding, ...(finding.copies?.filter(({ site }) => site) ?? [])]);
  const spelledOut = all.reduce((count, { isAssembled }) => count + Number(!isAssembled), 0);
  if ((isSure || read.length > 0) && vectorsAtMost(item) <= spelledOut) return [];

  const taken = new Set(all.map((finding) => anchorOf(finding)?.identity));
  const keyOf = ({ labels, reading }: Finding): string =>
    `${isSure ? '' : (labels.id ?? '')} ${reading.vector?.toString({ prefix: 'none' }) ?? ''}`;
  const known = new Set(all.filter(({ reading }) => reading.vector).map(keyOf));
  const leftovers: Finding[] = [];
  const visit = (node: Node): void => {
    if (taken.has(node.identity)) return;
    const sighting = sight(node);
    for (const finding of sighting?.read(nearestId(node)) ?? [])
      if (!known.has(keyOf(finding))) leftovers.push(finding);
    if (!sighting?.isWhole) node.children.forEach(visit);
  };
  visit(item);
  return leftovers;
}
