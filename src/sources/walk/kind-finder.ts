import { isObject } from '../../core/json.js';
import { isScoreElement } from '../../formats/xml/read.js';
import { JsonNode, OpenJsonNode } from '../../syntax/json/node.js';
import type { Node } from '../../syntax/node.js';
import { XmlElement } from '../../syntax/xml/element.js';
import { mayBeLabel } from '../general/labels-around.js';
import { isWholeScore } from '../general/rules.js';
import type { Document, Kind } from '../kind.js';
import { JSON_KINDS, XML_KINDS } from '../kinds.js';
import { bearsOnCleanReport } from './unknown-document.js';

/** A document whose kind is known. */
export interface KnownDocument extends Document {
  readonly kind: Kind;
  /** False if it only resembles that kind. */
  isSure: boolean;
  /** True if a first pass has shown the kind all its parts. */
  isNoted?: boolean;
}

export const isItem = (node: Node, { kind, root }: Pick<KnownDocument, 'kind' | 'root'>): boolean =>
  kind.isItem?.(node, root) ?? kind.items?.includes(node.name) ?? node === root;

const holdsItem = (node: Node, document: KnownDocument): boolean =>
  node.children.some((child) => isItem(child, document) || holdsItem(child, document));

const verdicts = new WeakMap<KnownDocument, boolean>();

/**
 * Whether the kind finds no vector in the whole document. If one is there all the same, the document only looks like
 * that kind. Of a document that comes in parts this is not known, and such a vector is reported as unread.
 */
export function readsNoVector(document: KnownDocument): boolean {
  const holdsVector = (node: Node): boolean =>
    isItem(node, document)
      ? node.value !== null &&
        document.kind.read(node, document).some(({ scores }) => scores.some(({ vector }) => vector))
      : node.children.some(holdsVector);
  const { root } = document;
  const isWhole = !(root instanceof OpenJsonNode || (root instanceof XmlElement && root.opened));
  if (!verdicts.has(document)) verdicts.set(document, isWhole && !holdsVector(root));
  return verdicts.get(document)!;
}

const XML_ROOTS = new Map(XML_KINDS.flatMap((kind) => kind.roots.map((name): [string, Kind[]] => [name, [kind]])));

/** Tells which kind a node begins, and remembers the documents whose parts come one by one. */
export class KindFinder {
  /** By their roots. */
  readonly open = new Map<Node, KnownDocument>();

  /** `wanted` is the only kind to look for, if the user names one. */
  constructor(private readonly wanted: string | undefined) {}

  /** The document that `node` begins. A long one is told by a preview of its start, and has another node as its root. */
  detect(node: Node, root = node): KnownDocument | undefined {
    const kinds: readonly Kind[] | undefined =
      node instanceof JsonNode ? (isObject(node.json) ? JSON_KINDS : undefined) : XML_ROOTS.get(node.name);
    const { wanted } = this;
    const sure = kinds?.find((kind) => (wanted ?? kind.name) === kind.name && kind.tells(node));
    const kind = sure ?? kinds?.find((other) => (wanted ?? other.name) === other.name && other.resembles?.(node));
    return kind && { kind, root, isSure: kind === sure, itemCount: 0 };
  }

  /** The outermost document around a node. */
  around({ parent }: Node): KnownDocument | undefined {
    return parent && (this.around(parent) ?? this.open.get(parent));
  }

  /** What a long object is, as far as some of its members show. */
  roleOf(object: JsonNode): 'item' | 'frame' | 'unknown' {
    const document = this.around(object) ?? this.open.get(object) ?? this.detect(object);
    if (!document) return isWholeScore(object) ? 'item' : 'unknown';
    if (isItem(object, document)) return 'item';
    return document.kind.isItem && document.root !== object && !holdsItem(object, document) ? 'unknown' : 'frame';
  }

  /** Whether what is in a long object can be read as it comes, since nothing after it can change its meaning. */
  streams(start: JsonNode): boolean {
    const document = this.around(start) ?? this.detect(start);
    if (!document?.isSure) return false;
    return document.kind.streams?.(start) ?? (!document.kind.note && this.roleOf(start) === 'frame');
  }
}

/** A score's element stays whole, however long it gets. */
export const staysWhole = (element: XmlElement): boolean => isScoreElement(element) || element.name === 'base_metrics';

/** Whether a long object has to keep a member of this name, however many it has. */
export const isLabelName = (name: string): boolean => mayBeLabel(name) || bearsOnCleanReport(name);
