import type { Issue } from '../core/issue.js';
import { escapeText, printableJson } from '../core/text.js';
import type { DocumentOptions } from '../formats/group-writer.js';
import { LABELS, type Labels } from '../model/labels.js';
import { FORMAT_VERSION } from '../model/own-formats.js';
import type { ScoreRecord } from '../model/record.js';
import { ownSeverity } from '../model/severity.js';
import type { RenderOptions } from '../vector/spelling.js';

export interface LayoutOptions extends DocumentOptions, RenderOptions {
  /** Hears each issue that the command would print on standard error. */
  readonly onIssue?: ((issue: Issue) => void) | undefined;
  /** For `table`: the number of columns to fit into. */
  readonly width?: number | undefined;
  /** For `table`: colour the severities with terminal codes. */
  readonly color?: boolean | undefined;
}

/** How records are laid out. A layout is given records without a vector only if its format asks for them. */
export interface Layout {
  readonly head?: string;
  readonly separator?: string;
  item(record: ScoreRecord): string;
  /** In pieces, since a format that gathers its records writes them all here. */
  tail?(): readonly string[] | Generator<string>;
}

/** The items of a JSON list, each on a line of its own. */
export function* jsonLines(items: Iterable<unknown>, indent: string): Generator<string> {
  let comma = '';
  for (const item of items) {
    yield `${comma}\n${indent}${printableJson(item)}`;
    comma = ',';
  }
}

const XML_ESCAPES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** A value for an attribute or an element. What XML cannot hold is spelled out, so that it reads back. */
export const xmlText = (value: unknown): string =>
  escapeText(String(value)).replace(/[&<>"]/g, (char) => XML_ESCAPES[char]!);

/** The score that a record has apart from a vector, if it has one. */
export const statedScoreOf = (record: ScoreRecord): number | undefined =>
  record.statedScore ?? (record.vector === null ? ownSeverity(record)?.score : undefined);

type WrittenLabels = Labels & { readonly statedScore?: number | undefined; readonly formatVersion?: number };

/** A record's labels in their order, and its stated score. Components are left out where the products say as much. */
export function writtenLabels(record: ScoreRecord): WrittenLabels {
  const { products = [], components = [] } = record;
  const isImplied =
    components.length === products.length &&
    components.every((component, index) => component.name === products[index] && Object.keys(component).length === 1);
  const written: Record<string, unknown> = {};
  for (const { key } of LABELS)
    if (record[key] !== undefined && !(key === 'components' && isImplied)) written[key] = record[key];
  written.statedScore = statedScoreOf(record);
  if (components.length > 0) written.formatVersion = FORMAT_VERSION;
  return written;
}
