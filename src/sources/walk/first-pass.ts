import { getOrAdd } from '../../core/collections.js';
import { OpenJsonNode, type JsonNode } from '../../syntax/json/node.js';
import type { JsonListener } from '../../syntax/json/splitter.js';
import type { Node } from '../../syntax/node.js';
import { WHOLE_LENGTH } from '../../syntax/tree-listener.js';
import type { XmlElement } from '../../syntax/xml/element.js';
import type { XmlListener } from '../../syntax/xml/splitter.js';
import { isLabelName, KindFinder, staysWhole, type KnownDocument } from './kind-finder.js';

/** Thrown by the walker, to have the file read from its start by a `FirstPass`, and then by a new walker. */
export class FirstPassNeeded extends Error {}

/** A label is short. A longer member of an inner object is not kept for the second pass. */
const LONGEST_LABEL = 16 * 1024;

/**
 * Goes through a file before the walker does, and reads no item. It learns the kind of each long document, what that
 * kind notes (components, rules, hosts), and the labels of each long object, wherever in it they stand.
 */
export class FirstPass implements JsonListener, XmlListener {
  /** The long objects of JSON, by their offsets. The second pass gets these very nodes, with their labels complete. */
  readonly objects = new Map<number, OpenJsonNode>();
  /** By the offsets of their root elements. */
  readonly xmlDocuments = new Map<number, KnownDocument>();
  readonly kinds: KindFinder;
  readonly isWhole = staysWhole;
  readonly keeps = isLabelName;

  constructor(wanted: string | undefined) {
    this.kinds = new KindFinder(wanted);
  }

  roleOf(start: JsonNode): ReturnType<JsonListener['roleOf']> {
    return this.kinds.roleOf(start);
  }

  wholeLength(): number {
    return WHOLE_LENGTH;
  }

  open(start: JsonNode, offset: number): OpenJsonNode {
    return getOrAdd(this.objects, offset, () => {
      const node = new OpenJsonNode(start);
      if (!this.kinds.around(node)) this.begin(this.kinds.detect(start, node));
      return node;
    });
  }

  itemsOf(element: XmlElement): readonly string[] | undefined {
    const document = this.kinds.detect(element);
    // What needs no notes is told again in the second pass, so that a million short documents cost no memory.
    if (document?.kind.note) this.xmlDocuments.set(element.start, this.begin(document)!);
    return document?.kind.items;
  }

  part(node: Node): void {
    const document = this.kinds.around(node) ?? this.kinds.open.get(node);
    document?.kind.note?.(node, document);
  }

  close(node: Node): void {
    this.part(node);
    if (node instanceof OpenJsonNode && !this.kinds.open.has(node)) node.dropLongerThan(LONGEST_LABEL);
  }

  /** The second pass meets the same faults, and reports them. */
  fault(): void {
    return undefined;
  }

  /** Tells the kinds that showed only late. True if one of them takes notes, for which the file has to pass once more. */
  end(): boolean {
    let needsNotes = false;
    for (const node of this.objects.values()) {
      node.isComplete = true;
      const begun = this.kinds.open.get(node);
      const late = begun?.isSure || this.kinds.around(node) ? undefined : this.kinds.detect(node);
      if (late && late.kind === begun?.kind) begun.isSure = late.isSure;
      else if (late && (late.isSure || !begun)) needsNotes = this.begin(late)!.kind.note !== undefined || needsNotes;
    }
    return needsNotes;
  }

  private begin(document: KnownDocument | undefined): KnownDocument | undefined {
    if (document) this.kinds.open.set(document.root, Object.assign(document, { isNoted: true }));
    return document;
  }
}
