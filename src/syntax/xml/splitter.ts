import { CvssError, failure, issuesOf, type Issue } from '../../core/issue.js';
import { checkLength, MAX_NODES, tooMany } from '../../core/limits.js';
import { detached } from '../../core/text.js';
import { Backlog, isWorthKeeping, START_LENGTH, WHOLE_LENGTH, type TreeListener } from '../tree-listener.js';
import { XmlElement } from './element.js';
import { XmlTokenizer } from './tokenizer.js';

export interface XmlListener extends TreeListener {
  /** If the element begins a document of a known kind: the local names of that kind's items. */
  itemsOf(element: XmlElement): readonly string[] | undefined;
  /** Whether an element must stay whole, however long it gets. */
  isWhole(element: XmlElement): boolean;
}

/** A fault that reading may get past, at the next tag of an item. */
interface Recovery {
  readonly issues: readonly Issue[];
  /** The item at fault. Without one, only an end tag shows that the fault lay in an item's start tag. */
  readonly item: XmlElement | undefined;
  /** The offset of the construct at fault. */
  readonly from: number;
}

/** A tag and its local name, or else a comment, CDATA section or instruction, which may be unfinished. */
const TAG_OR_OPAQUE =
  /<(\/?)(?:[^\s<>/:!?]+:)?([^\s<>/:!?]+)(\s*>|[\s/])|<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<\?[^]*?(?:\?>|$)/g;

/**
 * Cuts a stream of XML into elements: the items of a known kind, or else whatever is short enough to hold.
 *
 * Chunks of text come in through `push`, and the tokenizer reports each start and end tag. Out go `part` for a complete
 * element, and `close` for one whose children were given one by one. There are three states:
 *
 * - Holding: the text of the element `held` is kept, so that it can be given whole at its end tag. If it grows too
 *   long, or an item begins in it, it is opened: its finished children are given, and the next one is held.
 * - In an item: the element `item` is held to its end, however long it gets.
 * - Recovering: after a fault inside an item, text is skipped up to the next tag of an item.
 */
export class XmlSplitter extends XmlTokenizer {
  private readonly backlog = new Backlog();
  /** The outermost open element that has not been opened for streaming, and how many elements it holds. */
  private held: XmlElement | undefined;
  private heldCount = 0;
  private known: { root: XmlElement; items: readonly string[] } | undefined;
  private item: XmlElement | undefined;
  private recovery: Recovery | undefined;

  constructor(private readonly listener: XmlListener) {
    super();
  }

  push(chunk: string, isLast = false): void {
    const { backlog } = this;
    try {
      if (backlog.add(chunk, isLast)) {
        this.resume({ start: backlog.offset, raw: backlog.text }, isLast);
        this.read();
        // A finished root waits for the end, since what follows it may yet spoil the document.
        backlog.drop(this.held && this.current ? this.held.start - backlog.offset : this.at);
      }
      checkLength(backlog.length, this.held?.line);
      if (isLast) this.end();
    } catch (thrown) {
      for (let element = this.current; element; element = element.parent) element.cut = true;
      throw thrown;
    }
  }

  private read(): void {
    while (!this.recovery || this.recover(this.recovery)) {
      try {
        this.tokenize();
        return;
      } catch (thrown) {
        const issues = issuesOf(thrown);
        if (!this.known || issues[0]?.code !== 'malformed-document') throw thrown;
        this.recovery = { issues, item: this.item, from: this.source.start + this.at };
        if (this.item) this.abandon(this.item);
      }
    }
  }

  private abandon(item: XmlElement): void {
    this.skipTo(this.at, item.parent);
    this.item = this.held = undefined;
  }

  /** Looks for where to go on. False if that needs more text. */
  private recover({ issues, item, from }: Recovery): boolean {
    const { raw: text } = this.source;
    TAG_OR_OPAQUE.lastIndex = this.at;
    let searched = this.at;
    for (let match; (match = TAG_OR_OPAQUE.exec(text)); searched = TAG_OR_OPAQUE.lastIndex) {
      const { 0: written, 1: slash, 2: name, 3: ending = '', index } = match;
      if (name === undefined && index + written.length === text.length) break;
      const isItemTag = name !== undefined && (item ? name === item.name : this.known!.items.includes(name));
      const endsItem = isItemTag && slash === '/' && ending.endsWith('>');
      const endsParent = slash === '/' && name === item?.parent?.name;
      // A start tag that is itself at fault leads here again, without an item, and is then passed over.
      const startsNext = isItemTag && slash === '' && (item !== undefined || this.source.start + index > from);
      if (!endsItem && !endsParent && !startsNext) continue;
      if (!item && !endsItem) throw new CvssError(issues);
      // An element that a misspelled start tag opened ends here too.
      const isMisspelled =
        !item && this.source.start + index === from && this.current !== this.known!.root && !this.current!.opened;
      if (isMisspelled && this.held === this.current) this.held = undefined;
      this.skipTo(endsItem ? index + written.length : index, isMisspelled ? this.current!.parent : this.current);
      this.listener.fault(issues, {});
      this.recovery = undefined;
      return true;
    }
    this.skipTo(searched, this.current);
    return false;
  }

  protected started(element: XmlElement): void {
    const { item, known } = this;
    if (item) {
      if (element.parent === item && element.tag === item.tag)
        throw failure('malformed-document', `not well-formed XML: <${item.tag}> is not closed`, { line: item.line });
    } else if (known?.items.includes(element.name)) {
      this.openAround(element, 0);
      if (!this.held) this.item = element;
    } else {
      // What is around the items of a known kind gains nothing from staying whole.
      const length = known ? START_LENGTH : WHOLE_LENGTH;
      if (this.held && element.start - this.held.start > length) this.openAround(element, length);
      const items = known ? undefined : this.listener.itemsOf(element);
      if (items) this.known = { root: element, items };
    }
    if (this.held) {
      if (++this.heldCount > MAX_NODES) throw tooMany({ line: this.held.line });
    } else {
      this.held = element;
      this.heldCount = 0;
    }
  }

  protected ended(element: XmlElement): void {
    const { parent } = element;
    if (element === this.item) this.item = undefined;
    if (element === this.known?.root) this.known = undefined;
    if (parent && !parent.opened) {
      if (parent.elements.length === 0) parent.elements = [element];
      else (parent.elements as XmlElement[]).push(element);
    } else if (parent || element.opened) {
      this.held = undefined;
      element.streaming = false;
      this.handOver(element);
    }
  }

  private handOver(element: XmlElement): void {
    const { parent } = element;
    if (parent && isWorthKeeping(parent.elements, element, this.listener))
      parent.elements = [...parent.elements, element];
    if (element.opened) this.listener.close(element);
    else this.listener.part(element);
  }

  /** Opens, from the outside in, the ancestors that began more than `length` before the element. */
  private openAround({ parent, start }: Pick<XmlElement, 'parent' | 'start'>, length: number): void {
    const ancestors: XmlElement[] = [];
    for (let element = parent; element && !element.opened; element = element.parent) ancestors.push(element);
    const next = (): XmlElement | undefined => (this.held = ancestors.pop());
    for (let element; (element = next()) && start - element.start > length;) {
      if (element === this.item || this.listener.isWhole(element)) return;
      const { startTag, elements } = element;
      element.source = { start: element.start, raw: detached(startTag) };
      element.opened = element.streaming = true;
      element.elements = [];
      this.heldCount = 0;
      for (const attribute of element.children) this.listener.part(attribute);
      for (const child of elements) this.handOver(child);
    }
  }

  private end(): void {
    const { current, held, recovery, source } = this;
    if (recovery && !recovery.item) throw new CvssError(recovery.issues);
    if (recovery) this.listener.fault(recovery.issues, {});
    const line = this.lineAhead(Math.max(this.at, source.raw.trimEnd().length));
    const cutShort = (cause: string): CvssError =>
      failure('malformed-document', `the document ends ${cause}; it may be cut short`, { line });
    if (current) {
      for (let element: XmlElement | undefined = current; element; element = element.parent) element.cut = true;
      this.openAround({ parent: current, start: Infinity }, 0);
      throw cutShort(`before <${current.tag}> is closed`);
    }
    if (this.at < source.raw.length) throw cutShort('inside a tag or comment');
    if (!this.rootSeen) throw failure('malformed-document', 'not well-formed XML: there is no root element', { line });
    if (held) this.listener.part(held);
  }
}

/** The root of a document that is in memory whole, and the repairs that it needed. Throws for any fault. */
export function parseXml(text: string): { root: XmlElement; issues: Issue[] } {
  let root: XmlElement | undefined;
  const ignore = (): undefined => undefined;
  const splitter = new XmlSplitter({
    itemsOf: ignore,
    isWhole: () => true,
    part: (node) => (root = node instanceof XmlElement ? node : undefined),
    close: ignore,
    fault: ignore,
  });
  splitter.push(text, true);
  return { root: root!, issues: splitter.issues };
}
