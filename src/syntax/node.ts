import type { Place } from '../core/issue.js';
import { memoizeText } from '../core/memoize.js';
import { internalized } from '../core/text.js';
import { spanOfText, within, type Escapes, type Span } from './span.js';

export interface LineFinder {
  /** The line of the value at a JSON Pointer. */
  lineOf(path: string): number | undefined;
}

export const NO_NODES: readonly never[] = [];

export const stepsOf = memoizeText((path) =>
  path.split('|').map((alternative) => alternative.split('/').map(internalized)),
);

/**
 * A named value that knows its place: a JSON member, an XML element or attribute, a row or a cell. The items of
 * a JSON list are children of the same name, like repeated elements, so one reader serves every syntax.
 */
export abstract class Node {
  // Every field of a node gets a value at once, so that all nodes of a class have one shape, which V8 reads fastest.

  /** True if the document broke off before this node was complete. */
  cut = false;
  /** True while only some of a long node's children are known. */
  streaming = false;
  /** What readers have worked out about it. Kept here, since millions of keys make a WeakMap slow to collect. */
  derived: ({ readonly size: number; readonly value: unknown } | undefined)[] | undefined = undefined;

  constructor(
    /** The key, local name or heading. An attribute's begins with `@`. */
    readonly name: string,
    readonly parent: Node | undefined,
  ) {}

  /** The text of a scalar, trimmed; empty for a container. */
  abstract get text(): string;
  abstract get place(): Place;
  /** The value as the source spells it, without its quotes or tags. Worked out only when asked. */
  abstract written(): Span;

  get children(): readonly Node[] {
    return NO_NODES;
  }

  get escapes(): Escapes | undefined {
    return undefined;
  }

  /** The scalar with its type, where the syntax has types. */
  get value(): unknown {
    return this.text;
  }

  /** The same for two nodes that stand for the same place of one document. */
  get identity(): unknown {
    return this;
  }

  /** The other members of its object or element, or the other cells of its row, with itself among them. */
  get siblings(): readonly Node[] {
    return this.parent?.children ?? NO_NODES;
  }

  /** Whether it is one of several of its name. */
  get repeats(): boolean {
    return (this.parent?.named(this.name).length ?? 0) > 1;
  }

  named(name: string): readonly Node[] {
    return this.children.filter((child) => child.name === name);
  }

  /** The nodes at a path such as `refs/ref/@id`. `*` is any child and `..` the parent; `|` joins paths. */
  all(path: string): Node[] {
    const found: Node[] = [];
    this.at(path, (node) => found.push(node) < 0);
    return found;
  }

  /** The first of them that passes the test. */
  at(path: string, test: NodeTest = isAny): Node | undefined {
    for (const steps of stepsOf(path)) {
      const found = search(this, steps, 0, test);
      if (found) return found;
    }
    return undefined;
  }

  textsAt(path: string): string[] {
    const texts: string[] = [];
    this.at(path, ({ text }) => text !== '' && texts.push(text) < 0);
    return texts;
  }

  textAt(path: string): string | null {
    return this.at(path, hasText)?.text ?? null;
  }

  /** Where `text`, or a part of it, stands in the source. */
  span(from = 0, to = this.text.length): Span {
    return spanOfText(this.written(), this.escapes, from, to);
  }

  /** False if only the whole of `text` has a place in the source. */
  get hasParts(): boolean {
    return true;
  }

  /** A stretch of this node's text as a node of its own, such as the score in `7.5/AV:N/…`. */
  part(from: number, to: number): Node {
    return from === 0 && to === this.text.length ? this : new TextPart(this, from, to);
  }

  /** The node that this is a part of, or itself. */
  // eslint-disable-next-line @typescript-eslint/prefer-return-this-type -- a part gives its owner
  get whole(): Node {
    return this;
  }
}

/** The node, and all that can be reached from it through children of these names. */
export function* throughChildren(node: Node, names: readonly string[]): Generator<Node> {
  yield node;
  for (const name of names) for (const child of node.named(name)) yield* throughChildren(child, names);
}

type NodeTest = (node: Node) => boolean;
const isAny: NodeTest = () => true;
export const hasText: NodeTest = ({ text }) => text !== '';

function search(node: Node, steps: readonly string[], index: number, test: NodeTest): Node | undefined {
  if (index === steps.length) return test(node) ? node : undefined;
  const step = steps[index]!;
  if (step === '.') return search(node, steps, index + 1, test);
  if (step === '..') return node.parent && search(node.parent, steps, index + 1, test);
  for (const child of step === '*' ? node.children : node.named(step)) {
    const found = search(child, steps, index + 1, test);
    if (found) return found;
  }
  return undefined;
}

class TextPart extends Node {
  constructor(
    private readonly owner: Node,
    private readonly from: number,
    private readonly to: number,
  ) {
    super(owner.name, owner.parent);
  }

  get text(): string {
    return this.owner.text.slice(this.from, this.to);
  }

  get place(): Place {
    return this.owner.place;
  }

  override get whole(): Node {
    return this.owner.whole;
  }

  written(): Span {
    return this.span();
  }

  override span(from = 0, to = this.to - this.from): Span {
    return this.owner.span(this.from + from, this.from + to);
  }
}

/** A line of a list, or a stretch of prose. */
export class TextNode extends Node {
  constructor(
    readonly text: string,
    readonly place: Place = {},
    private readonly source: Span = { start: 0, raw: text },
  ) {
    super('', undefined);
  }

  written(): Span {
    return this.source;
  }

  /** The text may be a tidied form of its source, such as a vector in prose that was wrapped over two lines. */
  override get hasParts(): boolean {
    return this.source.raw === this.text;
  }

  override span(from = 0, to = this.text.length): Span {
    return this.hasParts ? within(this.source, from, to) : this.source;
  }
}
