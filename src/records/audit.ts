import { asError, error, warning, type Issue, type IssueCode, type Place } from '../core/issue.js';
import { formatCount, plural } from '../core/text.js';
import type { ReadSettings } from '../input/settings.js';
import { withLine, type Entry } from '../model/finding.js';
import type { ScoreRecord } from '../model/record.js';
import { idsOfSystems, type SystemName } from '../systems/registry.js';
import { schemaCheck, type SchemaOptions } from '../validation/schemas.js';
import { detach, isChecked, locate, toRecord } from './record.js';

/** What a valid document may still be warned of. An advisory may give a score without its vector. */
const TOLERATED: readonly IssueCode[] = [
  'missing-vector',
  'unknown-format',
  'encoding-assumed',
  'incomplete-page',
  'unread-vector',
  'unchecked-score',
];

const INCOMPLETE = warning('schema', 'the base score is missing, which this kind of document requires');

export const judge = (issue: Issue): Issue => (TOLERATED.includes(issue.code) ? issue : asError(issue));

export interface AuditOptions extends SchemaOptions {
  /** Count every warning as an error. */
  readonly strict?: boolean | undefined;
  /** The input has to be one of FIRST's documents, and nothing else. */
  readonly single?: boolean | undefined;
  /** The only systems to accept. `3` stands for 3.0 and 3.1. */
  readonly system?: SystemName | readonly SystemName[] | undefined;
}

export interface Audit {
  /** With their issues as validation sees them. */
  readonly records: ScoreRecord[];
  /** Those of the records and those of whole documents, in order. */
  readonly issues: Issue[];
  /** How many of the records had a stated score to check. */
  checked: number;
}

/** Runs the schema on each CVSS object or element, then compares its claims with its vector. */
export async function createAuditor(
  { assume }: ReadSettings,
  options: AuditOptions,
): Promise<(entries: readonly Entry[]) => Promise<Audit>> {
  const checkSchema = await schemaCheck(options);
  const accepted = idsOfSystems(options.system);
  return async (entries) => {
    const audit: Audit = { records: [], issues: [], checked: 0 };
    for (const entry of entries) {
      if ('notice' in entry) {
        audit.issues.push(
          options.strict ? asError(withLine(entry.notice, entry)) : judge(withLine(entry.notice, entry)),
        );
        continue;
      }
      for (const found of entry.scores) {
        const record = toRecord(found, entry, { assume, judge });
        const schemaIssues = await checkSchema(found.document, found.system);
        record.issues = [...schemaIssues.map((issue) => locate(issue, found, entry)), ...record.issues];
        if (accepted && record.system !== null && !accepted.includes(record.system)) {
          const message = `the score is in ${record.system}, but only ${accepted.join(' or ')} is accepted`;
          record.issues.push(
            locate(error('unknown-system', message, { value: record.system, expected: accepted }), found, entry),
          );
        }
        if (found.isIncomplete) record.issues.push(locate(INCOMPLETE, found, entry));
        if (options.strict) record.issues = record.issues.map(asError);
        for (const issue of record.issues) audit.issues.push(detach(issue, record));
        if (entry.isRepeat) continue;
        audit.records.push(record);
        if (isChecked(found)) audit.checked++;
      }
    }
    return audit;
  };
}

/** A schema that was applied to nothing proves nothing. */
export const unusedSchemaIssues = ({ schema }: { schema?: unknown }, scores: number, origin: Place): Issue[] =>
  schema !== undefined && scores === 0
    ? [error('schema', 'the input holds no score, so the given schema was applied to nothing', origin)]
    : [];

/** `68 scores, 41 checked against a stated score`; the second part only where not all were. */
export const describeChecked = (scores: number, checked: number): string =>
  plural(scores, 'score') + (checked < scores ? `, ${formatCount(checked)} checked against a stated score` : '');
