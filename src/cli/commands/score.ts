import { printable, printableJson } from '../../core/text.js';
import type { ScoreRecord } from '../../model/record.js';
import { severityStyle, tableLines, type Screen } from '../../output/columns.js';
import { explain, type Explanation } from '../../vector/explain.js';
import { isPath, parseArgument, resolveArguments } from '../read/arguments.js';
import { Reporter } from '../report/reporter.js';
import { screenOf } from '../report/terminal.js';
import type { SelectionFlags } from '../run/selection.js';
import { print } from '../write/stdout.js';

interface ScoreFlags extends Omit<SelectionFlags, 'system'> {
  readonly verbose?: boolean;
  readonly json?: boolean;
  readonly system?: string;
}

function table(headings: readonly string[], rows: readonly (readonly string[])[], { color }: Screen): string[] {
  const columns = headings.map((heading) => ({ heading }));
  return rows.length === 0 ? [] : ['', ...tableLines(columns, rows, { color })];
}

/** Programs that read a pipe get every score. People are told which groups have nothing set. */
function summary({ summary: lines }: Explanation, { color }: Screen): string[] {
  const rows = lines.map(({ name, score, severity, overall, isSet }) =>
    isSet || !process.stdout.isTTY
      ? [name, score.toFixed(1).padStart(4), severity, overall ? '(overall)' : '']
      : [name, '   -', 'not set'],
  );
  return tableLines([{}, {}, { styleOf: (cell) => severityStyle(cell) ?? 'dim' }, {}], rows, { color });
}

function details({ metrics, subScores, steps }: Explanation, screen: Screen): string[] {
  const show = (value: number | string): string =>
    typeof value === 'number' ? String(Number(value.toFixed(6))) : value;
  const rows = metrics.map(({ group, metric, name, value, valueName, weight }) => [
    group,
    `${name} (${metric})`,
    `${valueName!} (${value!})`,
    weight === null ? '-' : show(weight),
  ]);
  const parts = Object.entries(subScores).map(([name, value]) => [name, value.toFixed(1)]);
  const worked = steps.map(({ name, value, how }) => [name, show(value), how]);
  return [
    ...table(['Group', 'Metric', 'Value', 'Weight'], rows, screen),
    ...table(['Sub-score', 'Value'], parts, screen),
    ...table(['Step', 'Value', 'How'], worked, screen),
  ];
}

function asJson(explanation: Explanation, { verbose }: ScoreFlags): object {
  const { vector, scores, subScores } = explanation;
  return verbose ? explanation : { vector, ...scores, ...subScores };
}

function asText(explanation: Explanation, { verbose }: ScoreFlags): string {
  const screen = screenOf(process.stdout);
  return `${[explanation.vector, ...summary(explanation, screen), ...(verbose ? details(explanation, screen) : [])].join('\n')}\n`;
}

export async function run(names: string[], flags: ScoreFlags): Promise<void> {
  const assume = flags.assume ?? flags.system;
  const [text, more] = names;
  if (text !== undefined && more === undefined && flags.from === undefined && !isPath(text)) {
    const explanation = explain(parseArgument(text, { strict: flags.strict, system: assume }, flags.quiet));
    return print(flags.json ? `${JSON.stringify(asJson(explanation, flags), null, 2)}\n` : asText(explanation, flags));
  }
  let count = 0;
  const show = ({ id, source, products, vector }: ScoreRecord): Promise<void> => {
    const explanation = explain(vector!);
    if (flags.json) return print(`${printableJson({ id, source, products, ...asJson(explanation, flags) })}\n`);
    const title = printable([id, source, products?.join(', ')].filter(Boolean).join('  '));
    return print(`${count++ > 0 ? '\n' : ''}${title && `${title}\n`}${asText(explanation, flags)}`);
  };
  const { runSelection } = await import('../run/selection.js');
  const reporter = new Reporter('summed', flags.quiet);
  return runSelection(resolveArguments(names), { ...flags, system: undefined, assume }, reporter, {
    async take({ records }) {
      for (const record of records) await show(record);
    },
  });
}
