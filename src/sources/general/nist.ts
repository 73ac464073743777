import type { Place } from '../../core/issue.js';
import { vectorFromFields } from '../../formats/fields.js';
import { foundScore, type ClaimAt, type FoundScore, type Site } from '../../model/found-score.js';
import type { Node } from '../../syntax/node.js';
import { CVSS_2_0 } from '../../systems/registry.js';
import type { Metric } from '../../systems/system.js';
import { state, type Stated } from '../../vector/stated.js';
import { metricNodes } from '../shared/first.js';

const GROUPS = ['base', 'temporal', 'environmental'] as const;

/** The base group of NIST's `cvss-v2` elements, which have no vector. */
export const isNistBase = (node: Node): boolean =>
  node.name === 'base_metrics' && node.children.some(({ name }) => name === 'access-vector');

/** Reads a base group, with the temporal and environmental groups beside it. */
export function nistScore(base: Node): FoundScore {
  const { place } = base;
  const fields: [Metric, Node][] = [];
  const claims: ClaimAt[] = [];
  // Beside several base groups, the others could be any one's.
  for (const key of base.repeats ? GROUPS.slice(0, 1) : GROUPS) {
    const group = key === 'base' ? base : base.parent?.named(`${key}_metrics`)[0];
    for (const field of metricNodes(group?.children ?? [], CVSS_2_0)) fields.push(field);
    for (const score of group?.named('score') ?? []) claims.push([key, score]);
  }
  const stated: Stated = {};
  for (const [key, { text }] of claims) state(stated, key, text);
  const written = fields.map(([, { name, text, place: at }]) => ({ name, value: text, place: at }));
  const { vector, issues } = vectorFromFields(CVSS_2_0, written, 'xml', place);
  const placeOf = (key: keyof Stated): Place | undefined => claims.find(([other]) => other === key)?.[1].place;
  const site = (): Site => ({ fields, claims, hasXmlSchema: true });
  const found = foundScore({ vector, issues, system: CVSS_2_0, stated, placeOf }, { place, site, isAssembled: true });
  found.labels = { source: base.textAt('source') };
  return found;
}
