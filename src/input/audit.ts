import { asError, type Issue, type IssueCode } from '../core/issue.js';
import { schemaCheck, type SchemaOptions } from '../validation/schemas.js';
import type { Entry } from './reader.js';
import { detach, locate, toRecord, type ScoreRecord } from './record.js';
import type { ReadSettings } from './settings.js';

/** What a valid document may still be warned of. An advisory may give a score without its vector. */
const TOLERATED: readonly IssueCode[] = ['missing-vector', 'unknown-format', 'encoding-assumed', 'incomplete-page'];

const judge = (issue: Issue): Issue => (TOLERATED.includes(issue.code) ? issue : asError(issue));

export interface Audit {
  /** With their issues as validation sees them. */
  readonly records: ScoreRecord[];
  /** Those of the records and those of whole documents, in order. */
  readonly issues: Issue[];
}

/** Runs the schema on each CVSS object or element, then compares its claims with its vector. */
export async function createAuditor(
  { assume }: ReadSettings,
  options: SchemaOptions,
): Promise<(entries: readonly Entry[]) => Promise<Audit>> {
  const checkSchema = await schemaCheck(options);
  return async (entries) => {
    const audit: Audit = { records: [], issues: [] };
    for (const entry of entries) {
      if ('notice' in entry) {
        audit.issues.push(judge(entry.notice));
        continue;
      }
      const record = toRecord(entry, assume);
      const schemaIssues = await checkSchema(entry.finding.document, entry.finding.reading.system);
      record.issues = [...schemaIssues.map((issue) => locate(issue, entry)), ...record.issues.map(judge)];
      audit.records.push(record);
      for (const issue of record.issues) audit.issues.push(detach(issue, record));
    }
    return audit;
  };
}
