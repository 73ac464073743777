import type { Labels } from '../model/labels.js';

// FIRST's documents have no place for labels, so `--out-dir` keeps them in the file's name:
// NUMBER_ID+SOURCE+TYPE.json, with all that is unsafe in a name as %XX or %uXXXX. The number keeps the order.
const PART = String.raw`((?:[\w@.-]|%[\dA-F]{2}|%u[\dA-F]{4})*)`;
const LABELLED = new RegExp(String.raw`(?:^|[/\\])\d{7,}_${PART}\+${PART}\+${PART}\.(?:json|xml)$`);
const MAX_LABELS_LENGTH = 200;

function encodeChar(char: string): string {
  const hex = char.charCodeAt(0).toString(16).toUpperCase();
  return hex.length > 2 ? `%u${hex.padStart(4, '0')}` : `%${hex.padStart(2, '0')}`;
}

const encode = (text: string | null | undefined): string => (text ?? '').replace(/[^\w@.-]|\.(?=\.|$)/g, encodeChar);

const decode = (text = ''): string | null =>
  text.replace(/%(?:u(\w{4})|(\w\w))/g, (_, wide?: string, narrow?: string) =>
    String.fromCharCode(parseInt(wide ?? narrow ?? '', 16)),
  ) || null;

/** A file name without its extension. Labels too long for a name are left out. */
export function fileStem(number: number, { id, source, type }: Labels): string {
  const labels =
    [
      [id, source, type],
      [id, null, type],
      [id, null, null],
    ]
      .map((parts) => parts.map(encode).join('+'))
      .find(({ length }) => length <= MAX_LABELS_LENGTH) ?? '++';
  return String(number).padStart(7, '0') + (labels === '++' ? '' : `_${labels}`);
}

export const numberInName = (name: string): number => Number(/^\d{7,9}(?=[_.])/.exec(name)?.[0] ?? 0);

export function labelsInName(file: string): Labels | undefined {
  const [, id, source, type] = (file.includes('+') && LABELLED.exec(file)) || [];
  return id === undefined ? undefined : { id: decode(id), source: decode(source), type: decode(type) };
}
