import { printable } from '../../core/text.js';
import type { Severity } from '../../systems/definition.js';
import { explain, type Explanation } from '../../vector/explain.js';
import { print } from '../stdout.js';
import { paint, type Style } from '../terminal.js';
import { parseArgument } from '../vectors.js';

export interface ScoreFlags {
  readonly verbose?: boolean;
  readonly json?: boolean;
  readonly system?: string;
  readonly strict?: boolean;
}

const SEVERITY_STYLES: Record<Severity, Style> = {
  NONE: 'dim',
  LOW: 'green',
  MEDIUM: 'yellow',
  HIGH: 'red',
  CRITICAL: 'magenta',
};

function columns(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0]!.map((_, index) => Math.max(...rows.map((row) => row[index]!.length)));
  return rows.map((row) =>
    printable(
      row
        .map((cell, index) => cell.padEnd(widths[index]!))
        .join('  ')
        .trimEnd(),
    ),
  );
}

function table(headings: readonly string[], rows: readonly (readonly string[])[]): string[] {
  if (rows.length === 0) return [];
  const [heading = '', ...body] = columns([headings, ...rows]);
  return ['', paint(process.stdout, 'bold', heading), ...body];
}

function summary(explanation: Explanation): string[] {
  const rows = explanation.summary.map(({ name, score, severity, overall }) => [
    name,
    score.toFixed(1).padStart(4),
    severity,
    overall ? '(overall)' : '',
  ]);
  return columns(rows).map((line, index) => {
    const { severity } = explanation.summary[index]!;
    return line.replace(` ${severity}`, ` ${paint(process.stdout, SEVERITY_STYLES[severity], severity)}`);
  });
}

function details({ metrics, subScores, steps }: Explanation): string[] {
  const show = (value: number | string): string =>
    typeof value === 'number' ? String(Number(value.toFixed(6))) : value;
  return [
    ...table(
      ['Group', 'Metric', 'Value', 'Weight'],
      metrics.map(({ group, metric, name, value, valueName, weight }) => [
        group,
        `${name} (${metric})`,
        `${valueName!} (${value!})`,
        weight === null ? '-' : show(weight),
      ]),
    ),
    ...table(
      ['Sub-score', 'Value'],
      Object.entries(subScores).map(([name, value]) => [name, value.toFixed(1)]),
    ),
    ...table(
      ['Step', 'Value', 'How'],
      steps.map(({ name, value, how }) => [name, show(value), how]),
    ),
  ];
}

export async function run(text: string, flags: ScoreFlags): Promise<void> {
  const explanation = explain(parseArgument(text, flags));
  const { vector, scores, subScores } = explanation;
  if (flags.json)
    return print(`${JSON.stringify(flags.verbose ? explanation : { vector, ...scores, ...subScores }, null, 2)}\n`);
  return print(`${[vector, ...summary(explanation), ...(flags.verbose ? details(explanation) : [])].join('\n')}\n`);
}
