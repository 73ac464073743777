import { isList } from '../../core/json.js';
import type { Finding } from '../../model/finding.js';
import { mergeCopies, type FoundScore } from '../../model/found-score.js';
import { componentsOf, LABELS, scoreType, type Labels } from '../../model/labels.js';
import { UNIDENTIFIED } from '../../model/own-formats.js';
import type { JsonNode } from '../../syntax/json/node.js';
import type { Node } from '../../syntax/node.js';
import { scoreIn } from '../../vector/stated.js';
import { statedFieldsOf } from '../general/beside.js';
import { namingOf } from '../general/naming.js';
import { pairedScore } from '../general/paired-score.js';
import { groupScores } from '../general/tree-scores.js';
import { vectorsIn } from '../general/vector-fields.js';
import type { Document, JsonKind } from '../kind.js';
import { labelsInJson } from '../own/read-labels.js';
import { memberOf } from '../shared/first.js';
import { fileOf, isPassed, isSuppressed, noteRun, ruleIdOf, runAround, severityIn } from './sarif-run.js';

/** Properties that hold someone's text, whatever that looks like. */
const TEXTS = [...LABELS.map(({ key }) => key), 'tags'];

function scoresIn(item: Node): FoundScore[] {
  const [properties] = item.named('properties');
  if (!properties) return [];
  const vectors = properties.children.filter(({ name }) => !TEXTS.includes(name)).flatMap(vectorsIn);
  const band = properties.at('security-severity');
  const scores = vectors.flatMap((vector) => {
    const statedFields = statedFieldsOf(vector.whole).filter(({ node }) => node.name !== 'security-severity');
    // `security-severity` may be a vendor's band, so it counts only where nothing else is stated.
    const isClaim = band && vectors.length === 1 && !statedFields.some(({ naming }) => naming.role === 'score');
    const all = isClaim ? [...statedFields, { node: band, naming: namingOf('score'), isClear: true }] : statedFields;
    return pairedScore(vector, all, { name: vector.name, place: vector.place }) ?? [];
  });
  return mergeCopies([...scores, ...groupScores(properties)]);
}

const hasScores = (item: Node): boolean => scoresIn(item).length > 0;

/** `--to sarif` writes a record's labels as properties, and `ID/band` where an id has several rules. */
function labelsOf(item: JsonNode, rule: string): Labels {
  const labels = labelsInJson(memberOf(item, 'properties').object);
  const id = isOwnResult(item) ? (labels.id ?? rule) : rule;
  return {
    ...labels,
    id: id.startsWith(UNIDENTIFIED) ? null : id,
    type: isOwnResult(item) ? labels.type : scoreType(labels.type ?? null),
  };
}

const isOwnResult = (item: Node): boolean =>
  item.at('properties/cvssVector') !== undefined && item.at('partialFingerprints') !== undefined;

/** A rule with a vector stands for all its results. */
function readRule(rule: JsonNode, document: Document): Finding[] {
  if (!hasScores(rule)) return [];
  const id = rule.textAt('id') ?? '';
  const files = [...(runAround(rule, document).results.get(id) ?? [])];
  const live = files.filter(([, isLive]) => isLive);
  const labels = labelsOf(rule, id);
  // While the document goes on, a live result may yet come.
  const isSettled = !document.root.streaming;
  return [
    {
      ...labels,
      products: labels.products ?? [],
      components: labels.products
        ? labels.components
        : (live.length > 0 ? live : files).flatMap(([file]) => componentsOf(file)),
      suppressed: isSettled && files.length > 0 && live.length === 0,
      isOnlyDefined: isSettled && files.length === 0,
      ...severityIn(rule),
      place: rule.place,
      scores: scoresIn(rule),
    },
  ];
}

const standsAlone = (result: Node): boolean => isOwnResult(result) || hasScores(result);

function readResult(result: JsonNode, document: Document): Finding[] {
  const run = runAround(result, document);
  const id = ruleIdOf(result, run);
  const rule = run.rules.get(id);
  const labels = labelsOf(result, id);
  const finding = {
    ...labels,
    suppressed: isSuppressed(result),
    isOnlyDefined: isPassed(result),
    place: result.place,
    scores: scoresIn(result),
  };
  if (isOwnResult(result)) return [{ ...finding, statedScore: scoreIn(result.textAt('properties/statedScore')) }];
  const components = labels.products ? labels.components : componentsOf(fileOf(result));
  if (hasScores(result)) return [{ ...finding, products: labels.products ?? [], components }];
  const { statedScore, rating } = severityIn(result).rating ? severityIn(result) : (rule ?? {});
  // Without a security severity it is a linter's remark, unless its rule is too far ahead to be seen.
  const isUnknown = !rule && document.root.streaming;
  return rule?.hasScores || !(rating || isUnknown) ? [] : [{ ...finding, components, statedScore, rating }];
}

export const sarif: JsonKind = {
  name: 'sarif',
  tells: (root) =>
    isList(root.object.runs) &&
    (root.at('runs/tool') !== undefined || /sarif|^2\.1\.0$/.test(root.textAt('$schema|version') ?? '')),
  items: ['rules', 'results'],
  note(part, document) {
    noteRun(part, document, standsAlone);
  },
  isReady(item, document) {
    if (item.name === 'rules' || !document.root.streaming || standsAlone(item)) return true;
    const run = runAround(item, document);
    return run.rules.has(ruleIdOf(item, run));
  },
  mayGainLabels: (item) => item.name === 'rules' && hasScores(item),
  read: (item, document) => (item.name === 'rules' ? readRule : readResult)(item, document),
};
