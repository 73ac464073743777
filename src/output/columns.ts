import { measure } from '../bundled/width.js';
import { printable } from '../core/text.js';
import type { Severity } from '../systems/definition.js';

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, magenta: 35 } as const;
export type Style = keyof typeof STYLES;

const SEVERITY_STYLES: Readonly<Record<Severity, Style>> = {
  NONE: 'dim',
  LOW: 'green',
  MEDIUM: 'yellow',
  HIGH: 'red',
  CRITICAL: 'magenta',
};

export const styled = (style: Style, text: string): string => `\x1b[${STYLES[style]}m${text}\x1b[0m`;

const widthOf = (text: string): number => measure(text).width;

function cut(text: string, limit: number): string {
  const { truncated, index } = measure(text, { limit, ellipsis: '…' });
  return truncated ? `${text.slice(0, index)}…` : text;
}

export interface Column {
  readonly heading?: string;
  readonly alignsRight?: boolean;
  /** Columns with a lower number give up their width first. Without one, a column is cut last. */
  readonly yields?: number;
  /** True for a column that is never cut, even if the line then wraps. */
  readonly isWhole?: boolean;
  readonly styleOf?: (cell: string) => Style | undefined;
}

export interface Screen {
  readonly width?: number | undefined;
  readonly color?: boolean | undefined;
}

const GAP = '  ';
/** Every column gives way down to one of these before any goes on to the next. */
const LEAST_WIDTHS = [14, 7, 2];

export const severityStyle = (cell: string): Style | undefined =>
  (SEVERITY_STYLES as Partial<Record<string, Style>>)[cell];

function fit(columns: readonly Column[], widths: number[], limit: number): void {
  const excess = (): number => widths.reduce((sum, width) => sum + (width && width + GAP.length), -GAP.length) - limit;
  for (const least of LEAST_WIDTHS) {
    for (const rank of [...new Set(columns.map(({ yields = Infinity }) => yields))].sort((a, b) => a - b)) {
      const indexes = [...columns.keys()].filter(
        (index) => !columns[index]!.isWhole && (columns[index]!.yields ?? Infinity) === rank,
      );
      while (indexes.length > 0 && excess() > 0) {
        const widest = indexes.reduce((best, index) => (widths[index]! > widths[best]! ? index : best));
        if (widths[widest]! <= least) break;
        widths[widest] = Math.min(widths[widest]! - 1, limit);
      }
    }
  }
}

function laidOutCell(column: Column, cell: string, own: number, { width, color }: Screen, style?: Style): string {
  const text = width === undefined ? printable(cell) : cut(printable(cell), own);
  const padding = ' '.repeat(Math.max(0, own - widthOf(text)));
  const shown = color && style && text ? styled(style, text) : text;
  return column.alignsRight ? padding + shown : shown + padding;
}

/** The lines of a table that fits the screen, with headings if it has any. A column that is empty is left out. */
export function tableLines(
  columns: readonly Column[],
  rows: readonly (readonly string[])[],
  screen: Screen = {},
): string[] {
  const widths = columns.map(({ heading = '' }, index) => {
    const widest = rows.reduce((most, row) => Math.max(most, widthOf(printable(row[index] ?? ''))), 0);
    return widest === 0 ? 0 : Math.max(widest, heading.length);
  });
  if (screen.width !== undefined) fit(columns, widths, screen.width);
  const line = (row: readonly string[], style?: Style): string =>
    columns
      .flatMap((column, index) => {
        const cell = row[index] ?? '';
        return widths[index] === 0
          ? []
          : laidOutCell(column, cell, widths[index]!, screen, style ?? column.styleOf?.(cell));
      })
      .join(GAP)
      .trimEnd();
  const heading = line(
    columns.map(({ heading = '' }) => heading),
    'bold',
  );
  return [...(heading === '' ? [] : [heading]), ...rows.map((row) => line(row))];
}

/** `3.1`, or for another system its whole id. */
export const shortSystem = (system: string): string => system.replace(/^CVSS:/, '');
