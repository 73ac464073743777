import { dig, isList, textOf, textsOf } from '../core/json.js';
import { findSystem } from '../systems/registry.js';
import { itemsOf, vectorFinding, type Finding, type JsonSource, type Labels } from './finding.js';

function* readSeverities(labels: Labels, severities: unknown, path: string): Generator<Finding> {
  for (const [severity, at] of itemsOf(severities, path)) {
    const type = textOf(dig(severity, 'type'));
    if (!type?.toUpperCase().startsWith('CVSS')) continue;
    const score = dig(severity, 'score');
    // Some publishers put a number where the vector belongs.
    const isNumber = typeof score === 'number' || (typeof score === 'string' && /^\d+(\.\d+)?$/.test(score));
    const context = { hint: findSystem(type), claims: isNumber ? { score } : {} };
    yield vectorFinding(
      { ...labels, source: textOf(dig(severity, 'source')) },
      { path: `${at}/score` },
      isNumber ? null : score,
      context,
    );
  }
}

const packagesOf = (affected: unknown[]): string[] => [
  ...new Set(textsOf(affected.map((entry) => dig(entry, 'package', 'name')))),
];

const hasTypedSeverity = ({ severity }: { severity?: unknown }): boolean =>
  isList(severity) && dig(severity[0], 'score') !== undefined && dig(severity[0], 'type') !== undefined;

const OSV_KEY =
  /^(id|modified|published|withdrawn|aliases|upstream|related|summary|details|severity|affected|references|credits|database_specific)$/;

export const osv: JsonSource = {
  kind: 'osv',
  matches: (document) =>
    typeof document.id === 'string' &&
    ('schema_version' in document ||
      hasTypedSeverity(document) ||
      (isList(document.affected) && ('modified' in document || dig(document.affected[0], 'package') !== undefined)) ||
      ('modified' in document && Object.keys(document).every((key) => OSV_KEY.test(key)))),
  *read(document, path) {
    const id = textOf(document.id);
    const affected = itemsOf(document.affected, `${path}/affected`);
    for (const key of Object.keys(document)) {
      if (key === 'severity')
        yield* readSeverities(
          { id, products: packagesOf(affected.map(([entry]) => entry)) },
          document.severity,
          `${path}/severity`,
        );
      if (key !== 'affected') continue;
      for (const [entry, at] of affected)
        yield* readSeverities({ id, products: packagesOf([entry]) }, dig(entry, 'severity'), `${at}/severity`);
    }
  },
};
