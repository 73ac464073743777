import { decodeWhole } from '../core/decode.js';
import { failure, type CvssError, type Issue, type Place } from '../core/issue.js';
import { isList, isObject } from '../core/json.js';
import { mendLoneReturns, plural, quote } from '../core/text.js';
import { isFirstObject, readJsonObject, readJsonWrapper } from '../formats/json/read.js';
import { checkReading, withAssumed, type Reading } from '../formats/reading.js';
import { isScoreElement, readXmlElement, scoreElements } from '../formats/xml/read.js';
import { nodesOfParsed, type JsonNode } from '../syntax/json/node.js';
import { JsonPiece } from '../syntax/json/piece.js';
import { parseJson } from '../syntax/json/scan.js';
import type { Node } from '../syntax/node.js';
import { parseXml } from '../syntax/xml/splitter.js';
import type { System } from '../systems/system.js';
import { statesScore } from '../vector/stated.js';
import type { Vector } from '../vector/vector.js';
import { judge, unacceptedSystem } from './judge.js';
import { oneIssueAMistake } from './mistakes.js';
import type { SchemaCheck, ScoreDocument } from './schemas.js';

// The check of one received score, for `single` and `embedded`. It needs none of the readers of reports and feeds.

/** What the receiver accepts. */
export interface Expectation {
  /**
   * Present if FIRST's element or object may stand inside a message. It gives the issues of all that is around the
   * score, and throws if there is a second one.
   */
  readonly checkEnvelope: ((root: Node, score: Node | undefined, vector: Vector | undefined) => Issue[]) | undefined;
  readonly syntax: string | undefined;
  readonly encoding: string | undefined;
  readonly assume: System | undefined;
  readonly systems: readonly string[] | undefined;
  readonly checkSchema: SchemaCheck;
}

interface Received {
  readonly reading: Reading;
  readonly document: ScoreDocument;
  /** Of the document around the score. */
  readonly issues: readonly Issue[];
  /** Completes the place of an issue of the score. */
  readonly placeOf: (issue: Issue) => Place;
}

export function refusal(found: string, { checkEnvelope }: Expectation): CvssError {
  const wanted = checkEnvelope
    ? "XML or JSON with one of FIRST's CVSS elements or objects"
    : "one CVSS document, in FIRST's XML or JSON";
  return failure('unknown-format', `expected ${wanted}, but found ${found}`);
}

function onlyScore<Score extends Node>([score, ...others]: readonly Score[]): Score | undefined {
  if (!others[0]) return score;
  const message = `expected one CVSS score, but the message holds ${others.length + 1}; the second is here`;
  throw failure('unknown-format', message, others[0].place);
}

function firstObjects(node: JsonNode): JsonNode[] {
  const isAlone = !node.parent && !('cvssData' in node.object);
  const below = node.children.flatMap(firstObjects);
  return isFirstObject(node.object, isAlone) ? [node, ...below] : below;
}

function describeJson(json: unknown): string {
  if (!isObject(json)) return isList(json) ? `a JSON list of ${plural(json.length, 'item')}` : quote(json);
  const keys = Object.keys(json).slice(0, 5);
  return keys.length > 0 ? `JSON with the keys ${keys.map((key) => quote(key)).join(', ')}` : 'an empty JSON object';
}

/** `text` is absent for JSON that came already parsed. */
function receiveJson(json: unknown, text: string | undefined, expected: Expectation): Received {
  const { checkEnvelope } = expected;
  const roots = nodesOfParsed(json);
  const isScore = isObject(json) && !('cvssData' in json) && isFirstObject(json, true);
  const object = checkEnvelope ? onlyScore(roots.flatMap(firstObjects)) : isScore ? roots[0] : undefined;
  if (!object) throw refusal(describeJson(json), expected);
  const { path, parent, name } = object;
  const piece = text === undefined ? undefined : new JsonPiece(text);
  const placeOf: Received['placeOf'] = ({ path: at = path, line = piece?.lineOf(at) }) => ({
    ...(line !== undefined && { line }),
    path: at,
  });
  // Receivers differ on which of two equal keys counts.
  const repeats = piece?.repeatedKeys('') ?? [];
  const reading =
    parent && name === 'cvssData' && !object.repeats
      ? readJsonWrapper(parent.object, name, { path: parent.path, lone: true })
      : readJsonObject(object.json, { path, lone: true });
  const ofEnvelope = roots.flatMap((root) => checkEnvelope?.(root, object, reading.vector) ?? []);
  return {
    reading: repeats.length > 0 ? { ...reading, vector: undefined, issues: [...repeats, ...reading.issues] } : reading,
    document: { json: object.json, path },
    issues: ofEnvelope.map((issue) => ({ ...issue, ...placeOf(issue) })),
    placeOf,
  };
}

function receiveXml(text: string, expected: Expectation): Received {
  const { checkEnvelope } = expected;
  const { root, issues } = parseXml(text);
  const xml = onlyScore(checkEnvelope || isScoreElement(root) ? scoreElements(root) : []);
  const reading = xml && readXmlElement(xml);
  const ofEnvelope = checkEnvelope?.(root, xml, reading?.vector) ?? [];
  if (!reading) throw refusal(`the XML document <${root.name}>${checkEnvelope ? ', without one' : ''}`, expected);
  return {
    reading,
    document: { xml },
    issues: [...issues, ...ofEnvelope],
    placeOf: ({ line = xml.line }) => ({ line }),
  };
}

function receiveText(content: string | Uint8Array, expected: Expectation): Received {
  const text = mendLoneReturns(decodeWhole(content, expected.encoding));
  const syntax = /^\s*</.test(text) ? 'xml' : /^\s*[[{]/.test(text) ? 'json' : undefined;
  if (!syntax) throw refusal(text.trim() === '' ? 'nothing' : `the text ${quote(text.trim())}`, expected);
  if (expected.syntax && expected.syntax !== syntax) {
    const message = `expected one CVSS document in ${expected.syntax.toUpperCase()}, but found ${syntax.toUpperCase()}`;
    throw failure('unknown-format', message);
  }
  return syntax === 'xml' ? receiveXml(text, expected) : receiveJson(parseJson(text), text, expected);
}

export interface ReceivedScore {
  /** It may be there although the document has errors. */
  readonly vector: Vector | undefined;
  readonly issues: Issue[];
  /** Whether there was a stated score to check. */
  readonly isChecked: boolean;
}

/** Checks text, bytes or parsed JSON. Throws `CvssError`, naming what came, unless that holds exactly one score. */
export async function checkReceived(
  input: string | Uint8Array | { readonly value: unknown },
  expected: Expectation,
): Promise<ReceivedScore> {
  const isParsed = typeof input === 'object' && 'value' in input;
  const received = isParsed ? receiveJson(input.value, undefined, expected) : receiveText(input, expected);
  const reading = withAssumed(received.reading, expected.assume);
  const { vector, system, stated, remarks = [] } = reading;
  const placed = (issue: Issue): Issue => ({ ...issue, ...received.placeOf(issue) });
  const faults = await expected.checkSchema(received.document, received.reading.system);
  const ofScore = [
    ...oneIssueAMistake(faults.map(placed), checkReading(reading).issues.map(judge).map(placed), system),
    ...[...remarks, ...unacceptedSystem(system, expected.systems)].map(placed),
  ];
  return {
    vector,
    issues: [...received.issues.map(judge), ...ofScore],
    isChecked: vector !== undefined && statesScore(stated),
  };
}
