import { isError, warning, type Issue, type Place } from '../../core/issue.js';
import { quote } from '../../core/text.js';
import type { Finding } from '../../model/finding.js';
import { withIssues, type FoundScore } from '../../model/found-score.js';
import { isAdvisoryId } from '../../model/ids.js';
import type { Labels } from '../../model/labels.js';
import { opinionInNote } from '../../model/severity.js';
import type { Node } from '../../syntax/node.js';
import { Cell, type Row } from '../../syntax/table/row.js';
import { findSystem } from '../../systems/registry.js';
import { metricLabel, type Metric } from '../../systems/system.js';
import { isEmptyVector } from '../../vector/recognize.js';
import type { CellFinder, TableKind } from '../kind.js';
import { splitVectors } from '../shared/value-parts.js';
import { lackingMetrics, metricFor } from './metric-fields.js';
import { canAgree, wordsOf } from './naming.js';
import { pairedScore } from './paired-score.js';
import { isKnown, isKnownRating, isTally, isTotal, ratingAmong, ratingRoleNamed } from './ratings.js';
import { isBlank, versionIn, type StatedField } from './stated-fields.js';
import { rowLabeller } from './table-labels.js';
import { isCvssHeading, isLink, TableLayout, type Cells, type ScoreColumn } from './table-layout.js';
import { vectorAmongWords } from './vector-fields.js';

/** Reads the rows of one table whose headings are known. */
export class TableScores {
  readonly layout: TableLayout;
  private readonly indexes = new Map<string, number>();
  private readonly labelsOf: (row: Row) => Labels;
  private readonly versionIndex: number;
  private readonly metricIndexes: (readonly [Metric, number])[];
  readonly hasDecimalCommas: boolean;
  private readonly hasCvssColumn: boolean;
  /** The columns that may rate or score a row. */
  private readonly ratingIndexes: number[];

  constructor(
    readonly headings: Cells,
    sample: readonly Row[],
    column: string | undefined,
    readonly kind: TableKind | undefined,
  ) {
    const rows = sample.map(({ cells }) => cells);
    this.layout = new TableLayout(headings, rows, column, kind?.ignores);
    for (const [index, heading] of headings.entries())
      if (!this.indexes.has(heading.toLowerCase())) this.indexes.set(heading.toLowerCase(), index);
    const { metrics } = this.layout;
    this.labelsOf = rowLabeller(headings, metrics !== undefined);
    this.versionIndex = headings.findIndex((heading) =>
      (metrics ? /^(cvss )?version$/ : /^cvss version$/).test(wordsOf(heading)),
    );
    this.metricIndexes = headings.flatMap((heading, index) => {
      const metric = metrics && metricFor(metrics.system, heading);
      return metric ? [[metric, index] as const] : [];
    });
    this.ratingIndexes = headings.flatMap((heading, index) =>
      ratingRoleNamed(heading) && !kind?.ignores?.test(heading) ? index : [],
    );
    this.hasCvssColumn = headings.length > 1 && headings.some(isCvssHeading);
    this.hasDecimalCommas = rows.some((cells) => cells.some((cell) => /^\d\d?,\d$/.test(cell)));
  }

  private cell(row: Row, index: number): Cell {
    return new Cell(this, row, index);
  }

  /** Joined exports repeat their headings. */
  isHeadingRow({ cells }: Row): boolean {
    return this.headings.length > 0 && this.headings.every((heading, index) => heading === cells[index]);
  }

  /** Whether its headings alone show that its rows are findings. */
  get isForFindings(): boolean {
    return !this.layout.isEmpty || this.kind !== undefined || this.hasCvssColumn;
  }

  /** A warning if the table would give vectors but for a few of its headings. */
  unreadMetrics(place: Place): Issue[] {
    const lacking = this.layout.isEmpty ? lackingMetrics(this.headings).map(metricLabel) : [];
    const message = `the table has columns for most base metrics, but no heading names ${lacking.join(', ')}, so its rows give no vector`;
    return lacking.length > 0 ? [warning('unread-vector', message, place)] : [];
  }

  /** In any other table, only an advisory id shows that a rating is that of a vulnerability. */
  showsFindings(finding: Finding): boolean {
    return this.isForFindings || (!!finding.aliases?.length && isKnownRating(finding));
  }

  /** A warning for each vector that a cell holds behind some words, unless the row has it in a cell of its own too. */
  unreadVectors(row: Row, { scores }: Finding): Issue[] {
    let known: string[] | undefined;
    const ownVectors = (): string[] => (known ??= scores.map(({ vector }) => String(vector)));
    return row.cells.flatMap((text, index) =>
      text.includes('AV:') && !this.layout.isRead(index)
        ? (vectorAmongWords(this.cell(row, index), ownVectors) ?? [])
        : [],
    );
  }

  /** Undefined for a row that is no finding, such as a total or a remark. */
  read(row: Row, isAfterGap: boolean): Finding | undefined {
    const { kind } = this;
    const find: CellFinder = (...names) => {
      const cells = names.flatMap((name) =>
        this.indexes.has(name.toLowerCase()) ? this.cell(row, this.indexes.get(name.toLowerCase())!) : [],
      );
      return cells.find(({ text }) => text !== '') ?? cells[0];
    };
    const labels = kind?.labels(find) ?? this.labelsOf(row);
    const { place } = row;
    if (kind?.read) return { ...labels, ...kind.read(find), place };
    const scores = this.readScores(row);
    const cellsAt = (indexes: readonly number[]): Node[] => indexes.map((index) => this.cell(row, index));
    const ratingBeside = () =>
      ratingAmong([
        ...cellsAt(this.ratingIndexes.filter((index) => !this.layout.isClaim(index))),
        // Our own Markdown is a table too, and has a finding's worse opinion in its note.
        { name: 'severity', text: opinionInNote(find('note')?.text ?? '') ?? '', parent: undefined },
      ]);
    if (scores.some(({ vector }) => vector)) return { ...labels, place, scores, ratingBeside };
    const fields = this.cell(row, 0).siblings;
    const hasAdvisory = labels.aliases?.some(isAdvisoryId) === true;
    const isBroken = scores.some(({ issues }) => issues.some(isError));
    if (!hasAdvisory && !isBroken && (isTotal(fields) || isTally(fields, isAfterGap))) return undefined;
    const rated = ratingAmong(cellsAt(this.ratingIndexes));
    if (kind) {
      // A scanner's checks have numbers. A row with neither that nor a rating is a footer, or a row of units.
      const isCheck =
        scores.length > 0 || isKnownRating(rated) || labels.rating !== undefined || /\d/.test(labels.id ?? '');
      return isCheck ? { ...labels, statedScore: rated?.statedScore, place, scores } : undefined;
    }
    if (scores.length === 0 && !rated && !hasAdvisory) return undefined;
    return { ...labels, ...rated, unjudged: scores.length === 0 && !isKnown(rated), place, scores };
  }

  private readScores(row: Row): FoundScore[] {
    const { layout, headings } = this;
    layout.discover(row.cells);
    // A link to a calculator beside the vector is the same score again, or the score's only place.
    const written = layout.columns.map(({ index }) => row.cells[index] ?? '').filter((cell) => !isBlank(cell));
    const links = layout.columns.filter(({ index }) => isLink(row.cells[index] ?? ''));
    const standsIn =
      written.length === 1 && links[0] && links[0].statedFields.length === 0 && layout.columns.length === 2;
    const scores = standsIn
      ? this.readColumn(row, {
          ...links[0]!,
          statedFields: layout.columns.flatMap(({ statedFields }) => statedFields),
        })
      : layout.columns.flatMap((column) => this.readColumn(row, column));

    const surplus = headings.length > 0 && row.cells.slice(headings.length).find(Boolean);
    if (!surplus) return mergeLinks(scores);
    const shifted = `the row has more cells than the table has headings, from ${quote(surplus)} on; a cell may need quotes`;
    // Its cells may not be what their headings say, so none is offered for editing.
    return mergeLinks(scores).map((score) => ({
      ...withIssues(score, [warning('repaired', shifted)]),
      site: undefined,
    }));
  }

  private readColumn(row: Row, { index, statedFields: columns }: ScoreColumn): FoundScore[] {
    const cell = this.cell(row, index);
    const vectors: (Node | undefined)[] =
      isBlank(cell.text) || isEmptyVector(cell.text) ? [undefined] : splitVectors(cell);
    const statedFields = columns.map(({ index: at, naming, isClear }): StatedField => ({
      node: this.cell(row, at),
      naming,
      isClear,
    }));
    const { metrics, columns: all } = this.layout;
    const said = findSystem(row.cells[this.versionIndex] ?? '');
    const versions = vectors.map((vector) => versionIn(vector?.text ?? ''));
    // Among several vectors in a cell, a score goes with the only one of its version, or is unclear.
    const owners = statedFields.map(({ naming }) =>
      vectors.length === 1 ? [0] : versions.flatMap((version, at) => (canAgree(version, naming.version) ? at : [])),
    );
    return vectors.flatMap((vector, position) => {
      const fits =
        all.length === 1 && vectors.length === 1 && metrics && canAgree(metrics.system.version, versions[0]!);
      const own = statedFields.flatMap((one, at) => {
        const fitting = owners[at]!;
        return fitting[0] === position ? { ...one, isClear: one.isClear && fitting.length === 1 } : [];
      });
      const score = pairedScore(vector, own, {
        name: cell.name,
        place: row.place,
        fields: fits
          ? this.metricIndexes
              .map(([metric, at]) => [metric, this.cell(row, at)] as const)
              .filter(([, { text }]) => !/^[-–]$/.test(text))
          : [],
        hint: said ?? (!vector && metrics?.isSaid ? metrics.system : undefined),
        isFromTool: this.kind !== undefined,
      });
      return score ?? [];
    });
  }
}

const isFromLink = ({ site }: FoundScore): boolean => isLink(site?.().vector?.whole.text ?? '');

/** A link that repeats a vector of its row is a copy of that, and one that is no sound vector is only a link. */
function mergeLinks(scores: FoundScore[]): FoundScore[] {
  const written = scores.filter((score) => !isFromLink(score) && score.vector);
  if (written.length === 0) return scores;
  const baseOf = ({ vector }: FoundScore): string =>
    vector
      ?.metrics('base')
      .map(({ value }) => value)
      .join() ?? '';
  return scores.filter(
    (score) => !isFromLink(score) || (score.vector && !written.some((other) => baseOf(other) === baseOf(score))),
  );
}
