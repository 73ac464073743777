import { distinct } from '../../core/collections.js';
import { isList } from '../../core/json.js';
import { incompleteScan, type Finding, type ToolRating } from '../../model/finding.js';
import { labelled, mergeCopies, type FoundScore } from '../../model/found-score.js';
import { componentsOf, LABELS, scoreType, suppressedAs, type Labels } from '../../model/labels.js';
import { UNIDENTIFIED } from '../../model/own-formats.js';
import { worstRating } from '../../model/ratings.js';
import type { JsonNode } from '../../syntax/json/node.js';
import type { Node } from '../../syntax/node.js';
import { scoreIn } from '../../vector/stated.js';
import { statedFieldsOf } from '../general/beside.js';
import { namingOf } from '../general/naming.js';
import { pairedScore } from '../general/paired-score.js';
import { groupScores } from '../general/tree-scores.js';
import { vectorsIn } from '../general/vector-fields.js';
import type { Document, JsonKind } from '../kind.js';
import { labelsInJson, writtenWith } from '../own/read-labels.js';
import {
  fileOf,
  isPassed,
  isSuppressed,
  levelOf,
  noteRun,
  resultsOf,
  ruleNamed,
  ruleNameOf,
  runAround,
  runsOf,
  severityIn,
  titleOf,
  type RuleNotes,
} from './sarif-run.js';

/** Properties that hold someone's text, whatever that looks like. */
const TEXTS = [...LABELS.map(({ key }) => key), 'tags'];

function scoresAmong(properties: Node): FoundScore[] {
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

const scoresIn = (item: Node): FoundScore[] => item.named('properties').flatMap(scoresAmong);

/** In what `--to sarif` writes, the further scores of a finding have labels of their own. */
const otherScoresIn = (result: JsonNode): FoundScore[] =>
  result
    .member('properties')
    .named('otherScores')
    .flatMap((other) => {
      const { id, aliases = [], source, type } = labelsInJson(other.object);
      return labelled(scoresAmong(other), { id, aliases, source: source ?? '', type: type ?? '' });
    });

const hasScores = (item: Node): boolean => scoresIn(item).length > 0;

/** `--to sarif` writes a record's labels as properties, since its rule ids have more in them than the id. */
function labelsOf(item: JsonNode, rule: string): Labels {
  const labels = labelsInJson(item.member('properties').object);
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
  const results = resultsOf(id, runAround(rule, document));
  const files = results.flatMap((some) => [...some.files]);
  const live = files.filter(([, isLive]) => isLive);
  const labels = labelsOf(rule, id);
  // If the document broke off, a live result may have been yet to come.
  const isSettled = !document.root.cut;
  return [
    {
      ...labels,
      products: labels.products ?? [],
      components: labels.products
        ? labels.components
        : distinct((live.length > 0 ? live : files).map(([file]) => file)).flatMap((file) => componentsOf(file)),
      ratingBeside: () => ({ rating: worstRating(results.map(({ rating }) => rating)) }),
      suppressed: isSettled && files.length > 0 && live.length === 0,
      isOnlyDefined: isSettled && files.length === 0,
      title: labels.title ?? titleOf(rule),
      ...severityIn(rule),
      place: rule.place,
      scores: scoresIn(rule),
    },
  ];
}

const standsAlone = (result: Node): boolean => isOwnResult(result) || hasScores(result);

/** By its own properties, else its rule's, else its level. A result that is open or for review has no default level. */
function ratingOfResult(result: Node, rule: RuleNotes | undefined): ToolRating {
  const { statedScore, rating } = [severityIn(result), rule].find((rated) => rated?.rating) ?? {};
  if (rating) return { statedScore, rating };
  if ((result.textAt('kind') ?? 'fail') !== 'fail')
    return { rating: levelOf(result) === 'NONE' ? undefined : levelOf(result) };
  return { rating: levelOf(result) ?? rule?.level ?? 'MEDIUM' };
}

function readResult(result: JsonNode, document: Document): Finding[] {
  const run = runAround(result, document);
  const name = ruleNameOf(result);
  const rule = ruleNamed(name, run);
  const labels = labelsOf(result, name.id ?? rule?.id ?? '');
  const finding = {
    ...labels,
    suppressed: isSuppressed(result),
    isOnlyDefined: isPassed(result),
    place: result.place,
    scores: scoresIn(result),
  };
  if (isOwnResult(result)) {
    const statedScore = scoreIn(result.textAt('properties/statedScore'));
    const written = writtenWith(result.textAt('properties/formatVersion'));
    return [{ ...finding, scores: [...finding.scores, ...otherScoresIn(result)], statedScore, written }];
  }
  const components = labels.products ? labels.components : componentsOf(fileOf(result));
  const rated = ratingOfResult(result, rule);
  // A result that is absent since the baseline has been fixed.
  const cause = result.textAt('baselineState') === 'absent' ? suppressedAs('fixed', 'absent') : {};
  Object.assign(
    finding,
    { title: labels.title ?? rule?.title, reason: result.textAt('suppressions/justification') },
    cause,
  );
  if (finding.scores.length > 0)
    return [{ ...finding, products: labels.products ?? [], components, ratingBeside: () => rated }];
  // Two ratings in words may disagree. A level is too coarse to speak against a score.
  const ratingBeside = (): ToolRating => ({ rating: rated.statedScore === undefined ? levelOf(result) : undefined });
  return rule?.hasScores ? [] : [{ ...finding, components, ...rated, ratingBeside }];
}

export const sarif: JsonKind = {
  name: 'sarif',
  tells: (root) =>
    isList(root.object.runs) &&
    (root.at('runs/tool|runs/results/ruleId|runs/results/message/text') !== undefined ||
      /sarif|^2\.1\.0$/.test(root.textAt('$schema|version') ?? '')),
  items: ['rules', 'results'],
  note(part, document) {
    noteRun(part, document, standsAlone);
  },
  close(document) {
    const runs = [...runsOf(document).values()];
    return runs.length > 0
      ? runs.flatMap(({ fault }) => fault ?? [])
      : [incompleteScan('it has no run', document.root.place)];
  },
  read: (item, document) => (item.name === 'rules' ? readRule : readResult)(item, document),
};
