import { getOrAdd } from '../../core/collections.js';
import type { Place } from '../../core/issue.js';
import { memoize } from '../../core/memoize.js';
import type { Finding } from '../../model/finding.js';
import { suppressedAs, type Labels } from '../../model/labels.js';
import type { Node } from '../../syntax/node.js';
import type { Document } from '../kind.js';

// Qualys and Nexpose list each host with the outcomes of its checks, and describe each check once, mostly after them.

export type CheckOutcome = 'live' | 'passed' | 'fixed' | 'ignored' | 'exception';

interface Check {
  readonly hosts: Set<string>;
  readonly outcomes: Set<CheckOutcome>;
  /** Of the first host that has it. */
  readonly place: Place;
}

interface Checks {
  readonly byId: Map<string, Check>;
  readonly described: Set<string>;
}

const checksOf = memoize<Document, Checks>(() => ({ byId: new Map(), described: new Set() }));

/** `host` is given where it is to count among the products. */
export function noteOutcome(
  report: Document,
  { place }: Node,
  id: string,
  outcome: CheckOutcome,
  host?: string | null,
): void {
  const check = getOrAdd(checksOf(report).byId, id, (): Check => ({ hosts: new Set(), outcomes: new Set(), place }));
  check.outcomes.add(outcome);
  if (host) check.hosts.add(host);
}

/** What the hosts say about a check. It is live if any has it live, or if the report does not say. */
export function hostsWith(report: Document, id: string): Labels & Pick<Finding, 'isOnlyDefined'> {
  const { byId, described } = checksOf(report);
  const { hosts = [], outcomes = new Set(['live']) } = byId.get(id) ?? {};
  described.add(id);
  const products = [...hosts];
  if (outcomes.has('live')) return { products };
  const causes = [...outcomes].filter((outcome) => outcome !== 'passed');
  return causes.length > 0 ? { products, ...suppressedAs(causes.join(', ')) } : { products, isOnlyDefined: true };
}

/** A check that a host has, but that the report does not describe, is a finding without a rating. */
export function undescribedChecks(report: Document, source: string): Finding[] {
  const { byId, described } = checksOf(report);
  const undescribed = [...byId].filter(([id, { outcomes }]) => !described.has(id) && outcomes.has('live'));
  return undescribed.map(([id, { place }]) => ({ id, source, ...hostsWith(report, id), place, scores: [] }));
}
