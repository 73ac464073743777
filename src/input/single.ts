import { decodeWhole, joinAll } from '../core/decode.js';
import { failure, type CvssError } from '../core/issue.js';
import { isList, isObject } from '../core/json.js';
import { mendLoneReturns, plural, quote } from '../core/text.js';
import { isScoreElement } from '../formats/xml/read.js';
import type { Entry } from '../model/finding.js';
import { isFirstObject } from '../sources/general/first-object.js';
import { KindFinder } from '../sources/walk/kind-finder.js';
import { nodesOfParsed } from '../syntax/json/node.js';
import { parseJson } from '../syntax/json/parse.js';
import type { Node } from '../syntax/node.js';
import { parseXml } from '../syntax/xml/splitter.js';
import { Vector } from '../vector/vector.js';
import type { Chunk, Content } from './chunks.js';
import type { Context } from './context.js';
import type { ReadSettings } from './settings.js';
import { TextReader } from './text-reader.js';
import { packagingOf } from './unpack/signatures.js';

/** FIRST's documents take about 2 KiB, so a service need not read far to refuse something else. */
const MAX_SINGLE_LENGTH = 1024 * 1024;

const refusal = (found: string): CvssError =>
  failure('unknown-format', `expected one CVSS document, in FIRST's XML or JSON, but found ${found}`);

const kindOf = (root: Node): string | undefined => new KindFinder(undefined).detect(root)?.kind.name;

/** Throws unless the value is FIRST's JSON object. */
export function checkSingleJson(json: unknown): void {
  if (json instanceof Vector) throw refusal('a vector');
  if (isList(json)) throw refusal(`a JSON list of ${plural(json.length, 'item')}`);
  if (!isObject(json)) throw refusal(quote(json));
  const kind = kindOf(nodesOfParsed(json)[0]!);
  if (kind) throw refusal(`JSON of the kind ${kind}`);
  const keys = Object.keys(json)
    .slice(0, 5)
    .map((key) => quote(key));
  if ('cvssData' in json || !isFirstObject(json, true))
    throw refusal(keys.length > 0 ? `JSON with the keys ${keys.join(', ')}` : 'an empty JSON object');
}

/** Throws unless the text is FIRST's document. Gives its syntax. */
function checkSingleText(text: string, wanted: ReadSettings['syntax']): 'xml' | 'json' {
  const syntax = /^\s*</.test(text) ? 'xml' : /^\s*[[{]/.test(text) ? 'json' : undefined;
  if (!syntax) throw refusal(text.trim() === '' ? 'nothing' : `the text ${quote(text.trim())}`);
  if (wanted && wanted !== syntax)
    throw failure(
      'unknown-format',
      `expected one CVSS document in ${wanted.toUpperCase()}, but found ${syntax.toUpperCase()}`,
    );
  if (syntax === 'json') {
    checkSingleJson(parseJson(text));
    return syntax;
  }
  const { root } = parseXml(mendLoneReturns(text));
  const kind = kindOf(root);
  if (!isScoreElement(root)) throw refusal(`the XML document <${root.name}>${kind ? `, of the kind ${kind}` : ''}`);
  return syntax;
}

async function wholeOf({ chunks }: Content): Promise<Chunk> {
  const parts: Chunk[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    if ((length += chunk.length) > MAX_SINGLE_LENGTH) throw refusal('more than 1 MiB of data');
    parts.push(typeof chunk === 'string' ? chunk : Uint8Array.from(chunk));
  }
  if (parts.every((part) => typeof part === 'string')) return parts.join('');
  return joinAll(parts.map((part) => (typeof part === 'string' ? new TextEncoder().encode(part) : part)));
}

/** Reads an input that has to be exactly one of FIRST's documents. Throws `CvssError`, naming what came instead. */
export async function readSingle(content: Content, context: Context): Promise<Entry[]> {
  const whole = await wholeOf(content);
  const packaging = typeof whole === 'string' ? 'text' : packagingOf(whole);
  if (packaging !== 'text') throw refusal(`a ${packaging} file`);
  const syntax = checkSingleText(decodeWhole(whole).text, context.settings.syntax);
  const entries: Entry[] = [];
  new TextReader({ ...context, settings: { ...context.settings, syntax } }, entries, whole).end(whole, false);
  return entries;
}
