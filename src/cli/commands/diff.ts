import { increment } from '../../core/collections.js';
import { formatCount, printableJson } from '../../core/text.js';
import { shortSystem, tableLines, type Column, type Screen, type Style } from '../../output/columns.js';
import { metricRows, scoreRows, type ComparisonRow } from '../../output/comparison.js';
import { Differ, type LazyDifference, type State, type StateKey } from '../../records/diff.js';
import { diff } from '../../vector/compare.js';
import type { Vector } from '../../vector/vector.js';
import { parseArgument, resolveArguments } from '../read/arguments.js';
import { Reporter } from '../report/reporter.js';
import { screenOf } from '../report/terminal.js';
import { runSelection, type SelectionFlags } from '../run/selection.js';
import { print, printLines } from '../write/stdout.js';

interface DiffFlags extends SelectionFlags {
  readonly json?: boolean;
  readonly unscored?: boolean;
}

const MARK_STYLES: Partial<Record<string, Style>> = { '+': 'green', '-': 'red', '~': 'yellow' };

function describeVectors(a: Vector, b: Vector, screen: Screen): string[] {
  const cells = ([subject, from, to, delta = '']: ComparisonRow): string[] => [subject, from, '->', to, delta];
  const metrics = metricRows(a, b).map(cells);
  if (metrics.length === 0) return ['The vectors are the same.'];
  return tableLines([{}, {}, {}, {}, {}], [...metrics, [], ...scoreRows(a, b).map(cells)], screen);
}

const COLUMNS: readonly Column[] = [
  { styleOf: (mark) => MARK_STYLES[mark] },
  { heading: 'ID', isWhole: true },
  { heading: 'SCORE' },
  { heading: 'VER' },
  { heading: 'SOURCE', yields: 1 },
  { heading: 'PRODUCT', yields: 1 },
  { heading: 'NOTE', styleOf: () => 'dim' },
  { heading: 'METRICS', yields: 2 },
];

const scoreOf = ({ score, rating }: State): string => score?.toFixed(1) ?? rating ?? 'UNKNOWN';
const noteOn = ({ suppressed }: State): string => (suppressed ? 'suppressed' : '');

function* rowsOf({ added, removed, changed }: LazyDifference): Generator<string[]> {
  const row = (mark: string, { id, system, source, product }: StateKey, score: string, ...rest: string[]): string[] => [
    mark,
    id ?? '',
    score,
    shortSystem(system ?? ''),
    source ?? '',
    product ?? '',
    ...rest,
  ];
  for (const [mark, entries] of Object.entries({ '+': added, '-': removed }))
    for (const entry of entries) yield row(mark, entry, scoreOf(entry), noteOn(entry), entry.vector ?? 'no vector');
  for (const entry of changed) {
    const { from, to, changes } = entry;
    const note = from.suppressed === to.suppressed ? noteOn(to) : to.suppressed ? 'now suppressed' : 'live again';
    const metrics = changes.map((change) => `${change.metric}:${change.from}->${change.to}`).join(' ');
    yield row('~', entry, `${scoreOf(from)} -> ${scoreOf(to)}`, note, to.vector === null ? 'no vector' : metrics);
  }
}

/** So many rows are laid out at a time, which bounds the memory. */
const ROWS_A_PART = 20_000;

async function printAsTable(difference: LazyDifference, screen: Screen): Promise<void> {
  const counts = new Map<string, number>();
  const rows: string[][] = [];
  const printRows = () => printLines(tableLines(COLUMNS, rows.splice(0), screen));
  for (const row of rowsOf(difference)) {
    increment(counts, row[0]!);
    if (rows.push(row) === ROWS_A_PART) await printRows();
  }
  await printRows();
  const [added, removed, changed] = ['+', '-', '~'].map((mark) => counts.get(mark));
  const totals = Object.entries({ added, removed, changed, unchanged: difference.unchanged });
  await printLines([totals.map(([what, count = 0]) => `${formatCount(count)} ${what}`).join(', ')]);
}

const PIECE_LENGTH = 64 * 1024;

/** The same text as `JSON.stringify` with an indent of two, printed in pieces. */
async function printAsJson({ unchanged, ...lists }: LazyDifference): Promise<void> {
  let text = '{\n';
  for (const [name, entries] of Object.entries<Iterable<object>>(lists)) {
    let isEmpty = true;
    text += `  "${name}": [`;
    for (const entry of entries) {
      text += `${isEmpty ? '' : ','}\n${printableJson(entry, 2)}`.replaceAll('\n', '\n    ');
      isEmpty = false;
      if (text.length < PIECE_LENGTH) continue;
      await print(text);
      text = '';
    }
    text += isEmpty ? '],\n' : '\n  ],\n';
  }
  await print(`${text}  "unchanged": ${unchanged}\n}\n`);
}

export async function run(first: string, second: string, flags: DiffFlags): Promise<void> {
  const inputs = resolveArguments([first, second]);
  const screen = screenOf(process.stdout);
  if ((flags.set ?? flags.profile) === undefined && inputs.every(({ kind }) => kind === 'vector')) {
    const a = parseArgument(first, { system: flags.assume }, flags.quiet);
    const b = parseArgument(second, { system: flags.assume }, flags.quiet);
    await printLines(flags.json ? [printableJson(diff(a, b), 2)] : describeVectors(a, b, screen));
    // Their warnings have been shown.
    if (flags.failOn !== undefined)
      await runSelection(inputs, flags, new Reporter('none'), { hasBaseline: true, take: () => undefined });
    return;
  }
  const unscored = flags.unscored !== false;
  const differ = new Differ(true);
  await runSelection(inputs, flags, new Reporter('summed', flags.quiet), {
    hasBaseline: true,
    wanted: { unscored },
    take({ records }, isBaseline) {
      for (const record of records) differ.add(isBaseline ? 'before' : 'after', record);
    },
    end: () => (flags.json ? printAsJson(differ.finish()) : printAsTable(differ.finish(), screen)),
  });
}
