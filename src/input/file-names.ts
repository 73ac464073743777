import type { Labels } from '../sources/finding.js';

// FIRST's documents have no place for labels, so `--out-dir` keeps them in the file's name:
// ID+SOURCE+TYPE.SYSTEM[.N].json, with all that is unsafe in a name as %XX or %uXXXX.
const PART = String.raw`((?:[\w@.-]|%[\dA-F]{2}|%u[\dA-F]{4})*)`;
const LABELLED = new RegExp(
  String.raw`(?:^|[/\\])${PART}\+${PART}\+${PART}\.[a-z][\w-]*-[\d.]+(?:_\d+)?\.(?:json|xml)$`,
);
const MAX_LABELS_LENGTH = 200;

function encodeChar(char: string): string {
  const hex = char.charCodeAt(0).toString(16).toUpperCase();
  return hex.length > 2 ? `%u${hex.padStart(4, '0')}` : `%${hex.padStart(2, '0')}`;
}

const encode = (text: string | null | undefined): string =>
  (text ?? '').replace(/[^\w@.-]|^[.-]|\.(?=\.)/g, encodeChar);

const decode = (text = ''): string | null =>
  text.replace(/%(?:u(\w{4})|(\w\w))/g, (_, wide?: string, narrow?: string) =>
    String.fromCharCode(parseInt(wide ?? narrow ?? '', 16)),
  ) || null;

/** A file name without its extension. Labels too long for a name are cut, and then not read back. */
export function fileStem({ id, source, type }: Labels, system: string): string {
  const labels = [id, source, type].map(encode).join('+');
  const name =
    labels === '++'
      ? 'score'
      : labels.length > MAX_LABELS_LENGTH
        ? encode(id).slice(0, MAX_LABELS_LENGTH) || 'score'
        : labels;
  return `${name}.${system.toLowerCase().replace(':', '-')}`;
}

export function labelsInName(file: string): Labels | undefined {
  const [, id, source, type] = (file.includes('+') && LABELLED.exec(file)) || [];
  return id === undefined ? undefined : { id: decode(id), source: decode(source), type: decode(type) };
}
