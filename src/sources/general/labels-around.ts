import { memoizeText } from '../../core/memoize.js';
import { fold } from '../../core/text.js';
import { isScoreElement } from '../../formats/xml/read.js';
import { scoreType, suppressedAs, type Labels } from '../../model/labels.js';
import type { Node } from '../../syntax/node.js';
import { XmlElement } from '../../syntax/xml/element.js';
import { isListOfOneFinding, plain } from './naming.js';
import { idRank, nearestId, ownId } from './nearest-id.js';
import { nearestComponents, productRank } from './nearest-product.js';
import { cachedWhileWhole, describingChildren } from './vector-fields.js';

const SUPPRESSING_FLAG = /^(is)?(suppressed|ignored|muted|dismissed|falsepositive|riskaccepted|acceptedrisk)$/;
const STATUS_NAME = /^(analysis|vex|triage|issue|finding)?(state|status)$/;
const SUPPRESSING_STATUS = /^(suppressed|ignored|dismissed|falsepositive|notaffected|riskaccepted|acceptedrisk)$/;

const CLOSING_STATUS = /^(closed|resolved|remediated|mitigated|accepted)$/;

export const maySuppress = memoizeText((name) => SUPPRESSING_FLAG.test(plain(name)) || STATUS_NAME.test(plain(name)));

/** Whether a field sets its finding aside: `"ignored": true`, or `"status": "False Positive"`. */
export function suppresses(name: string, value: unknown): boolean {
  if (!STATUS_NAME.test(plain(name)))
    return (
      SUPPRESSING_FLAG.test(plain(name)) &&
      (value === true || (typeof value === 'string' && /^(true|yes)$/i.test(value)))
    );
  const status = typeof value === 'string' ? fold(value) : '';
  // Under "status", many tools mean by "fixed" that a fix exists.
  const isClosed = CLOSING_STATUS.test(status) || (status === 'fixed' && plain(name).endsWith('state'));
  return SUPPRESSING_STATUS.test(status) || isClosed;
}

/** The labels that such a field gives. A flag's name is its word. */
export const suppressionBy = ({ name, text }: Pick<Node, 'name' | 'text'>): Labels =>
  STATUS_NAME.test(plain(name)) ? suppressedAs(text) : suppressedAs(plain(name).replace(/^is/, ''), null);

/** What a node's own fields say of a suppression, if anything. */
const suppressionIn: (node: Node) => Labels | undefined = cachedWhileWhole((node) => {
  for (const child of describingChildren(node)) {
    const own = maySuppress(child.name) && suppresses(child.name, child.value) ? suppressionBy(child) : undefined;
    const found = own ?? (plain(child.name) === 'analysis' ? suppressionIn(child) : undefined);
    if (found) return found;
  }
  return undefined;
});

/** Whether a value of this name may be a label or a rating, which even a very long object has to keep. */
export const mayBeLabel = (name: string): boolean =>
  maySuppress(name) || productRank(name) >= 0 || idRank(name) >= 0 || /^(analysis|severity)$/.test(plain(name));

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

/** Names of a part of a finding, such as its score or its advisory. The status stands beside that part. */
const isPartOfFinding = memoizeText((name) =>
  /cvss|score$|metric|rating|severit|(vuln|vulnerability|advisory|cve|details|info|classification)$/.test(plain(name)),
);

/** The outermost node that is the finding itself, and not the list, host or report around it. */
function findingAround(node: Node): Node {
  let finding = node;
  while (finding.parent && isPartOfFinding(finding.name) && !(finding.repeats && !isListOfOneFinding(finding.name)))
    finding = finding.parent;
  return finding;
}

/** NVD names a source by its address. A key such as `vendor` or `old` says too little to be taken for one. */
const SOURCE =
  /^([^@\s]+@[^@\s.]+\.[a-z.]+|nvd|nist|mitre|cisa(-adp)?|ghsa|github|red.?hat|suse|ubuntu|debian|amazon|oracle|bitnami|snyk|vuldb|microsoft)$/i;

/** The key that a score stands under, as in `"cvss": { "nvd@nist.gov": { … } }`, if that is a source. */
const sourceInKey = (holder: Node): string | undefined =>
  [holder, holder.parent].find(
    (node) => node?.parent && /cvss|score|metric|rating|severit/i.test(node.parent.name) && SOURCE.test(node.name),
  )?.name;

/** All that the objects or elements around a score say of its finding. */
export function labelsAround(start: Node): Labels {
  if (isPlainDocument(start)) return {};
  const { id, aliases, owner } = nearestId(start);
  const finding = owner ?? itemAround(start.parent ?? start);
  const holder = start.children.length > 0 ? start : (start.parent ?? start);
  // A report about one vulnerability may have its id at the top, and a status of its own there.
  const own = findingAround(owner && (owner.parent || owner.repeats) ? owner : holder);
  let suppression: Labels | undefined;
  for (let node: Node | undefined = start; node && node !== own.parent; node = node.parent)
    if (node.children.length > 0) suppression ??= suppressionIn(node);
  const components = nearestComponents(start, finding);
  const type = scoreType(holder.textAt('type|@type'));
  return { id: ownId(id, components), aliases, source: sourceInKey(holder), type, components, ...suppression };
}
