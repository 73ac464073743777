import { distinct, getOrAdd } from '../../core/collections.js';
import { memoizeText } from '../../core/memoize.js';
import { isAdvisoryId, isCve, KNOWN_ID } from '../../model/ids.js';
import type { Component, Labels } from '../../model/labels.js';
import { NO_NODES, type Node } from '../../syntax/node.js';
import { isAside, plain } from './naming.js';
import { productRank } from './nearest-product.js';
import { isBlank } from './stated-fields.js';
import { cachedWhileWhole, describingChildren, holdsScore } from './vector-fields.js';

/** Names for an id, the most telling first. */
const ID_NAMES = [
  'cveid',
  'cve',
  'cves',
  'cvenumber',
  'vulnerabilityid',
  'vulnid',
  'ghsaid',
  'advisoryid',
  'id',
  'identifier',
];

/** Names under which an id is another finding's. */
const ELSEWHERE =
  /related|refer|seealso|parent|duplicate|supersed|similar|previous|replace|depend(s|ed)|note|comment|descr/;
/** Names of a child that only says what its parent is. `:@` is fast-xml-parser's for the attributes. */
const ID_HOLDER =
  /^(:@|identifiers?|(cve|vuln|vulnerability|external)?ids?|alias(es)?|cves?|cvelist|cvedatameta|cvemetadata)$/;
const SUBJECT = /^(vuln|vulnerability|advisory|meta|metadata|info|classification)$/;

const isElsewhere = memoizeText((name) => ELSEWHERE.test(plain(name)));
export const idRank = memoizeText((name) => ID_NAMES.indexOf(plain(name)));

/** The ids of a field that holds nothing else. */
function advisoriesIn(text: string): readonly string[] {
  if (text.length < 8 || !/^[["'\s`*]*[a-z]{2,8}\d?[-:]/i.test(text)) return NO_NODES;
  if (isCve(text)) return [text];
  if (text.includes('/')) return [];
  const words = text.split(/[\s,;|"'[\]`*]+/).filter(Boolean);
  return words.every(isAdvisoryId) ? words : [];
}

export interface Ids {
  /** Absent if there is none, or several of each scheme. */
  readonly advisory: string | undefined;
  readonly all: string[];
  readonly rowKey: string | undefined;
}

type IdField = Pick<Node, 'name' | 'text'>;

const MAX_ALIASES = 2000;

const schemeOf = (id: string): number => (isCve(id) ? 0 : KNOWN_ID.test(id) ? 1 : 2);
const isOnlyOne = (texts: readonly string[] = []): boolean => distinct(texts).length === 1;

/** The ids among the fields of one object, element or row. */
export function idsAmong(fields: readonly IdField[], rankOf = idRank): Ids {
  /** By the rank of the field's name: the advisory ids, and any other text. */
  const ranked: string[][] = [];
  const keys: string[][] = [];
  const others: string[] = [];
  const described: string[] = [];
  const referred: string[] = [];
  for (const { name, text: written } of fields) {
    // `"cve": "2099-0001"` leaves out what its name says.
    const isBareCve = written.length < 13 && /^\d{4}-\d{4,}$/.test(written) && plain(name).startsWith('cve');
    const text = isBareCve ? `CVE-${written}` : written;
    if (isElsewhere(name)) {
      if (plain(name).endsWith('description') && isAdvisoryId(text)) described.push(text);
      if (plain(name) === 'reference' && isAdvisoryId(text)) referred.push(text);
      continue;
    }
    const rank = rankOf(name);
    const ids = advisoriesIn(text);
    for (const id of ids) (rank < 0 ? others : (ranked[rank] ??= [])).push(id);
    // A list of ids with remarks between them is no key either.
    if (rank >= 0 && ids.length === 0 && !isBlank(text) && text.split(KNOWN_ID).length < 3)
      (keys[rank] ??= []).push(text);
  }
  const named = distinct(ranked.flat().concat(others));
  // A description that is nothing but an id names the finding, where no other field does.
  const all = named.length > 0 ? named : distinct(described);
  // A lone "reference" may be another finding's, so it counts only where nothing else names this one.
  const rowKey = [...keys, referred].find(isOnlyOne)?.[0];
  // So many ids are those of a flat list of findings, and each finding would get them all as its aliases.
  if (all.length > MAX_ALIASES) return { advisory: undefined, all: [], rowKey: undefined };
  if (all.length < 2) return { advisory: all[0], all, rowKey };
  const isPickedFromSeveral = (id: string): boolean => ranked.some((ids) => !isOnlyOne(ids) && ids.includes(id));
  const chosen =
    ranked.find((ids) => isOnlyOne(ids) && !isPickedFromSeveral(ids[0]!)) ??
    [0, 1, 2].map((scheme) => all.filter((id) => schemeOf(id) === scheme)).find(isOnlyOne);
  return { advisory: chosen?.[0], all, rowKey };
}

const isIdHolder = memoizeText((name) => ID_HOLDER.test(plain(name)) || SUBJECT.test(plain(name)));

/** The values below a child that names its parent. They count as advisory ids only, never as row keys. */
const idFieldsBelow = (holder: Node, depth: number): IdField[] =>
  holder.children
    .filter(({ name }) => !isElsewhere(name))
    .flatMap((child) => [{ name: '', text: child.text }, ...(depth > 0 ? idFieldsBelow(child, depth - 1) : [])]);

function ownIds(node: Node, skipped: string): Ids {
  const children = describingChildren(node);
  const mayName = (child: Node): boolean => child.children.length > 0 && (child.text !== '' || isIdHolder(child.name));
  // A child with a score of its own is a neighbouring finding, and so are its namesakes.
  const neighbours = new Set([
    skipped,
    ...children.filter((child) => mayName(child) && holdsScore(child)).map(({ name }) => name),
  ]);
  const fields: IdField[] = [{ name: '', text: node.name }, ...(children.length > 0 ? [node] : [])];
  for (const child of children) {
    if (neighbours.has(child.name)) continue;
    fields.push(child);
    const isHolder = isIdHolder(child.name) && (ID_HOLDER.test(plain(child.name)) || !child.repeats);
    if (isHolder) for (const field of idFieldsBelow(child, 1)) fields.push(field);
  }
  return idsAmong(fields);
}

const idsByWayIn = cachedWhileWhole(() => new Map<string, Ids>());

export interface NearestId extends Labels {
  /** The object or element whose advisory ids these are. */
  readonly owner?: Node | undefined;
}

/** The id of the score at a node: from its own element or object first, then outwards. */
export function nearestId(start: Node): NearestId {
  let rowKey: string | undefined;
  for (let node: Node | undefined = start, wayIn = ''; node; wayIn = node.name, node = node.parent) {
    // A plain value without an id in it, such as the vector itself, has nothing to say.
    if (node === start && node.children.length === 0 && advisoriesIn(node.name).length === 0 && !isAside(node.name))
      continue;
    const skipped = isIdHolder(wayIn) ? wayIn : '';
    const { advisory, all, rowKey: key } = getOrAdd(idsByWayIn(node), skipped, () => ownIds(node, skipped));
    // The id of a package or host names that, and not the finding.
    if (productRank(node.name) < 0) rowKey ??= key;
    if (all.length > 0) return { id: advisory ?? rowKey, aliases: all, owner: node };
    if (node.cut || isAside(node.name)) break;
  }
  return { id: rowKey };
}

/** An `id` that only repeats the name of the product is the product's. */
export const ownId = (id: Labels['id'], components: readonly Component[]): Labels['id'] =>
  components.some(({ name }) => name === id) ? undefined : id;
