import { memoizeText } from '../../core/memoize.js';
import { fold } from '../../core/text.js';
import { isScoreElement } from '../../formats/xml/read.js';
import type { Labels } from '../../model/labels.js';
import type { Node } from '../../syntax/node.js';
import { XmlElement } from '../../syntax/xml/element.js';
import { plain } from './naming.js';
import { nearestId } from './nearest-id.js';
import { nearestComponents } from './nearest-product.js';
import { cachedWhileWhole, describingChildren } from './vector-fields.js';

const SUPPRESSING_FLAG = /^(is)?(suppressed|ignored|muted|dismissed|falsepositive|riskaccepted|acceptedrisk)$/;
const STATUS_NAME = /^(analysis|vex|triage|issue|finding)?(state|status)$/;
const SUPPRESSING_STATUS = /^(suppressed|ignored|dismissed|falsepositive|notaffected|riskaccepted|acceptedrisk)$/;

export const maySuppress = memoizeText((name) => SUPPRESSING_FLAG.test(plain(name)) || STATUS_NAME.test(plain(name)));

/** Whether a field sets its finding aside: `"ignored": true`, or `"status": "False Positive"`. */
export const suppresses = (name: string, value: unknown): boolean =>
  STATUS_NAME.test(plain(name))
    ? typeof value === 'string' && SUPPRESSING_STATUS.test(fold(value))
    : SUPPRESSING_FLAG.test(plain(name)) &&
      (value === true || (typeof value === 'string' && /^(true|yes)$/i.test(value)));

const saysSuppressed: (node: Node) => boolean = cachedWhileWhole((node) =>
  describingChildren(node).some(
    (child) =>
      (maySuppress(child.name) && suppresses(child.name, child.value)) ||
      (plain(child.name) === 'analysis' && saysSuppressed(child)),
  ),
);

/** The item of a list that a node belongs to, or else the whole document. */
function itemAround(node: Node): Node {
  let item = node;
  while (item.parent && !item.repeats && !(item.children.length > 0 && item.parent.streaming)) item = item.parent;
  return item;
}

/** Whether the node is the root of FIRST's XML with nothing added to it, which has no place for a label. */
const isPlainDocument = (node: Node): boolean =>
  !node.parent &&
  node instanceof XmlElement &&
  isScoreElement(node) &&
  node.elements.every(({ name }) => name.endsWith('_metrics')) &&
  !/\s(?!xmlns|xsi:)[^\s=]+\s*=/.test(node.startTag);

/** All that the objects or elements around a score say of its finding. */
export function labelsAround(start: Node): Labels {
  if (isPlainDocument(start)) return {};
  const { id, aliases, owner } = nearestId(start);
  const finding = owner ?? itemAround(start.parent ?? start);
  const outermost = itemAround(finding);
  let suppressed = false;
  for (let node: Node | undefined = start; node && node !== outermost.parent; node = node.parent)
    suppressed ||= node.children.length > 0 && saysSuppressed(node);
  return { id, aliases, components: nearestComponents(start, finding), suppressed };
}
