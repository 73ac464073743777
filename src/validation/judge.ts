import { asError, error, type Issue, type IssueCode } from '../core/issue.js';
import type { System } from '../systems/system.js';

/** What a valid document may still be warned of. An advisory may give a score without its vector. */
const TOLERATED: readonly IssueCode[] = [
  'missing-vector',
  'unknown-format',
  'incomplete-page',
  'incomplete-scan',
  'unread-vector',
  'unchecked-score',
];

export const judge = (issue: Issue): Issue => (TOLERATED.includes(issue.code) ? issue : asError(issue));

/** An error if the receiver accepts only other systems. */
export function unacceptedSystem(system: System | undefined, accepted: readonly string[] | undefined): Issue[] {
  if (!system || !accepted || accepted.includes(system.id)) return [];
  const message = `the score is in ${system.id}, but only ${accepted.join(' or ')} is accepted`;
  return [error('unknown-system', message, { value: system.id, expected: accepted })];
}
