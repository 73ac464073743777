import { UsageError } from '../core/issue.js';
import { quote } from '../core/text.js';
import { findSystem } from '../systems/registry.js';
import type { System } from '../systems/system.js';
import { isSeverityKey, type Stated } from '../vector/stated.js';
import { isKnownId } from './nearest-id.js';
import { isVectorLike } from './vector-like.js';

export type Cells = readonly string[];

export interface VectorColumn {
  readonly index: number;
  /** The version that its heading gives. */
  readonly hint: System | undefined;
  /** The columns that state its scores. */
  readonly claims: readonly (readonly [claim: keyof Stated, index: number])[];
}

const isLink = (cell: string): boolean => /^https?:/i.test(cell);
const words = (heading: string): string =>
  heading
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[_-]+/g, ' ')
    .toLowerCase()
    .trim();

export const isVectorHeading = (heading: string): boolean =>
  /^(cvss ?)?(v? ?\d(\.?\d)? ?)?(base )?vector( ?string)?( ?\(?v? ?\d(\.\d)?\)?)?$/.test(words(heading));

/** `3.1` in "CVSS v3.1 Vector" and in "cvss31"; `3` in "V3 Score". */
function versionIn(heading: string): string {
  const [, major = '', minor] =
    /(?:cvss|\bv) ?v? ?([234])(?:[. ]?([01]))?(?!\d)/.exec(heading) ?? /\b([234])\.([01])\b/.exec(heading) ?? [];
  return minor ? `${major}.${minor}` : major;
}

function claimIn(heading: string): keyof Stated | undefined {
  if (/impact|exploitab|epss|risk|priority|vpr|asset|vendor|vector|version|source|date/.test(heading)) return undefined;
  const group = (['temporal', 'environmental', 'base'] as const).find((name) => heading.includes(name));
  if (/severity/.test(heading) || (/rating/.test(heading) && heading.includes('cvss')))
    return group ? `${group}Severity` : 'severity';
  return /score|cvss|overall/.test(heading) || heading === group ? (group ?? 'score') : undefined;
}

/** The index of the heading row among the first rows: below any title, above the data. -1 if there is none. */
export function findHeadingRow(rows: readonly Cells[], column: string | undefined): number {
  const firstData = rows.findIndex((cells) => cells.some((cell) => isVectorLike(cell) || isKnownId(cell)));
  const above = rows.slice(0, firstData < 0 ? undefined : firstData);
  const filled = (cells: Cells): number => cells.filter(Boolean).length;
  const named = above.findLastIndex((cells) =>
    cells.some((cell) => (column === undefined ? isVectorHeading(cell) : cell.toLowerCase() === column.toLowerCase())),
  );
  if (named >= 0) return named;
  const widest = above.reduce((most, cells) => Math.max(most, filled(cells)), 0);
  // One cell above a wider table is its title.
  if (widest === 1 && filled(rows[firstData] ?? []) > 1) return -1;
  return above.findIndex((cells) => filled(cells) === widest && widest > 0);
}

/** Which column holds what. Vector columns are told by content, so one may still turn up far down the table. */
export class TableLayout {
  vectors: VectorColumn[] = [];
  readonly labels: Readonly<Record<'id' | 'source' | 'type' | 'products', number>>;
  private readonly headings: readonly string[];
  private readonly fixed: boolean;
  private readonly readsLinks: boolean;

  constructor(
    headingRow: Cells,
    private readonly sample: readonly Cells[],
    column: string | undefined,
  ) {
    const headings = (this.headings = headingRow.map(words));
    const headed = (pattern: RegExp): number => headings.findIndex((heading) => pattern.test(heading));
    const byContent = sample.find((cells) => cells.some(isKnownId))?.findIndex(isKnownId) ?? -1;
    const ids = [
      headed(/^(cve|vulnerability|vuln|advisory) ?(id|number)$|^cves?$|^id$/),
      byContent,
      headed(/\bid$|^(identifier|key|ticket|vulnerability|advisory|finding|name)$/),
    ];
    this.labels = {
      id: [headed(/^cve ?(id)?$/), ...ids].find((index) => index >= 0) ?? -1,
      source: headed(/^(cvss |score )?source$/),
      type: headed(/^type$/),
      products: headed(/^products?$/),
    };

    this.fixed = column !== undefined;
    // A link to a calculator beside the vector is the same score again.
    this.readsLinks = !sample.some((cells) => cells.some((cell) => !isLink(cell) && isVectorLike(cell)));
    if (column !== undefined) this.setVectors([namedColumn(headingRow, sample, column)]);
    else {
      for (const cells of sample) this.discover(cells);
      const headedOnly = headingRow.flatMap((heading, index) =>
        isVectorHeading(heading) &&
        (this.vectors.length === 0 || sample.every((cells) => !cells[index] || cells[index].includes(':')))
          ? index
          : [],
      );
      this.setVectors(headedOnly);
    }
  }

  discover(cells: Cells): void {
    if (this.fixed) return;
    for (const [index, cell] of cells.entries()) {
      if (
        this.vectors.some((column) => column.index === index) ||
        (isLink(cell) && !this.readsLinks) ||
        !isVectorLike(cell)
      )
        continue;
      this.setVectors([index]);
    }
  }

  private setVectors(added: readonly number[]): void {
    const indexes = [...new Set([...this.vectors.map(({ index }) => index), ...added])].sort((a, b) => a - b);
    const claims = this.headings.flatMap((heading, index) => {
      const claim = indexes.includes(index) ? undefined : claimIn(heading);
      return claim && this.holdsClaims(claim, index) ? [{ claim, index, owner: this.ownerOf(index, indexes) }] : [];
    });
    this.vectors = indexes.map((index) => ({
      index,
      hint: findSystem(versionIn(this.headings[index] ?? '')),
      claims: claims.filter(({ owner }) => owner === index).map(({ claim, index: at }) => [claim, at] as const),
    }));
  }

  private holdsClaims(claim: keyof Stated, index: number): boolean {
    const cells = this.sample.flatMap((row) => row[index] || []);
    return (
      cells.length === 0 ||
      cells.some((cell) =>
        (isSeverityKey(claim) ? /^(none|low|medium|high|critical)$/i : /^(10|\d)([.,]\d+)?$/).test(cell),
      )
    );
  }

  /** The vector column that a score column goes with: by version, else by the words they share, else by position. */
  private ownerOf(index: number, vectors: readonly number[]): number | undefined {
    const heading = this.headings[index] ?? '';
    const version = versionIn(heading);
    const versionOf = (column: number): string => versionIn(this.headings[column] ?? '');
    const fitting = vectors.filter(
      (column) => versionOf(column).startsWith(version) || version.startsWith(versionOf(column)),
    );
    if (fitting.length < 2) return fitting[0];
    const stem = (text: string): string =>
      text.replace(/vector|string|base|temporal|environmental|score|severity|\s/g, '');
    const twins = fitting.filter((column) => stem(this.headings[column] ?? '') === stem(heading));
    if (twins.length === 1) return twins[0];
    // "Score" beside two vectors could be either's, unless each vector has one on the same side.
    const isScore = (column: number): boolean =>
      !vectors.includes(column) && claimIn(this.headings[column] ?? '') !== undefined;
    const side = [1, -1].find((step) => vectors.every((column) => isScore(column + step)));
    return side && fitting.find((column) => column + side === index);
  }
}

function namedColumn(headings: Cells, sample: readonly Cells[], column: string): number {
  const index = headings.findIndex((heading) => heading.toLowerCase() === column.toLowerCase());
  if (index >= 0) return index;
  if (/^[1-9]\d*$/.test(column) && [headings, ...sample].some(({ length }) => length >= Number(column)))
    return Number(column) - 1;
  const known =
    headings.length > 0
      ? `its columns are ${headings.map((heading) => quote(heading)).join(', ')}`
      : 'it has no headings, so give a number from 1';
  throw new UsageError(`the table has no column ${quote(column)}; ${known}`);
}
