import { isObject } from '../../core/json.js';
import { JsonNode } from '../../syntax/json/node.js';
import type { Node } from '../../syntax/node.js';
import type { Document, Kind } from '../kind.js';
import { JSON_KINDS, XML_KINDS } from '../kinds.js';

/** A document whose kind is known. */
export interface KnownDocument extends Document {
  readonly kind: Kind;
  /** False if it only resembles that kind. */
  readonly isSure: boolean;
}

export const isItem = (node: Node, { kind, root }: Pick<KnownDocument, 'kind' | 'root'>): boolean =>
  kind.isItem?.(node, root) ?? kind.items?.includes(node.name) ?? node === root;

const XML_ROOTS = new Map(XML_KINDS.flatMap((kind) => kind.roots.map((name): [string, Kind[]] => [name, [kind]])));

/** Tells which kind a node begins, and remembers the documents that are still being read. */
export class KindFinder {
  readonly open = new Map<Node, KnownDocument>();
  /** The newest member of the open root when its kind was last looked for. */
  private lastLookedAt: Node | undefined;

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

  remember(document: KnownDocument | undefined): KnownDocument | undefined {
    if (document) this.open.set(document.root, document);
    return document;
  }

  /** The document around a part. A long one may show its kind only after its first members. */
  around({ parent }: Node): KnownDocument | undefined {
    for (let node = parent; node; node = node.parent) {
      const document = this.open.get(node);
      if (document) return document;
    }
    if (!(parent instanceof JsonNode) || parent.parent || parent.children.at(-1) === this.lastLookedAt)
      return undefined;
    this.lastLookedAt = parent.children.at(-1);
    const late = this.detect(parent);
    return late && !isItem(late.root, late) ? this.remember(late) : undefined;
  }
}
