import { toUtf8 } from '../core/host.js';
import { formatCount, plural, printable } from '../core/text.js';
import { FindingCounts } from '../model/finding-counts.js';
import type { Layout } from './layout.js';
import { COLUMNS, Rows } from './table.js';

/** A backslash stops Markdown's own syntax and its bare links. */
const SYNTAX = /[\\`*_[\]<>|&~$]|:(?=\/\/)|(?<=www)\./gi;

/** GitHub finds mentions, references and emoji in the rendered text, so only an invisible space stops those. */
const GITHUB_MARK = /@(?=\w)|#(?=\d)|(?<=\bGH)-(?=\d)|:(?=[\w+\\-]+:)/gi;

const asText = (text: string): string => printable(text).replace(SYNTAX, '\\$&').replace(GITHUB_MARK, '$&&#8203;');

const line = (cells: readonly string[]): string => `| ${cells.join(' | ')} |\n`;

/** GitHub refuses a job summary of more than 1 MiB. This leaves room for the lines around the rows. */
const MAX_TABLE_BYTES = 1_000_000;

function countsLine(counts: FindingCounts): string {
  const parts = Object.entries(counts.byCategory()).flatMap(([name, count]) =>
    count > 0 ? `${formatCount(count)} ${name === 'UNKNOWN' ? 'not rated' : name.toLowerCase()}` : [],
  );
  return `**${plural(counts.total, 'finding')}**${parts.length > 0 ? `: ${parts.join(', ')}` : ''}\n`;
}

/** The table, for a pull request or a job summary, under a line that counts each finding once, as a gate does. */
export function markdownLayout(): Layout {
  const rows = new Rows(({ title, reason }) => [title, reason && `Suppressed: ${reason}`].filter(Boolean).join('. '));
  const counts = new FindingCounts();
  return {
    item(record) {
      counts.add(record);
      rows.add(record);
      return '';
    },
    *tail() {
      yield countsLine(counts);
      const cells = rows.take();
      const shown = [...COLUMNS.entries()].filter(([index]) => cells.some((row) => row[index] !== ''));
      if (cells.length === 0) return;
      yield `\n${line(shown.map(([, { heading }]) => heading!))}${line(shown.map(([, { alignsRight }]) => (alignsRight ? '---:' : '---')))}`;
      let size = 0;
      for (const [number, row] of cells.entries()) {
        const text = line(
          shown.map(([index, { heading }]) => (heading === 'SCORE' ? row[index]! : asText(row[index]!))),
        );
        if ((size += toUtf8(text).length) > MAX_TABLE_BYTES) {
          yield `\nAnd ${plural(cells.length - number, 'more row')}, which a job summary has no room for.\n`;
          return;
        }
        yield text;
      }
    },
  };
}
