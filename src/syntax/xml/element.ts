import { groupBy } from '../../core/collections.js';
import type { Place } from '../../core/issue.js';
import { memoize } from '../../core/memoize.js';
import { detached } from '../../core/text.js';
import { NO_NODES, Node } from '../node.js';
import { unescape, within, type Escapes, type Span } from '../span.js';
import { ATTRIBUTE_ESCAPES, TEXT_ESCAPES } from './references.js';

const ATTRIBUTE = /(?<![^\s=])([^\s=]+)\s*=\s*("[^"]*"|'[^']*')/g;

export class XmlAttribute extends Node {
  private knownText: string | undefined = undefined;
  constructor(
    /** As written, with its prefix. */
    readonly tag: string,
    override readonly parent: XmlElement,
    private readonly source: Span,
  ) {
    super(`@${tag}`, parent);
  }

  get text(): string {
    return (this.knownText ??= this.untrimmed.trim());
  }

  get untrimmed(): string {
    const { raw } = this.source;
    return detached(/[&\t\n\r]/.test(raw) ? unescape(raw, ATTRIBUTE_ESCAPES) : raw);
  }

  get place(): Place {
    return this.parent.place;
  }

  override get escapes(): Escapes {
    return ATTRIBUTE_ESCAPES;
  }

  written(): Span {
    return this.source;
  }
}

/** Each of so many elements may ask for its namesakes, so they are sorted out once. An opened element keeps fewer. */
const MANY_ELEMENTS = 250;
const elementsByName = memoize((elements: readonly XmlElement[]) => groupBy(elements, ({ name }) => name));

/** An element is only offsets into checked text, until someone asks for its text or attributes. */
export class XmlElement extends Node {
  elements: readonly XmlElement[] = NO_NODES;
  namespace = '';
  /** Offsets in the document: past the start tag, before the end tag, and past that. */
  contentStart = 0;
  contentEnd = 0;
  end = 0;
  /** Whether its children were handed over one by one. It then has only its start tag, and a few of them. */
  opened = false;
  private attributeMap: ReadonlyMap<string, XmlAttribute> | undefined = undefined;
  private knownChildren: readonly Node[] | undefined = undefined;
  private knownElementCount = 0;
  private knownText: string | undefined = undefined;

  constructor(
    /** As written, with its prefix. */
    readonly tag: string,
    name: string,
    override readonly parent: XmlElement | undefined,
    readonly start: number,
    readonly line: number,
    /** Text of the document that holds the element. */
    public source: Span,
  ) {
    super(name, parent);
  }

  private slice(from: number, to: number): Span {
    return within(this.source, from - this.source.start, to - this.source.start);
  }

  /** By the name as written. */
  get attributes(): ReadonlyMap<string, XmlAttribute> {
    if (this.attributeMap) return this.attributeMap;
    const attributes = new Map<string, XmlAttribute>();
    const tag = this.slice(this.start + this.tag.length + 1, this.contentStart);
    ATTRIBUTE.lastIndex = 0;
    for (let match; (match = ATTRIBUTE.exec(tag.raw));) {
      const end = ATTRIBUTE.lastIndex - 1;
      attributes.set(match[1]!, new XmlAttribute(match[1]!, this, within(tag, end - match[2]!.length + 2, end)));
    }
    return (this.attributeMap = attributes);
  }

  get hasAttributes(): boolean {
    return this.contentStart - this.start > this.tag.length + '</>'.length;
  }

  override get children(): readonly Node[] {
    if (!this.hasAttributes) return this.elements;
    // An element that is still being read may have gained children since.
    if (this.knownChildren && this.knownElementCount === this.elements.length) return this.knownChildren;
    const attributes = [...this.attributes.values()].filter(({ tag }) => !/^xmlns(:|$)/.test(tag));
    this.knownElementCount = this.elements.length;
    return (this.knownChildren = [...attributes, ...this.elements]);
  }

  override named(name: string): readonly Node[] {
    let found: XmlElement[] | undefined;
    if (name[0] !== '@') {
      if (this.elements.length > MANY_ELEMENTS) return elementsByName(this.elements).get(name) ?? NO_NODES;
      for (const child of this.elements) if (child.name === name) (found ??= []).push(child);
      return found ?? NO_NODES;
    }
    const attribute = this.hasAttributes ? this.attributes.get(name.slice(1)) : undefined;
    return attribute ? [attribute] : NO_NODES;
  }

  /** The text before its first child element. */
  get text(): string {
    if (this.opened) return '';
    if (this.knownText !== undefined) return this.knownText;
    const { raw } = this.written();
    const text = detached((/[&<\r]/.test(raw) ? unescape(raw, TEXT_ESCAPES) : raw).trim());
    if (this.end > 0) this.knownText = text;
    return text;
  }

  /** Its own text, between and after its child elements too. */
  get allText(): string {
    const starts = [this.contentStart, ...this.elements.map(({ end }) => end)];
    const stretches = starts.map((start, index) => this.slice(start, this.elements[index]?.start ?? this.contentEnd));
    return stretches
      .map(({ raw }) => unescape(raw, TEXT_ESCAPES))
      .join('\n')
      .trim();
  }

  written(): Span {
    return this.slice(
      this.contentStart,
      this.opened ? this.contentStart : (this.elements[0]?.start ?? this.contentEnd),
    );
  }

  override get escapes(): Escapes {
    return TEXT_ESCAPES;
  }

  get place(): Place {
    return { line: this.line };
  }

  get startTag(): string {
    return this.slice(this.start, this.contentStart).raw;
  }

  get markup(): Span {
    return this.slice(this.start, this.end);
  }

  /** The value of an `xmlns` attribute that is in force here. */
  declaration(name: string): string | undefined {
    return this.attributes.get(name)?.text ?? this.parent?.declaration(name);
  }
}

/** The outermost elements below `parent` that pass the test, in document order. */
export function elementsBelow(
  parent: XmlElement,
  test: (element: XmlElement) => boolean,
  found: XmlElement[] = [],
): XmlElement[] {
  for (const child of parent.elements) {
    if (test(child)) found.push(child);
    else elementsBelow(child, test, found);
  }
  return found;
}

/** The element, or an edited form of its markup, as a document of its own, with its lines as they were. */
export function standalone(element: XmlElement, markup = element.markup.raw): string {
  if (!element.parent) return markup;
  const used = new Set([
    'xmlns',
    ...(markup.match(/(?<=[\s<"'])[^\s<>"'=:/]+(?=:)/g) ?? []).map((prefix) => `xmlns:${prefix}`),
  ]);
  const [startTag = ''] = /^(?:[^>"']|"[^"]*"|'[^']*')*/.exec(markup) ?? [];
  const own = new Set([...startTag.matchAll(ATTRIBUTE)].map(([, name]) => name));
  const declarations = [...used].map((name) => {
    const uri = own.has(name) ? undefined : element.parent!.declaration(name);
    return uri === undefined ? '' : ` ${name}="${uri.replace(/[&<"\n]/g, (char) => `&#${char.charCodeAt(0)};`)}"`;
  });
  return markup.replace(/^<[^\s/>]+/, (tag) => tag + declarations.join(''));
}
