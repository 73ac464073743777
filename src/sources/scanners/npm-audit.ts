import { distinct } from '../../core/collections.js';
import { dig, isObject, textOf, type JsonObject } from '../../core/json.js';
import { quote } from '../../core/text.js';
import { incompleteScan } from '../../model/finding.js';
import { KNOWN_ID } from '../../model/ids.js';
import { componentsOf } from '../../model/labels.js';
import { toolRating } from '../../model/ratings.js';
import type { JsonKind } from '../kind.js';
import { declaredScores } from '../shared/declared.js';

const SCORES = [{ in: 'cvss', vector: 'vectorString', claims: { score: 'score' } }];

/** Yarn from version 4 on writes a line for each advisory, with a rating and no score. */
const isYarnLine = ({ value, children }: JsonObject): boolean =>
  typeof value === 'string' && isObject(children) && 'Severity' in children && 'Tree Versions' in children;

/** The audits of npm, pnpm and yarn. */
export const npmAudit: JsonKind = {
  name: 'npm-audit',
  tells: ({ object }) =>
    'auditReportVersion' in object ||
    isYarnLine(object) ||
    ('module_name' in object && 'vulnerable_versions' in object && 'findings' in object) ||
    (isObject(object.advisories) &&
      ('actions' in object || 'muted' in object || isObject(dig(object.metadata, 'vulnerabilities')))) ||
    (typeof object.type === 'string' && /^audit(Advisory|Summary|Action)$/.test(object.type)),
  resembles: ({ object }) =>
    ('module_name' in object && ('cvss' in object || 'vulnerable_versions' in object)) ||
    // Yarn's remarks between its advisories.
    (/^(info|warning|error)$/.test(textOf(object.type) ?? '') && Object.keys(object).sort().join() === 'data,type'),
  close: ({ root }) =>
    root.object.type === 'error'
      ? [incompleteScan(`yarn gave the error ${quote(root.object.data, 200)}`, root.place)]
      : [],
  isItem: ({ name, object, parent }) =>
    name === 'via' ||
    (parent?.name === 'advisories' && 'severity' in object) ||
    'module_name' in object ||
    isYarnLine(object),
  read(advisory) {
    // A name under `via` only points to another package's advisories.
    if (!isObject(advisory.json)) return [];
    const id =
      advisory.textAt('github_advisory_id') ??
      KNOWN_ID.exec(advisory.textAt('url|children/URL') ?? '')?.[0] ??
      advisory.textAt('id|source|children/ID');
    const name = advisory.textAt('module_name|name|value');
    const versions = distinct(advisory.textsAt('findings/version|children/Tree Versions'));
    return [
      {
        id,
        aliases: advisory.textsAt('cves'),
        title: advisory.textAt('title|children/Issue'),
        components: (versions.length > 0 ? versions : [null]).flatMap((version) => componentsOf(name, version)),
        ...toolRating(advisory.textAt('severity|children/Severity')),
        place: advisory.place,
        scores: declaredScores(advisory, SCORES),
      },
    ];
  },
};
