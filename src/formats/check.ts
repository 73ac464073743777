import type { Issue } from '../core/issue.js';
import type { Reading } from './reading.js';
import { scoreChoices, type Scores } from '../vector/group-scores.js';
import { claimIssues } from '../vector/stated.js';
import { CHOICES } from '../vector/vector.js';

/** Scores a reading, and adds an issue for each claim that its vector contradicts. */
export function checkReading({ vector, stated, issues, placeOf }: Reading): { scores: Scores | null; issues: Issue[] } {
  if (!vector) return { scores: null, issues: [...issues] };
  const scores = scoreChoices(vector.catalogue, vector[CHOICES]);
  const mismatches = claimIssues(vector, stated, placeOf, scores);
  return { scores, issues: issues.length > 0 ? [...issues, ...mismatches] : mismatches };
}
