import { checkEncoding } from '../core/decode.js';
import { UsageError } from '../core/issue.js';
import { quote } from '../core/text.js';
import { KIND_NAMES } from '../sources/kind-names.js';
import { getSystem, type SystemName } from '../systems/registry.js';
import type { System } from '../systems/system.js';

const SYNTAXES = ['vector', 'csv', 'tsv', 'text', 'json', 'jsonl', 'xml', 'yaml'] as const;
export const INPUT_KINDS = [...SYNTAXES, ...KIND_NAMES] as const;
/** A syntax, or a kind of document, as `from` takes it. */
export type InputKind = (typeof INPUT_KINDS)[number];

export interface InputOptions {
  /** The kind of input, in place of detection. Only `text`, for vectors in prose, is never detected. */
  readonly from?: InputKind | undefined;
  /** In a table, the vector column: its heading, or its number from 1. */
  readonly column?: string | number | undefined;
  /** The system of vectors that do not say their version, in place of CVSS 3.1 with a warning. */
  readonly assume?: SystemName | undefined;
  /** The encoding of bytes that do not say their own, such as `shift_jis`. */
  readonly encoding?: string | undefined;
}

export interface ReadSettings {
  readonly syntax: (typeof SYNTAXES)[number] | undefined;
  /** The only kind of document to read. */
  readonly kind: (typeof KIND_NAMES)[number] | undefined;
  readonly encoding: string | undefined;

  readonly column: string | undefined;

  readonly assume: System | undefined;
}

export function readSettings({ from, column, assume, encoding }: InputOptions): ReadSettings {
  if (encoding !== undefined) checkEncoding(encoding);
  if (from !== undefined && !INPUT_KINDS.includes(from))
    throw new UsageError(`unknown kind of input ${quote(from)}; expected one of ${INPUT_KINDS.join(', ')}`);
  return {
    syntax: SYNTAXES.find((syntax) => syntax === from),
    kind: KIND_NAMES.find((kind) => kind === from),
    encoding,
    column: column === undefined ? undefined : String(column),
    assume: assume === undefined ? undefined : getSystem(assume),
  };
}
