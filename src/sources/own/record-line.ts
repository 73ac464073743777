import { dig, isList, isObject } from '../../core/json.js';
import type { ClaimAt } from '../../model/found-score.js';
import { findSystem } from '../../systems/registry.js';
import { CLAIMS, scoreIn } from '../../vector/stated.js';
import type { JsonKind } from '../kind.js';
import { computedScore } from './computed.js';
import { labelsInJson } from './read-labels.js';

const CLAIM_KEYS = CLAIMS.flatMap(({ score, severity }) => [score, severity]);

/** One line of what `--to jsonl` writes. */
export const recordLine: JsonKind = {
  name: 'records',
  tells: ({ object }) => 'vector' in object && 'scores' in object && isObject(object.stated),
  read(record) {
    const { object, place } = record;
    const labels = labelsInJson(object);
    // A record whose vector was missing or broken has an issue that says so.
    if (object.vector === null && isList(object.issues) && object.issues.length === 0)
      return [{ ...labels, place, scores: [], statedScore: scoreIn(dig(object.stated, 'score')) }];
    const claims = CLAIM_KEYS.flatMap((key) => record.all(`stated/${key}`).map((node): ClaimAt => [key, node]));
    const hint = object.vector === null && typeof object.system === 'string' ? findSystem(object.system) : undefined;
    const site = { vector: record.at('vector'), claims };
    return [{ ...labels, place, scores: [computedScore(place, site, (name) => record.at(`scores/${name}`), hint)] }];
  },
};
