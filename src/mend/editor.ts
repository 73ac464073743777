import type { Place } from '../core/issue.js';
import { JsonNode } from '../syntax/json/node.js';
import type { Node } from '../syntax/node.js';
import { endOf, type Span } from '../syntax/span.js';
import { Cell } from '../syntax/table/row.js';
import { XmlAttribute, XmlElement } from '../syntax/xml/element.js';
import type { Edit } from './edit-list.js';

/** One change that `fix` made to a document. */
export interface Change extends Place {
  /** The vulnerability that the score belongs to. */
  id?: string;
  /** The key, element or column. */
  field: string;
  /** Null for what was added. */
  from: string | null;
  /** Empty for what was removed. */
  to: string;
}

/** A value to write. JSON has it bare if it is a number; other syntaxes make no difference. */
export interface Written {
  readonly text: string;
  readonly isNumber?: boolean;
}

const asJson = ({ text, isNumber }: Written): string => (isNumber ? text : `"${text}"`);

/** The white space before an offset, from the last line break on. New siblings copy it. */
function gapBefore({ start, raw }: Span, offset: number): string {
  const before = raw.slice(Math.max(0, offset - start - 200), offset - start);
  const gap = before.slice(before.trimEnd().length);
  return /(?:\r?\n|\r)[ \t]*$/.exec(gap)?.[0] ?? gap;
}

export const gapOf = (element: XmlElement): string => gapBefore(element.source, element.start);

/** An element with the prefix of its neighbour. */
export function markupLike({ tag }: XmlElement, name: string, content: string): string {
  const qualified = tag.slice(0, tag.indexOf(':') + 1) + name;
  return `<${qualified}>${content}</${qualified}>`;
}

const isSelfClosing = (element: XmlElement): boolean => element.contentStart === element.end;

/**
 * Turns changes to nodes into edits of their text, each in the manner of the text around it. It also lists the changes
 * that the user is told of; one change may take several edits.
 */
export class Editor {
  readonly edits: Edit[] = [];
  readonly changes: Change[] = [];

  put({ start, raw }: Span, text: string): void {
    this.edits.push({ start, length: raw.length, text });
  }

  insertAt(start: number, text: string): void {
    this.put({ start, raw: '' }, text);
  }

  note({ place }: Pick<Node, 'place'>, field: string, from: string | null, to: string): void {
    this.changes.push({ ...place, field: field.replace(/^@/, ''), from, to });
  }

  /** Replaces the text of a node, or of a part of one, and keeps its quotes. */
  replace(node: Node, value: Written): void {
    const { whole } = node;
    let { text } = value;
    let from = node.text;
    if (whole instanceof JsonNode && typeof whole.json === 'number') {
      from = node.span().raw;
      this.put(node.span(), asJson(value));
    } else if (whole instanceof JsonNode && typeof whole.json !== 'string') {
      this.retype(whole, value);
      return;
    } else if (whole instanceof XmlElement && isSelfClosing(whole)) {
      this.put({ start: whole.end - '/>'.length, raw: '/>' }, `>${text}</${whole.tag}>`);
    } else {
      // A row may end before this cell.
      if (whole instanceof Cell && whole.index >= whole.row.cells.length) return;
      // Outside quotes, a decimal comma would split the cell in two.
      if (whole instanceof Cell && whole.row.source?.delimiter === ',' && !whole.escapes) text = text.replace(',', '.');
      // Some tools write each slash as `\/`, and so must we in their documents.
      const span = node.span();
      this.put(span, span.raw.includes('\\/') ? text.replaceAll('/', '\\/') : text);
    }
    this.note(node, node.name || 'vector', from || null, text);
  }

  /** Replaces a JSON value with one of another type. */
  retype(node: JsonNode, value: Written): void {
    const { piece, member } = node.bounds();
    const raw = piece.text.slice(member.start, member.end);
    this.put({ start: piece.offset + member.start, raw }, asJson(value));
    this.note(node, node.name, raw, asJson(value));
  }

  rename(node: JsonNode | XmlElement, name: string): void {
    if (node instanceof JsonNode) {
      const { piece, member } = node.bounds();
      const raw = piece.text.slice(member.keyStart, member.keyEnd);
      this.put({ start: piece.offset + member.keyStart, raw }, `"${name}"`);
    } else {
      const prefixLength = node.tag.length - node.name.length;
      this.put({ start: node.start + '<'.length + prefixLength, raw: node.name }, name);
      if (!isSelfClosing(node)) this.put({ start: node.contentEnd + '</'.length + prefixLength, raw: node.name }, name);
    }
    this.note(node, 'name', node.name, name);
  }

  /** Adds a member, element or attribute beside another. In a table or a text, that would move the other values. */
  insert(neighbour: Node, side: 'before' | 'after', name: string, value: Written): void {
    const { text } = value;
    if (neighbour instanceof JsonNode) {
      const { piece, member } = neighbour.bounds();
      const colon = piece.text.slice(member.keyEnd, member.start);
      const gap = gapBefore({ start: 0, raw: piece.text }, member.keyStart) || (colon.endsWith(' ') ? ' ' : '');
      const added = `"${name}"${colon}${asJson(value)}`;
      if (side === 'before') this.insertAt(piece.offset + member.keyStart, `${added},${gap}`);
      else this.insertAt(piece.offset + member.end, `,${gap}${added}`);
      this.note({ place: { path: `${neighbour.parent?.path ?? ''}/${name}` } }, name, null, text);
    } else if (neighbour instanceof XmlElement) {
      const added = markupLike(neighbour, name, text);
      if (side === 'before') this.insertAt(neighbour.start, added + gapOf(neighbour));
      else this.insertAt(neighbour.end, gapOf(neighbour) + added);
      this.note(neighbour, name, null, text);
    } else if (neighbour instanceof XmlAttribute) {
      // The order of attributes means nothing, so a new one always follows its neighbour's closing quote.
      this.insertAt(endOf(neighbour.written()) + 1, ` ${name.slice('@'.length)}="${text}"`);
      this.note(neighbour, name, null, text);
    }
  }

  /** Takes out an empty element, with the line that it stands on. */
  removeElement(element: XmlElement): void {
    const gap = gapOf(element);
    this.put({ start: element.start - gap.length, raw: gap + element.markup.raw }, '');
    this.note(element, 'element', element.name, '');
  }

  /** Takes members out of a JSON object, each with one comma. Some other member has to stay. */
  remove(removed: readonly JsonNode[], kept: readonly JsonNode[]): void {
    const firstKept = Math.min(...kept.map((node) => node.bounds().member.keyStart));
    for (const node of removed) {
      const { piece, member } = node.bounds();
      const { text } = piece;
      const [from, to] =
        member.keyStart < firstKept
          ? [member.keyStart, text.indexOf('"', member.end)]
          : [text.lastIndexOf(',', member.keyStart), member.end];
      this.put({ start: piece.offset + from, raw: text.slice(from, to) }, '');
      this.note(node, node.name, text.slice(member.start, member.end), '');
    }
  }
}
