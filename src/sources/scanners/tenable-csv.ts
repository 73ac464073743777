import { checkLabels, cvesIn } from '../ids.js';
import type { TableKind } from '../kind.js';

export const tenableCsv: TableKind = {
  name: 'tenable',
  tells: (has) =>
    has('Plugin ID') ||
    has('definition.id') ||
    (has('Plugin') && ['Plugin Name', 'IP Address', 'Family', 'CVE'].some(has)),
  ignores: /^(original[ ._])?severity$|^definition\.severity$|risk/i,
  labels: (cell) => ({
    ...checkLabels(
      cell('Plugin ID', 'Plugin', 'definition.id')?.text,
      cvesIn(cell('CVE', 'definition.cve')?.text ?? ''),
    ),
    source: 'Tenable',
    products: [cell('Host', 'IP Address', 'asset.name')?.text ?? ''],
  }),
};
