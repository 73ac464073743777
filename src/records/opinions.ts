import type { Finding, ToolRating } from '../model/finding.js';
import { ratingOf, worstRating, worstScore } from '../model/ratings.js';
import type { ScoreRecord } from '../model/record.js';
import { STATED_SCORES } from '../model/severity.js';

/** The scores that a record's document states, and that are not those of its vector. */
function unconfirmedIn({ vector, stated, issues }: ScoreRecord): unknown[] {
  if (vector === null) return STATED_SCORES.map((key) => stated[key]);
  return issues.flatMap(({ code, value }) => (code === 'score-mismatch' ? value : []));
}

function wrongSeveritiesIn({ vector, stated, issues }: ScoreRecord): unknown[] {
  if (vector === null) return [stated.baseSeverity, stated.severity];
  return issues.flatMap(({ code, value }) => (code === 'severity-mismatch' ? value : []));
}

/** The worst of all that a finding's document says of it apart from its vectors. */
export function opinionsOn(finding: Finding, records: readonly ScoreRecord[]): ToolRating {
  const beside = finding.ratingBeside?.();
  const ratings = [finding.rating, beside?.rating];
  const stated: unknown[] = [finding.statedScore, beside?.statedScore];
  for (const record of records) {
    if (record.vector !== null && record.issues.length === 0) continue;
    stated.push(...unconfirmedIn(record));
    for (const word of wrongSeveritiesIn(record)) ratings.push(ratingOf(String(word)));
  }
  const rating = worstRating(ratings);
  if (worstScore(stated) === undefined) return { rating };
  // In our own records, that score has been found to be another than the vector's already.
  const confirmed = new Set<unknown>();
  for (const { scores } of finding.written ? [] : records) if (scores) confirmed.add(scores.base).add(scores.temporal);
  return { rating, statedScore: worstScore(stated.filter((score) => !confirmed.has(score))) };
}
