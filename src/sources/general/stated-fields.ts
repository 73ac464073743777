import { warning, type Issue } from '../../core/issue.js';
import { quote } from '../../core/text.js';
import type { Node } from '../../syntax/node.js';
import { groupOfFragment } from '../../vector/recognize.js';
import { RATING } from '../../vector/stated.js';
import { valueParts } from '../shared/value-parts.js';
import type { Naming } from './naming.js';

/** A field beside a vector that may be its score, severity or temporal fragment. */
export interface StatedField {
  readonly node: Node;
  readonly naming: Naming;
  /** False if it may as well be another vector's, or another measure. */
  readonly isClear: boolean;
}

export const isBlank = (text: string): boolean =>
  /^(|[-–—?]+|#?n\/?a|none|null|nan|tbd|unknown|not available)$/i.test(text);

export const isRating = (text: string): boolean => RATING.exec(text)?.[0] === text;

const ANY_PAIR = /[a-z]\s*:\s*[a-z]/i;

/** Whether a field holds only the temporal metrics of a vector, or only the environmental ones. */
export function isFragment(node: Node): boolean {
  if (node.text.length > 200 || !ANY_PAIR.test(node.text) || /(?<!M)AV:/.test(node.text)) return false;
  return groupOfFragment(valueParts(node, true).vector.text) !== null;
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
