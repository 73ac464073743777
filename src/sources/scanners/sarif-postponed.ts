import { getOrAdd } from '../../core/collections.js';
import { isObject } from '../../core/json.js';
import { flatten } from '../../core/text.js';
import { LABELS } from '../../model/labels.js';
import { JsonNode } from '../../syntax/json/node.js';
import { JsonPiece } from '../../syntax/json/piece.js';
import { hasVectorText } from '../general/vector-fields.js';
import { fileOf } from './sarif-run.js';

/** A result with only what reading it needs. */
function essenceOf(result: JsonNode): string {
  const { ruleId, ruleIndex, rule, kind, level, baselineState, suppressions, properties } = result.object;
  const isNeeded = ([key]: [string, unknown]): boolean =>
    /severity$|score$/i.test(key) || LABELS.some((label) => label.key === key);
  return JSON.stringify({
    ruleId,
    ruleIndex,
    rule,
    kind,
    level,
    baselineState,
    suppressions,
    properties: isObject(properties) ? Object.fromEntries(Object.entries(properties).filter(isNeeded)) : undefined,
    locations: { physicalLocation: { artifactLocation: { uri: fileOf(result) } } },
  });
}

/**
 * The rules and results of a long file that wait for its end. Some tools write millions of results before their rules,
 * so each is kept as a few numbers and a short text that it shares with its like.
 */
export class PostponedItems {
  private readonly whole: JsonNode[] = [];
  private readonly texts = new Map<string, number>();
  private readonly results: number[] = [];

  add(item: JsonNode): void {
    const { path, piece } = item;
    const at = path.lastIndexOf('/');
    const index = Number(path.slice(at + 1));
    if (item.name === 'rules' || !Number.isInteger(index) || hasVectorText(item.json)) this.whole.push(item);
    else {
      const text = flatten(`${path.slice(0, at)}\n${essenceOf(item)}`);
      const number = getOrAdd(this.texts, text, () => this.texts.size);
      this.results.push(number, index, piece?.lineOf(path) ?? 1);
    }
  }

  *[Symbol.iterator](): Generator<JsonNode> {
    yield* this.whole;
    const texts = [...this.texts.keys()];
    for (let at = 0; at < this.results.length; at += 3) {
      const [number, index, line] = this.results.slice(at, at + 3) as [number, number, number];
      const end = texts[number]!.lastIndexOf('\n');
      const [path, json] = [`${texts[number]!.slice(0, end)}/${index}`, texts[number]!.slice(end + 1)];
      yield new JsonNode('results', undefined, JSON.parse(json), path, new JsonPiece(json, 0, line, path), true);
    }
  }
}
