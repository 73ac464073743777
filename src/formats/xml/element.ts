export interface XmlElement {
  /** The local name. */
  readonly name: string;
  readonly namespace: string;
  /** By the name as written. */
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: readonly XmlElement[];
  /** Its own text, trimmed. */
  readonly text: string;
  readonly line: number;
  /** True if the document ended before this element did. */
  readonly cut: boolean;
  /** The element as it was written. */
  readonly markup: string;
  /** The `xmlns` attributes of its ancestors. */
  readonly inherited: ReadonlyMap<string, string>;
}

export const childrenNamed = (parent: XmlElement | undefined, name: string): XmlElement[] =>
  parent?.children.filter((child) => child.name === name) ?? [];

/** The first element at a chain of local names. */
export const childAt = (parent: XmlElement | undefined, ...names: string[]): XmlElement | undefined =>
  names.reduce((current, name) => current?.children.find((child) => child.name === name), parent);

export const textAt = (parent: XmlElement | undefined, ...names: string[]): string | null =>
  childAt(parent, ...names)?.text || null;

/** The outermost elements below `parent` that pass the test, in document order. */
export function* descendants(parent: XmlElement, test: (element: XmlElement) => boolean): Generator<XmlElement> {
  for (const child of parent.children) {
    if (test(child)) yield child;
    else if (child.children.length > 0) yield* descendants(child, test);
  }
}

/** The element as a document of its own, with its lines as they were. */
export function standalone({ markup, inherited, attributes }: XmlElement): string {
  const declarations = [...inherited]
    .filter(([name]) => !attributes.has(name))
    .map(([name, uri]) => ` ${name}="${uri.replace(/[&<"\n]/g, (char) => `&#${char.charCodeAt(0)};`)}"`);
  return declarations.length > 0 ? markup.replace(/^<[^\s/>]+/, (tag) => tag + declarations.join('')) : markup;
}
