import { UsageError } from '../../core/issue.js';
import { quote } from '../../core/text.js';
import { isAdvisoryId } from '../../model/ids.js';
import { ratingOf } from '../../model/ratings.js';
import { TextNode } from '../../syntax/node.js';
import { groupOfFragment, isOurVector, isVectorLike } from '../../vector/recognize.js';
import { splitVectors, valueParts } from '../shared/value-parts.js';
import { lackingMetrics, systemOfFields } from './metric-fields.js';
import { namesOtherMeasure, namingOf, type Naming } from './naming.js';
import { ratingRoleNamed } from './ratings.js';
import { isBlank, isFragment, isRating, ownerFinder, type NamedVector } from './stated-fields.js';

export type Cells = readonly string[];

/** A column of vectors, or with an index of -1 the columns of the metrics. */
export interface ScoreColumn extends NamedVector {
  readonly index: number;
  readonly statedFields: { readonly index: number; readonly naming: Naming; readonly isClear: boolean }[];
}

export const isLink = (cell: string): boolean => /^(\[[^\]/]*\]\()?https?:/i.test(cell);

export const isLinkHeading = (heading = ''): boolean => /link|url|calculator/i.test(heading);

/** Whether a cell is meant as one vector or several, sound or not. */
export function isVectorCell(text: string): boolean {
  if (!text.includes(':') || !/\/|%2F/i.test(text)) return false;
  const cell = new TextNode(text);
  if (isFragment(cell)) return false;
  const [first] = splitVectors(cell);
  return isOurVector(valueParts(first!).vector.text);
}

export function isVectorHeading(heading: string): boolean {
  const { role, stem, isSpecific } = namingOf(heading);
  return role === 'vector' && (stem === '' || (isSpecific && !/attack|access/.test(stem)));
}

/** `CVSS`, `CVSS v3 Base Score` */
export const isCvssHeading = (heading: string): boolean =>
  heading.length < 40 &&
  /cvss/i.test(heading) &&
  namingOf(heading).role === 'score' &&
  !/[:,;]|\d\.\d$/.test(heading.replace(/cvss ?v?\d\.\d/i, ''));

const isRatingHeading = (heading: string): boolean => heading.length < 40 && ratingRoleNamed(heading) !== null;

/** Whether the cells name a vector or CVSS column, a column for each base metric, or those of a CVE and its rating. */
export const areHeadings = (cells: Cells): boolean =>
  cells.some((cell) => cell.length < 60 && isVectorHeading(cell)) ||
  systemOfFields(cells) !== undefined ||
  lackingMetrics(cells).length > 0 ||
  (cells.length > 1 && cells.some(isCvssHeading)) ||
  (cells.some((cell) => /^cve([ _-]?id)?s?$/i.test(cell)) && cells.some(isRatingHeading));

/** The index of the heading row among the first rows: below any title, above the data. -1 if there is none. */
export function findHeadingRow(rows: readonly Cells[], isHeadingRow: (cells: Cells) => boolean): number {
  const firstData = rows.findIndex((cells) => cells.some((cell) => isVectorCell(cell) || isAdvisoryId(cell)));
  const above = rows.slice(0, firstData < 0 ? undefined : firstData);
  const filled = (cells: Cells): number => cells.filter(Boolean).length;
  const widest = above.reduce((most, cells) => Math.max(most, filled(cells)), 0);
  const named = above.flatMap((cells, index) => (isHeadingRow(cells) ? [{ index, width: filled(cells) }] : []));
  if (named[0]) return named.reduce((best, next) => (next.width > best.width ? next : best)).index;
  // One cell above a wider table is its title.
  if (widest === 1 && filled(rows[firstData] ?? []) > 1) return -1;
  return above.findIndex((cells) => filled(cells) === widest && widest > 0);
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

/** Whether a column has numbers from 0 to 10 in tenths, and its heading names no other measure. */
const mayHoldScores = (heading: string, cells: Cells): boolean =>
  !namesOtherMeasure(heading) &&
  !/version|release/i.test(heading) &&
  cells.every((cell) => /^(10([.,]0)?|\d([.,]\d)?)$/.test(cell)) &&
  cells.some((cell) => /[.,]/.test(cell));

/** Which column holds what. Vector columns are told by content, so one may still turn up far down the table. */
export class TableLayout {
  columns: ScoreColumn[] = [];
  readonly metrics: ReturnType<typeof systemOfFields>;
  private readonly vectorIndexes = new Set<number>();
  private readonly chosen: number | undefined;
  private readonly claimIndexes: number[];
  /** Columns that look like scores, under a heading that we do not know. */
  private readonly doubtfulIndexes: number[];

  constructor(
    readonly headings: Cells,
    sample: readonly Cells[],
    column: string | undefined,
    ignores: RegExp | undefined,
  ) {
    const filledAt = (index: number): string[] =>
      sample.map((cells) => cells[index] ?? '').filter((cell) => !isBlank(cell));
    const indexes = headings.map((_, index) => index).filter((index) => !ignores?.test(headings[index]!));
    const isTemporal = (index: number): boolean => /temporal|threat/.test(this.namingAt(index).group ?? '');
    const holdsFragments = (index: number): boolean =>
      filledAt(index).some((cell) => groupOfFragment(cell) === 'environmental');
    this.chosen = column === undefined ? undefined : namedColumn(headings, sample, column);
    this.metrics = column === undefined ? systemOfFields(headings) : undefined;
    this.claimIndexes = indexes.filter((index) => {
      const { role, isSpecific } = this.namingAt(index);
      // A column with words that CVSS does not have is on its author's own scale.
      if (role === 'severity') return isSpecific || filledAt(index).every(isRating);
      return role === 'score' || (role === 'vector' && (isTemporal(index) || holdsFragments(index)));
    });

    // A heading such as "CVSS" names a score, but may stand over the vectors.
    const hasScores = this.claimIndexes.some(
      (index) => this.namingAt(index).role === 'score' && !filledAt(index).some(isOurVector),
    );
    this.doubtfulIndexes = indexes.filter((index) => !hasScores && mayHoldScores(headings[index]!, filledAt(index)));
    if (this.chosen !== undefined) this.vectorIndexes.add(this.chosen);
    for (const cells of sample) this.findVectors(cells);
    const hasVectors = this.vectorIndexes.size > 0;
    for (const index of indexes.filter(
      (at) => isVectorHeading(headings[at]!) && !isTemporal(at) && !holdsFragments(at),
    ))
      if (!hasVectors || filledAt(index).every((cell) => cell.includes(':'))) this.vectorIndexes.add(index);
    this.pair();
  }

  get isEmpty(): boolean {
    return this.columns.length === 0;
  }

  /** Whether the vectors of this column are read. */
  isRead(index: number): boolean {
    return this.vectorIndexes.has(index) && (this.chosen ?? index) === index;
  }

  /** Whether the column states what a vector gives, and so is no opinion of its own. A plain "Severity" may be both. */
  isClaim(index: number): boolean {
    const { role, isSpecific } = this.namingAt(index);
    if (role !== 'severity' || !isSpecific) return false;
    return this.columns.some(({ statedFields }) => statedFields.some((one) => one.index === index && one.isClear));
  }

  private namingAt(index: number): Naming {
    return namingOf(this.headings[index] ?? '');
  }

  private findVectors(cells: Cells): boolean {
    const { size } = this.vectorIndexes;
    for (let index = 0; index < cells.length; index++)
      if (!this.vectorIndexes.has(index) && isVectorCell(cells[index]!)) this.vectorIndexes.add(index);
    return this.vectorIndexes.size > size;
  }

  discover(cells: Cells): void {
    if (this.findVectors(cells)) this.pair();
  }

  private pair(): void {
    const indexes = [...this.vectorIndexes].sort((a, b) => a - b);
    const columns = (indexes.length === 0 && this.metrics ? [-1] : indexes).map((index): ScoreColumn => {
      const naming = this.namingAt(index);
      return { index, naming, version: naming.version, statedFields: [] };
    });
    // A link to a calculator has no score of its own.
    const unlinked = columns.filter(({ index }) => !isLinkHeading(this.headings[index]));
    const candidates = unlinked.length > 0 ? unlinked : columns;
    const ownersOf = ownerFinder(candidates);
    const claims = new Set(this.claimIndexes.filter((index) => !this.vectorIndexes.has(index)));
    // "Score" beside two vectors could be either's, unless each vector has one on the same side.
    const side = [1, -1].find((step) => candidates.every(({ index }) => claims.has(index + step)));
    const byIndex = new Map(candidates.map((column) => [column.index, column]));
    for (const index of claims) {
      const naming = this.namingAt(index);
      const { owners, isClear } = ownersOf(naming);
      const neighbour = owners.length > 1 && side ? byIndex.get(index - side) : undefined;
      (neighbour ?? owners[0])?.statedFields.push({ index, naming, isClear: isClear || neighbour !== undefined });
    }
    for (const index of this.doubtfulIndexes)
      candidates[0]?.statedFields.push({ index, naming: namingOf('score'), isClear: false });
    this.columns = columns.filter(({ index }) => (this.chosen ?? index) === index);
  }
}

/** Whether a row has an advisory id and a rating, as a finding without a vector does. */
export const isRatedRow = (cells: Cells): boolean =>
  cells.some(isAdvisoryId) && cells.some((cell) => ratingOf(cell) !== undefined);

export const isTellingCell = (cell: string): boolean => isVectorCell(cell) || isVectorLike(cell);
