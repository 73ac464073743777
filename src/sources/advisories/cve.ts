import { distinctBy } from '../../core/collections.js';
import { dig, isList, isObject, textOf, type JsonObject } from '../../core/json.js';
import { retracted, type Finding, type ToolRating } from '../../model/finding.js';
import { labelled, type ClaimAt, type FoundScore } from '../../model/found-score.js';
import { componentsOf, type Component, type Labels } from '../../model/labels.js';
import { advisoryRating } from '../../model/ratings.js';
import { utcTime } from '../../model/revision.js';
import type { JsonNode } from '../../syntax/json/node.js';
import type { Node } from '../../syntax/node.js';
import { CVSS_2_0, CVSS_3_1 } from '../../systems/registry.js';
import { findCandidate } from '../general/rules.js';
import type { JsonKind } from '../kind.js';
import { keyedScores, metricNodes, objectScore, versionKeys } from '../shared/first.js';
import { toolScore } from '../shared/from-nodes.js';

const METRIC_KEYS = versionKeys({ cvssV2_0: '2.0', cvssV3_0: '3.0', cvssV3_1: '3.1', cvssV4_0: '4.0' });
const CONTAINER_TYPES = new Map([
  ['cna', 'Primary'],
  ['adp', 'Secondary'],
]);

const isUnaffected = (version: unknown): boolean =>
  isObject(version) && version.status === 'unaffected' && [version.changes ?? []].flat().every(isUnaffected);

/** Whether some version of a product is or may be affected. Without a default, only those that it lists count. */
function mayBeAffected({ versions, defaultStatus }: JsonObject): boolean {
  if (defaultStatus !== undefined && defaultStatus !== 'unaffected') return true;
  return isList(versions) && versions.length > 0 ? !versions.every(isUnaffected) : defaultStatus === undefined;
}

const nameOf = (value: unknown): string | null => (value === 'n/a' ? null : textOf(value));

function componentsIn(affected: unknown): Component[] {
  const components: Component[] = [];
  for (const entry of isList(affected) ? affected : [affected])
    if (isObject(entry) && mayBeAffected(entry))
      components.push(
        ...componentsOf(nameOf(entry.product) ?? nameOf(entry.packageName), null, textOf(entry.packageURL)),
      );
  return distinctBy(components, ({ name, purl }) => (purl ? `${name} ${purl}` : name));
}

/** Where Apache, Red Hat and others put a rating in words. */
const RATINGS = 'cna/metrics/other/content/text|cna/metrics/other/content/value';

/** CVE Record 5. */
export const cve: JsonKind = {
  name: 'cve',
  tells: ({ object }) =>
    isObject(dig(object.containers, 'cna')) ||
    dig(object.cveMetadata, 'state') === 'REJECTED' ||
    (isObject(object.containers) && (object.dataType === 'CVE_RECORD' || isObject(object.cveMetadata))),
  resembles: ({ object }) => object.dataType === 'CVE_RECORD' || isObject(object.cveMetadata),
  read(record) {
    const id = textOf(dig(record.object.cveMetadata, 'cveId'));
    const containers = record.member('containers');
    const scores: FoundScore[] = [];
    let ofAssigner: Labels | undefined;
    for (const key in containers.object) {
      const type = CONTAINER_TYPES.get(key);
      for (const container of type ? containers.named(key) : []) {
        const { providerMetadata: provider, affected, metrics } = container.object;
        if (!metrics) continue;
        const source = textOf(dig(provider, 'shortName')) ?? textOf(dig(provider, 'orgId'));
        const labels = { source, type, components: componentsIn(affected) };
        if (key === 'cna') ofAssigner = labels;
        for (const metric of container.named('metrics'))
          scores.push(...labelled(keyedScores(metric, METRIC_KEYS), labels));
      }
    }
    const ratingInWords = (): ToolRating => ({ rating: advisoryRating(containers.textsAt(RATINGS)) });
    const modified = utcTime(textOf(dig(record.object.cveMetadata, 'dateUpdated')));
    const finding: Finding = {
      id,
      database: 'CVE',
      modified,
      place: record.place,
      scores,
      ratingBeside: ratingInWords,
    };
    if (dig(record.object.cveMetadata, 'state') === 'REJECTED') return [{ ...finding, ...retracted('rejected') }];
    return [scores.length > 0 ? finding : { ...ofAssigner, ...finding, ...ratingInWords() }];
  },
};

/** IBM keeps the base and temporal metrics apart, by their short names. */
function readSplit(holder: Node): FoundScore {
  const hint = holder.name.toLowerCase() === 'cvssv2' ? CVSS_2_0 : undefined;
  const claims = holder.all('BM/SCORE').map((node): ClaimAt => ['base', node]);
  const fields = metricNodes(holder.all('BM/*|TM/*|EM/*'), hint ?? CVSS_3_1);
  return toolScore(holder.place, { fields, claims }, undefined, hint);
}

function readImpact(node: JsonNode): FoundScore[] {
  if ('BM' in node.object) return [readSplit(node)];
  if (node.name === 'cvss' && 'version' in node.object && ('vectorString' in node.object || 'baseScore' in node.object))
    return [objectScore(node)];
  const candidate = findCandidate(node);
  return [...(candidate?.read() ?? []), ...(candidate?.isWhole ? [] : node.children.flatMap(readImpact))];
}

/** CVE JSON 4.0, whose publishers each filled `impact` in their own way. */
export const cve4: JsonKind = {
  name: 'cve',
  tells: ({ object }) => isObject(object.CVE_data_meta),
  read: (record) => [
    {
      id: record.textAt('CVE_data_meta/ID'),
      source: record.textAt('CVE_data_meta/ASSIGNER'),
      rating: advisoryRating(record.textsAt('impact|impact/other')),
      ...(record.textAt('CVE_data_meta/STATE') === 'REJECT' && retracted('rejected')),
      place: record.place,
      scores: record.named('impact').flatMap(readImpact),
    },
  ],
};
