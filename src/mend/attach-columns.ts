import { error, type Issue } from '../core/issue.js';
import { memoize } from '../core/memoize.js';
import { titleCase } from '../core/text.js';
import { namingOf } from '../sources/general/naming.js';
import { isLink, isLinkHeading, type ScoreColumn } from '../sources/general/table-layout.js';
import type { TableScores } from '../sources/general/table.js';
import { endOf } from '../syntax/span.js';
import { Cell, type Row } from '../syntax/table/row.js';
import { isRuleRow } from '../syntax/table/splitter.js';
import { severityOf } from '../vector/group-scores.js';
import { writeScore } from './claims.js';
import type { Editor } from './editor.js';
import { plainScore, type Task } from './targets.js';

interface Addition {
  readonly heading: string;
  readonly role: 'score' | 'severity';
  /** The vector column that it is for. */
  readonly index: number;
}

/** `NVD v3 Vector` gets `Nvd CVSS v3 Score`, which reading pairs with it again. */
function headingFor(
  { naming: { stem, version } }: ScoreColumn,
  role: Addition['role'],
  isOnly: boolean,
): string | undefined {
  const heading = [!isOnly && titleCase(stem), 'CVSS', version && `v${version}`, titleCase(role)]
    .filter(Boolean)
    .join(' ');
  return /^[ -~]*$/.test(heading) && namingOf(heading).role === role ? heading : undefined;
}

const planOf = memoize(({ layout: { columns }, headings, kind }: TableScores) => {
  const wanted = (kind?.read ? [] : columns).flatMap((column) =>
    (['score', 'severity'] as const)
      .filter(
        (role) => !column.statedFields.some(({ naming, isClear }) => isClear && naming.role === role && !naming.group),
      )
      .map((role) => ({ heading: headingFor(column, role, columns.length === 1), role, index: column.index })),
  );
  const isUnique = (addition: (typeof wanted)[number]): addition is Addition =>
    addition.heading !== undefined &&
    !headings.includes(addition.heading) &&
    wanted.every((other) => other === addition || other.heading !== addition.heading);
  const additions = headings.length > 0 ? wanted.filter(isUnique) : [];
  const isShort = wanted.some((one) => !isLinkHeading(headings[one.index]) && !additions.includes(one as Addition));
  return {
    additions,
    unreported: isShort
      ? [error('not-mended', 'no columns were attached for vectors without a heading of their own')]
      : [],
  };
});

function columnOf({ site }: Task): number {
  const cell = site.vector?.whole;
  return cell instanceof Cell ? cell.index : -1;
}

const cellText = (task: Task, role: Addition['role'], into: Cell | undefined): string =>
  role === 'score' ? writeScore(plainScore(task), '', into).text : severityOf(task.after.catalogue, plainScore(task));

/** Gives a row of a table its cells of the score and severity columns that the table lacks. */
export function attachCells(editor: Editor, row: Row, table: TableScores, tasks: readonly Task[]): Issue[] {
  const { additions, unreported } = planOf(table);
  const { span, delimiter, bounds } = row.source!;
  const isRule = isRuleRow(row.cells);
  const cells = additions.map(({ heading, role, index }) => {
    if (isRule) return '---';
    // A link may stand in for the vector of the only column that gets cells.
    const isOnlyColumn =
      tasks.length === 1 && additions.every((other) => other.index === index) && table.layout.columns.length === 2;
    const [task, other] = tasks.filter(
      (one) => columnOf(one) === index || (isOnlyColumn && isLink(row.cells[columnOf(one)] ?? '')),
    );
    const into = delimiter === ',' ? undefined : new Cell(table, row, index);
    const text = table.isHeadingRow(row) ? heading : task && !other ? cellText(task, role, into) : '';
    if (text !== '') editor.note(row, heading, null, text);
    return text;
  });
  const width = table.headings.length;
  const padded = [...Array<string>(Math.max(0, width - row.cells.length)).fill(''), ...cells];
  if (cells.length > 0 && row.cells.slice(width).every((cell) => cell === '')) {
    const isPiped = delimiter === '|' && span.raw.trimEnd().endsWith('|') && bounds.at(-1)! < span.raw.length;
    if (isPiped)
      editor.insertAt(
        span.start + span.raw.trimEnd().length,
        padded.map((cell) => (isRule ? `${cell}|` : ` ${cell} |`)).join(''),
      );
    else {
      const end =
        row.cells.length > width ? span.start + span.raw.lastIndexOf(delimiter, bounds[width * 2]! - 1) : endOf(span);
      editor.insertAt(end, padded.map((cell) => delimiter + cell).join(''));
    }
  } else editor.changes.length = 0;
  return unreported.splice(0).map((issue) => ({ ...issue, ...row.place }));
}
