import { UsageError } from '../core/issue.js';
import { quote } from '../core/text.js';
import { getSystem, type SystemName } from '../systems/registry.js';
import type { System } from '../systems/system.js';

const SYNTAXES = ['vector', 'csv', 'tsv', 'text', 'json', 'jsonl', 'xml'] as const;
const DOCUMENTS = ['metrics', 'nvd', 'cve', 'csaf', 'osv', 'cvrf', 'cyclonedx'] as const;
export const INPUT_KINDS = [...SYNTAXES, ...DOCUMENTS] as const;
export type InputKind = (typeof INPUT_KINDS)[number];

export interface InputOptions {
  /** The kind of input, in place of detection. Only `text`, for vectors in prose, is never detected. */
  readonly from?: InputKind;
  /** In a table, the vector column: its heading, or its number from 1. */
  readonly column?: string | number;
  /** The system of vectors that do not say their version, in place of CVSS 3.1 with a warning. */
  readonly assume?: SystemName;
}

export interface ReadSettings {
  readonly syntax: (typeof SYNTAXES)[number] | undefined;
  /** The only kind of JSON or XML document to read. */
  readonly kind: (typeof DOCUMENTS)[number] | undefined;
  readonly column: string | undefined;
  readonly assume: System | undefined;
}

export function readSettings({ from, column, assume }: InputOptions): ReadSettings {
  if (from !== undefined && !INPUT_KINDS.includes(from))
    throw new UsageError(`unknown kind of input ${quote(from)}; expected one of ${INPUT_KINDS.join(', ')}`);
  return {
    syntax: SYNTAXES.find((syntax) => syntax === from),
    kind: DOCUMENTS.find((kind) => kind === from),
    column: column === undefined ? undefined : String(column),
    assume: assume === undefined ? undefined : getSystem(assume),
  };
}
