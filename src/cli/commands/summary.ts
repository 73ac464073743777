import { formatCount, plural, printableJson } from '../../core/text.js';
import { severityStyle, shortSystem, styled, tableLines, type Screen } from '../../output/columns.js';
import { Summarizer, type Opinion, type Summary } from '../../records/summary.js';
import { resolveArguments } from '../read/arguments.js';
import { Reporter } from '../report/reporter.js';
import { screenOf } from '../report/terminal.js';
import { runSelection, type SelectionFlags } from '../run/selection.js';
import { printLines } from '../write/stdout.js';

interface SummaryFlags extends SelectionFlags {
  readonly json?: boolean;
}

const BAR_LENGTH = 30;
const MOST_BARS = 10;

function chart(
  heading: string,
  counts: readonly (readonly [string, number])[],
  total: number,
  screen: Screen,
  counted = 'SCORES',
): string[] {
  const rest = counts.slice(MOST_BARS);
  const others = [`${rest.length} others`, rest.reduce((sum, [, count]) => sum + count, 0)] as const;
  const shown = rest.length < 2 ? counts : [...counts.slice(0, MOST_BARS), others];
  const length = Math.min(BAR_LENGTH, Math.floor((screen.width ?? Infinity) / 3));
  const rows = shown.map(([name, count]) => [
    name,
    formatCount(count),
    '█'.repeat(Math.ceil((count / total) * length)),
  ]);
  const [head = '', ...lines] = tableLines(
    [{ heading, yields: 1 }, { heading: counted, alignsRight: true }, {}],
    rows,
    screen,
  );
  const colored = lines.map((line, index) => {
    const style = screen.color ? severityStyle(shown[index]![0]) : undefined;
    return style ? styled(style, line) : line;
  });
  return ['', head, ...colored];
}

const sourceName = (source: string): string => source || '(none)';

function describe(summary: Summary, screen: Screen): string[] {
  const { scores, unread, unscored, suppressed, stated, wrong, bySeverity, byVersion, bySource, disagreements } =
    summary;
  const headline = [
    plural(scores, 'score') + (unscored > 0 ? `, and ${plural(unscored, 'finding')} without a vector` : ''),
    suppressed > 0 && `${formatCount(suppressed)} of them suppressed`,
    unread > 0 && `${plural(unread, 'vector')} missing or unreadable`,
    stated > 0 && `${formatCount(wrong)} of ${plural(stated, 'stated score')} wrong`,
  ]
    .filter(Boolean)
    .join('; ');
  const categories = Object.entries(summary.findingsBySeverity).filter(([, count]) => count > 0);
  const rated = summary.findings > 0 ? chart('SEVERITY', categories, summary.findings, screen, 'FINDINGS') : [];
  if (scores === 0) return [headline, ...rated];
  const named = (counts: Record<string, number>, nameOf: (key: string) => string) =>
    Object.entries(counts)
      .sort(([, a], [, b]) => b - a)
      .map(([key, count]) => [nameOf(key), count] as const);
  const opinion = ({ score, source }: Opinion): string => `${score.toFixed(1)} ${source}`;
  const rows = disagreements.map(({ id, system, spread, lowest, highest }) => [
    id,
    shortSystem(system),
    spread.toFixed(1),
    opinion(lowest),
    opinion(highest),
  ]);
  const columns = [
    { heading: 'SOURCES DISAGREE ON' },
    { heading: 'VER' },
    { heading: 'BY' },
    { heading: 'LOWEST', yields: 1 },
    { heading: 'HIGHEST', yields: 1 },
  ];
  return [
    headline,
    ...rated,
    ...chart('SEVERITY', Object.entries(bySeverity), scores, screen),
    ...chart('VERSION', named(byVersion, shortSystem), scores, screen),
    ...chart('SOURCE', named(bySource, sourceName), scores, screen),
    ...(rows.length > 0 ? ['', ...tableLines(columns, rows, screen)] : []),
  ];
}

export async function run(names: string[], flags: SummaryFlags): Promise<void> {
  const summarizer = new Summarizer();
  const reporter = new Reporter('summed', flags.quiet);
  const end = (): Promise<void> => {
    // Records whose vector is missing or broken are counted, but not handed over.
    const summary = { ...summarizer.result(), unread: reporter.tally.unread ?? 0 };
    return printLines(flags.json ? [printableJson(summary, 2)] : describe(summary, screenOf(process.stdout)));
  };
  await runSelection(resolveArguments(names), flags, reporter, {
    wanted: { unscored: true, findingsOnly: true },
    take({ records }) {
      records.forEach(summarizer.add);
    },
    end,
  });
}
