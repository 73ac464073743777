import type { JsonNode } from '../../syntax/json/node.js';
import type { Node } from '../../syntax/node.js';
import type { EditLog } from '../edit-log.js';
import { gapBefore, type SyntaxEditor, type Written } from './syntax-editor.js';
import { replaceText } from './text.js';

const asJson = ({ text, isNumber }: Written): string => (isNumber ? text : `"${text}"`);

export const isJson = (node: Node | undefined): node is JsonNode => node?.syntax === 'json';

/** Replaces a JSON value with one of another type. */
export function retype(log: EditLog, node: JsonNode, value: Written): void {
  const { piece, member } = node.bounds();
  const raw = piece.text.slice(member.start, member.end);
  log.put({ start: piece.offset + member.start, raw }, asJson(value));
  log.note(node, node.name, raw, asJson(value));
}

/** Takes members out of an object, each with one comma. Some other member has to stay. */
export function removeMembers(log: EditLog, removed: readonly JsonNode[], kept: readonly JsonNode[]): void {
  const firstKept = Math.min(...kept.map((node) => node.bounds().member.keyStart));
  for (const node of removed) {
    const { piece, member } = node.bounds();
    const { text } = piece;
    const [from, to] =
      member.keyStart < firstKept
        ? [member.keyStart, text.indexOf('"', member.end)]
        : [text.lastIndexOf(',', member.keyStart), member.end];
    log.put({ start: piece.offset + from, raw: text.slice(from, to) }, '');
    log.note(node, node.name, text.slice(member.start, member.end), '');
  }
}

export const jsonEditor: SyntaxEditor<JsonNode> = {
  replace(log, node, whole, value) {
    if (typeof whole.json === 'string') replaceText(log, node, value.text);
    else if (typeof whole.json !== 'number') retype(log, whole, value);
    else {
      const span = node.span();
      log.put(span, asJson(value));
      log.noteReplaced(node, value.text, span.raw);
    }
  },

  rename(log, node, name) {
    const { piece, member } = node.bounds();
    const raw = piece.text.slice(member.keyStart, member.keyEnd);
    log.put({ start: piece.offset + member.keyStart, raw }, `"${name}"`);
    log.note(node, 'name', node.name, name);
  },

  insert(log, neighbour, side, name, value) {
    const { piece, member } = neighbour.bounds();
    const colon = piece.text.slice(member.keyEnd, member.start);
    const gap = gapBefore({ start: 0, raw: piece.text }, member.keyStart) || (colon.endsWith(' ') ? ' ' : '');
    const added = `"${name}"${colon}${asJson(value)}`;
    if (side === 'before') log.insertAt(piece.offset + member.keyStart, `${added},${gap}`);
    else log.insertAt(piece.offset + member.end, `,${gap}${added}`);
    log.note({ place: { path: `${neighbour.parent?.path ?? ''}/${name}` } }, name, null, value.text);
  },
};
