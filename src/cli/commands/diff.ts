import { formatCount, printableJson } from '../../core/text.js';
import { shortSystem, tableLines, type Screen, type Style } from '../../output/columns.js';
import { metricRows, scoreRows, type ComparisonRow } from '../../output/comparison.js';
import { Differ, type LazyDifference, type RecordsDifference, type ScoreKey } from '../../records/diff.js';
import { diff, type MetricChange } from '../../vector/compare.js';
import type { Vector } from '../../vector/vector.js';
import { resolveArguments } from '../read/arguments.js';
import { parseArgument } from '../read/vectors.js';
import { Reporter } from '../report/reporter.js';
import { screenOf } from '../report/terminal.js';
import { oneByOne, runSelection, type SelectionFlags } from '../run/selection.js';
import { print } from '../write/stdout.js';

export interface DiffFlags extends SelectionFlags {
  readonly json?: boolean;
}

const MARK_STYLES: Partial<Record<string, Style>> = { '+': 'green', '-': 'red', '~': 'yellow' };

function describeVectors(a: Vector, b: Vector, screen: Screen): string[] {
  const cells = ([subject, from, to, delta = '']: ComparisonRow): string[] => [subject, from, '->', to, delta];
  const metrics = metricRows(a, b).map(cells);
  if (metrics.length === 0) return ['The vectors are the same.'];
  return tableLines([{}, {}, {}, {}, {}], [...metrics, [], ...scoreRows(a, b).map(cells)], screen);
}

function describeDocuments({ added, removed, changed, unchanged }: RecordsDifference, screen: Screen): string[] {
  const row = (mark: string, { id, system, source, product }: ScoreKey, score: string, detail: string): string[] => [
    mark,
    id ?? '',
    score,
    shortSystem(system),
    source ?? '',
    product ?? '',
    detail,
  ];
  const metrics = (changes: readonly MetricChange[]): string =>
    changes.map(({ metric, from, to }) => `${metric}:${from}->${to}`).join(' ');
  const rows = [
    ...added.map((entry) => row('+', entry, entry.score.toFixed(1), entry.vector)),
    ...removed.map((entry) => row('-', entry, entry.score.toFixed(1), entry.vector)),
    ...changed.map((entry) =>
      row('~', entry, `${entry.from.score.toFixed(1)} -> ${entry.to.score.toFixed(1)}`, metrics(entry.changes)),
    ),
  ];
  const columns = [
    { styleOf: (mark: string) => MARK_STYLES[mark] },
    { heading: 'ID', isWhole: true },
    { heading: 'SCORE' },
    { heading: 'VER' },
    { heading: 'SOURCE', yields: 1 },
    { heading: 'PRODUCT', yields: 1 },
    { heading: 'METRICS', yields: 2 },
  ];
  const counts = Object.entries({ added: added.length, removed: removed.length, changed: changed.length, unchanged });
  return [
    ...tableLines(columns, rows, screen),
    counts.map(([what, count]) => `${formatCount(count)} ${what}`).join(', '),
  ];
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
  if (inputs.every(({ units }) => units[0]?.kind === 'vector')) {
    const a = parseArgument(first, { system: flags.assume }, flags.quiet);
    const b = parseArgument(second, { system: flags.assume }, flags.quiet);
    await print(`${flags.json ? printableJson(diff(a, b), 2) : describeVectors(a, b, screen).join('\n')}\n`);
    // Their warnings have been shown.
    if (flags.failOn !== undefined)
      await runSelection(inputs, flags, new Reporter('none'), { baseline: 0, take: () => undefined });
    return;
  }
  const differ = new Differ();
  await runSelection(inputs, flags, new Reporter('summed', flags.quiet), {
    baseline: 0,
    take: oneByOne((record, input) => {
      differ.add(input === 0 ? 'before' : 'after', record);
    }),
    end: () =>
      flags.json ? printAsJson(differ.finish()) : print(`${describeDocuments(differ.result(), screen).join('\n')}\n`),
  });
}
