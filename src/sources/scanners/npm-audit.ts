import { isObject } from '../../core/json.js';
import { declaredScores } from '../declared.js';
import { KNOWN_ID } from '../ids.js';
import type { JsonKind } from '../kind.js';

const SCORES = [{ in: 'cvss', vector: 'vectorString', claims: { score: 'score' } }];

/** The audits of npm, pnpm and yarn. */
export const npmAudit: JsonKind = {
  name: 'npm-audit',
  tells: ({ object }) =>
    'auditReportVersion' in object ||
    (isObject(object.advisories) && ('actions' in object || 'muted' in object)) ||
    (typeof object.type === 'string' && /^audit(Advisory|Summary|Action)$/.test(object.type)),
  resembles: ({ object }) =>
    ('module_name' in object && 'cvss' in object) ||
    // Yarn's remarks between its advisories.
    ((object.type === 'info' || object.type === 'warning') && Object.keys(object).join() === 'type,data'),
  isItem: ({ name, object }) => name === 'via' || 'module_name' in object,
  read(advisory) {
    const id =
      advisory.textAt('github_advisory_id') ??
      KNOWN_ID.exec(advisory.textAt('url') ?? '')?.[0] ??
      advisory.textAt('id|source');
    return declaredScores(
      advisory,
      { id, aliases: advisory.textsAt('cves'), products: advisory.textsAt('module_name|name').slice(0, 1) },
      SCORES,
    );
  },
};
