import { decodeWhole } from '../core/decode.js';
import { failure, warning, type CvssError, type Issue, type Place } from '../core/issue.js';
import { isList, isObject } from '../core/json.js';
import { tooDeep } from '../core/limits.js';
import { lineFinder, mendLoneReturns, plural, quote } from '../core/text.js';
import { isFirstObject, readJsonObject } from '../formats/json/read.js';
import { checkReading, withAssumed, type Reading } from '../formats/reading.js';
import { isScoreElement, readXmlElement, scoreElements } from '../formats/xml/read.js';
import { JsonPiece } from '../syntax/json/piece.js';
import { isTooDeep, parseJson } from '../syntax/json/scan.js';
import type { XmlElement } from '../syntax/xml/element.js';
import { parseXml } from '../syntax/xml/splitter.js';
import type { System } from '../systems/system.js';
import { readVector } from '../vector/read.js';
import { statesScore } from '../vector/stated.js';
import type { Vector } from '../vector/vector.js';
import { judge, unacceptedSystem } from './judge.js';
import type { SchemaCheck, ScoreDocument } from './schemas.js';

// The check of one received score, for `single` and `embedded`. It needs none of the readers of reports and feeds.

/** What the receiver accepts. */
export interface Expectation {
  /** Whether FIRST's element may stand inside other XML. JSON is then refused. */
  readonly isEmbedded: boolean;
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

export function refusal(found: string, { isEmbedded }: Expectation): CvssError {
  const wanted = isEmbedded ? "XML with one of FIRST's CVSS elements" : "one CVSS document, in FIRST's XML or JSON";
  return failure('unknown-format', `expected ${wanted}, but found ${found}`);
}

/** `text` is absent for JSON that came already parsed. */
function receiveJson(json: unknown, text: string | undefined, expected: Expectation): Received {
  if (expected.isEmbedded) throw refusal(text === undefined ? quote(json) : 'JSON', expected);
  if (isList(json)) throw refusal(`a JSON list of ${plural(json.length, 'item')}`, expected);
  if (!isObject(json)) throw refusal(quote(json), expected);
  if (isTooDeep(json, 0)) throw tooDeep();
  if ('cvssData' in json || !isFirstObject(json, true)) {
    const keys = Object.keys(json).slice(0, 5);
    const found = `JSON with the keys ${keys.map((key) => quote(key)).join(', ')}`;
    throw refusal(keys.length > 0 ? found : 'an empty JSON object', expected);
  }
  const piece = text === undefined ? undefined : new JsonPiece(text);
  // Receivers differ on which of two equal keys counts.
  const repeats = piece?.repeatedKeys('') ?? [];
  const reading = readJsonObject(json, { path: '', lone: true });
  return {
    reading: repeats.length > 0 ? { ...reading, vector: undefined, issues: [...repeats, ...reading.issues] } : reading,
    document: { json, path: '' },
    issues: [],
    placeOf: ({ path = '', line = piece?.lineOf(path) }) => ({ ...(line !== undefined && { line }), path }),
  };
}

const CDATA_OR_COMMENT = /<!\[CDATA\[[^]*?\]\]>|<!--[^]*?-->/g;
const START_TAG = /(?:<|&(?:amp;)*(?:lt|#0*60|#x0*3c);)(?:[\w.-]+:)?([\w.-]+)/gi;
const VECTOR = /(?:[A-Z]+:\d\.\d\/)?(?<![A-Z])AV:[A-Z]+(?:\/[A-Za-z]+:[A-Za-z]+){5,}/g;

const blanked = (text: string): string => text.replace(/[^\n]/g, ' ');

/** The envelope's own text: without its comments and its score, and with every line in its place. */
function envelopeOf(text: string, score: XmlElement | undefined): string {
  const rest = score ? text.slice(0, score.start) + blanked(score.markup.raw) + text.slice(score.end) : text;
  return rest.replace(CDATA_OR_COMMENT, (section) => (section.startsWith('<!--') ? blanked(section) : section));
}

/** Refuses a score that the envelope holds as text, and warns of any vector in it that is not the element's. */
function checkEnvelope(envelope: string, vector: Vector | undefined): Issue[] {
  const lineAt = lineFinder(envelope);
  const tags = envelope.includes('base_metrics') ? [...envelope.matchAll(START_TAG)] : [];
  const tag = tags.find(([, name]) => isScoreElement({ name: name! }));
  if (tag) {
    const message = `<${tag[1]!}> was sent as text, escaped or in CDATA; it has to be an element of the message`;
    throw failure('unknown-format', message, { line: lineAt(tag.index) });
  }
  return [...envelope.matchAll(VECTOR)].flatMap(({ 0: value, index }) => {
    if (!vector || String(readVector(value, { hint: vector.catalogue }).vector) === String(vector)) return [];
    const message = `the message also holds the vector ${quote(value, 200)}, which is not that of its CVSS element`;
    return warning('unread-vector', message, { value, line: lineAt(index) });
  });
}

function receiveXml(text: string, expected: Expectation): Received {
  const { root, issues } = parseXml(text);
  const [xml, ...others] = expected.isEmbedded || isScoreElement(root) ? scoreElements(root) : [];
  if (others[0]) {
    const message = `expected one CVSS element, but <${root.name}> holds ${others.length + 1}; the second is here`;
    throw failure('unknown-format', message, others[0].place);
  }
  const reading = xml && readXmlElement(xml);
  const ofEnvelope = expected.isEmbedded && xml !== root ? checkEnvelope(envelopeOf(text, xml), reading?.vector) : [];
  if (!reading) throw refusal(`the XML document <${root.name}>${expected.isEmbedded ? ', without one' : ''}`, expected);
  return {
    reading,
    document: { xml },
    issues: [...issues, ...ofEnvelope],
    placeOf: ({ line = xml.line }) => ({ line }),
  };
}

function receiveText(content: string | Uint8Array, expected: Expectation): Received {
  const decoded = decodeWhole(content, expected.encoding);
  const text = mendLoneReturns(decoded.text);
  const syntax = /^\s*</.test(text) ? 'xml' : /^\s*[[{]/.test(text) ? 'json' : undefined;
  if (!syntax) throw refusal(text.trim() === '' ? 'nothing' : `the text ${quote(text.trim())}`, expected);
  if (expected.syntax && expected.syntax !== syntax) {
    const message = `expected one CVSS document in ${expected.syntax.toUpperCase()}, but found ${syntax.toUpperCase()}`;
    throw failure('unknown-format', message);
  }
  const received = syntax === 'xml' ? receiveXml(text, expected) : receiveJson(parseJson(text), text, expected);
  return { ...received, issues: [...received.issues, ...decoded.issues] };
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
  const ofScore = [
    ...(await expected.checkSchema(received.document, received.reading.system)),
    ...checkReading(reading).issues.map(judge),
    ...remarks,
    ...unacceptedSystem(system, expected.systems),
  ];
  return {
    vector,
    issues: [...received.issues.map(judge), ...ofScore.map((issue) => ({ ...issue, ...received.placeOf(issue) }))],
    isChecked: vector !== undefined && statesScore(stated),
  };
}
