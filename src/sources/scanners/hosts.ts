import { memoize } from '../../core/memoize.js';
import type { Finding } from '../../model/finding.js';
import type { Document } from '../kind.js';

// Qualys and Nexpose list each host with the outcomes of its checks, and then describe each check once.

export type CheckOutcome = 'live' | 'suppressed' | 'passed';

interface Check {
  readonly hosts: Set<string>;
  readonly outcomes: Set<CheckOutcome>;
}

const checksOf = memoize<Document, Map<string, Check>>(() => new Map());

/** `host` is given where it is to count among the products. */
export function noteOutcome(report: Document, id: string, outcome: CheckOutcome, host?: string | null): void {
  const checks = checksOf(report);
  const check = checks.get(id) ?? { hosts: new Set(), outcomes: new Set() };
  checks.set(id, check);
  check.outcomes.add(outcome);
  if (host) check.hosts.add(host);
}

/** What the hosts say about a check. It is live if any has it live, or if the report does not say. */
export function hostsWith(report: Document, id: string): Pick<Finding, 'products' | 'suppressed' | 'isOnlyDefined'> {
  const { hosts = [], outcomes = new Set(['live']) } = checksOf(report).get(id) ?? {};
  const suppressed = !outcomes.has('live') && outcomes.has('suppressed');
  return { products: [...hosts], suppressed, isOnlyDefined: !outcomes.has('live') && !suppressed };
}
