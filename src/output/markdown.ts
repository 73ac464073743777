import { increment } from '../core/collections.js';
import { formatCount, plural, printable } from '../core/text.js';
import { evidenceOf, findingKey, gateSeverity } from '../model/evidence.js';
import { SEVERITIES } from '../systems/definition.js';
import type { Layout } from './layout.js';
import { COLUMNS, Rows } from './table.js';

/** A backslash stops Markdown's own syntax and its bare links. */
const SYNTAX = /[\\`*_[\]<>|&~$]|:(?=\/\/)|(?<=www)\./gi;

/** GitHub finds mentions, references and emoji in the rendered text, so only an invisible space stops those. */
const GITHUB_MARK = /@(?=\w)|#(?=\d)|(?<=\bGH)-(?=\d)|:(?=[\w+\\-]+:)/gi;

const asText = (text: string): string => printable(text).replace(SYNTAX, '\\$&').replace(GITHUB_MARK, '$&&#8203;');

const line = (cells: readonly string[]): string => `| ${cells.join(' | ')} |\n`;

const UNRATED = 'not rated';

function countsLine(severities: ReadonlyMap<string, string>): string {
  const counts = new Map<string, number>();
  for (const severity of severities.values()) increment(counts, severity);
  const parts = [...SEVERITIES.toReversed(), UNRATED, 'suppressed'].flatMap((name) =>
    counts.has(name) ? `${formatCount(counts.get(name)!)} ${name.toLowerCase()}` : [],
  );
  return `**${plural(severities.size, 'finding')}**${parts.length > 0 ? `: ${parts.join(', ')}` : ''}\n`;
}

/** The table, for a pull request or a job summary, under a line that counts each finding once, as a gate does. */
export function markdownLayout(): Layout {
  const rows = new Rows(({ title, reason }) => [title, reason && `Suppressed: ${reason}`].filter(Boolean).join('. '));
  const severities = new Map<string, string>();
  const rankOf = (severity: string | undefined): number => SEVERITIES.findIndex((one) => one === severity);
  return {
    item(record) {
      const key = findingKey(record);
      const evidence = evidenceOf(record);
      const severity = record.suppressed ? 'suppressed' : evidence ? gateSeverity(evidence) : UNRATED;
      if (rankOf(severity) >= rankOf(severities.get(key))) severities.set(key, severity);
      rows.add(record);
      return '';
    },
    *tail() {
      yield countsLine(severities);
      const cells = rows.take();
      const shown = [...COLUMNS.entries()].filter(([index]) => cells.some((row) => row[index] !== ''));
      if (cells.length === 0) return;
      yield `\n${line(shown.map(([, { heading }]) => heading!))}${line(shown.map(([, { alignsRight }]) => (alignsRight ? '---:' : '---')))}`;
      for (const row of cells)
        yield line(shown.map(([index, { heading }]) => (heading === 'SCORE' ? row[index]! : asText(row[index]!))));
    },
  };
}
