import { checkLabels, cvesIn } from '../../model/ids.js';
import { suppressedAs, type Labels } from '../../model/labels.js';
import { toolRating } from '../../model/ratings.js';
import type { Severity } from '../../systems/definition.js';
import type { TableKind } from '../kind.js';

/** A compliance check has its outcome in place of a rating, and Nessus counts one that failed as High. */
const OUTCOMES: Partial<Record<string, Severity>> = { PASSED: 'NONE', WARNING: 'MEDIUM', FAILED: 'HIGH' };

const rowRating = (text = ''): Labels => toolRating(OUTCOMES[text.toUpperCase()] ?? text, 0);

const suppressionOf = (state = '', modification = ''): Labels =>
  /^fixed$/i.test(state) ? suppressedAs(state) : /^accepted$/i.test(modification) ? suppressedAs(modification) : {};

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
    title: cell('Name', 'Plugin Name', 'definition.name')?.text,
    ...suppressionOf(
      cell('Vulnerability State', 'state')?.text,
      cell('Modification', 'severity_modification_type')?.text,
    ),
    ...rowRating(cell('Severity', 'Risk', 'Risk Factor', 'definition.severity')?.text),
  }),
};
