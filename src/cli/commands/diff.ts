import { increment } from '../../core/collections.js';
import { formatCount, printableJson } from '../../core/text.js';
import { describeComponent } from '../../model/affected.js';
import { shortSystem, tableLines, type Column, type Screen, type Style } from '../../output/columns.js';
import { metricRows, scoreRows, type ComparisonRow } from '../../output/comparison.js';
import { Differ, type ScoredVector, type ScoreKey } from '../../records/diff.js';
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

const scoreOf = ({ score, rating }: ScoredVector): string =>
  [score?.toFixed(1), rating].filter(Boolean).join(' ') || 'UNKNOWN';
const noteOn = ({ suppressed }: ScoredVector): string => (suppressed ? 'suppressed' : '');

const productOf = ({ product, component }: ScoreKey): string =>
  component ? describeComponent(component) + (component.file ? ` in ${component.file}` : '') : (product ?? '');

function* rowsOf(differ: Differ): Generator<string[]> {
  const row = (mark: string, key: ScoreKey, score: string, ...rest: string[]): string[] => [
    mark,
    key.id ?? '',
    score,
    shortSystem(key.system ?? ''),
    key.source ?? '',
    productOf(key),
    ...rest,
  ];
  // A finding that gains or loses a source's score has only changed.
  for (const [mark, list] of [
    ['+', 'added'],
    ['-', 'removed'],
  ] as const)
    for (const entry of differ.unpaired(list)) {
      const note = [entry.known && `score ${list}`, noteOn(entry)].filter(Boolean).join(', ');
      yield row(entry.known ? '~' : mark, entry, scoreOf(entry), note, entry.vector ?? 'no vector');
    }
  for (const entry of differ.changed()) {
    const { from, to, changes } = entry;
    const note = from.suppressed === to.suppressed ? noteOn(to) : to.suppressed ? 'now suppressed' : 'live again';
    const metrics = changes.map((change) => `${change.metric}:${change.from}->${change.to}`).join(' ');
    yield row('~', entry, `${scoreOf(from)} -> ${scoreOf(to)}`, note, to.vector === null ? 'no vector' : metrics);
  }
}

/** So many rows are laid out at a time, which bounds the memory. */
const ROWS_A_PART = 20_000;

async function printAsTable(differ: Differ, screen: Screen): Promise<void> {
  const counts = new Map<string, number>();
  const rows: string[][] = [];
  const printRows = () => printLines(tableLines(COLUMNS, rows.splice(0), screen));
  for (const row of rowsOf(differ)) {
    increment(counts, row[0]!);
    if (rows.push(row) === ROWS_A_PART) await printRows();
  }
  await printRows();
  const [added, removed, changed] = ['+', '-', '~'].map((mark) => counts.get(mark));
  const totals = Object.entries({ added, removed, changed, unchanged: differ.unchanged });
  await printLines([totals.map(([what, count = 0]) => `${formatCount(count)} ${what}`).join(', ')]);
}

const PIECE_LENGTH = 64 * 1024;

/** The same text as `JSON.stringify` with an indent of two, printed in pieces. */
async function printAsJson(differ: Differ): Promise<void> {
  const lists = { added: differ.unpaired('added'), removed: differ.unpaired('removed'), changed: differ.changed() };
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
  await print(`${text}  "unchanged": ${differ.unchanged}\n}\n`);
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
  const differ = new Differ();
  await runSelection(inputs, flags, new Reporter('summed', flags.quiet), {
    hasBaseline: true,
    wanted: { unscored, findingsOnly: true },
    take({ records }, isBaseline) {
      for (const record of records) differ.add(isBaseline ? 'before' : 'after', record);
    },
    end: () => (flags.json ? printAsJson(differ.finish()) : printAsTable(differ.finish(), screen)),
  });
}
