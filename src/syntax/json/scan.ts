import { attempt, failure, messageOf } from '../../core/issue.js';
import { isList, type JsonObject } from '../../core/json.js';
import { MAX_DEPTH, MAX_NODES, tooDeep, tooMany } from '../../core/limits.js';
import { countNewlines, printable } from '../../core/text.js';

const QUOTE = 0x22;
const COMMA = 0x2c;
const BACKSLASH = 0x5c;
/** Setting this bit turns `[` and `]` into `{` and `}`. */
const BRACE_BIT = 0x20;
const OPEN = 0x7b;
const CLOSE = 0x7d;
const END_OF_WORD = /[\s,\]}]/g;

/** Stands for an offset where the text ends too soon. */
export const UNFINISHED = -1;

export const opensContainer = (text: string, at: number): boolean => (text.charCodeAt(at) | BRACE_BIT) === OPEN;

export function skipSpace(text: string, from: number): number {
  let at = from;
  for (let char; (char = text.charCodeAt(at)) === 0x20 || char === 0x0a || char === 0x0d || char === 0x09;) at++;
  return at;
}

function endOfString(text: string, start: number): number {
  for (let quote = text.indexOf('"', start + 1); quote >= 0; quote = text.indexOf('"', quote + 1)) {
    let before = quote;
    while (text.charCodeAt(before - 1) === BACKSLASH) before--;
    if ((quote - before) % 2 === 0) return quote + 1;
  }
  return UNFINISHED;
}

/**
 * The offset past the value at `start`, looking no further than `limit`, nor past `maxValues` values in it. Whether it
 * is valid is left to `JSON.parse`.
 */
export function endOfValue(
  text: string,
  start: number,
  limit = text.length,
  outerDepth = 0,
  lineAt = (at: number): number => 1 + countNewlines(text, 0, at),
  maxValues = MAX_NODES,
): number {
  if (text.charCodeAt(start) === QUOTE) return endOfString(text, start);
  if (!opensContainer(text, start)) {
    END_OF_WORD.lastIndex = start;
    return END_OF_WORD.exec(text)?.index ?? UNFINISHED;
  }
  let depth = 0;
  // Each value in a container follows its opening bracket or a comma.
  let values = 0;
  let at = start;
  while (at < limit && values <= maxValues) {
    const char = text.charCodeAt(at++);
    if (char < QUOTE) continue;
    if (char === QUOTE) {
      at = endOfString(text, at - 1);
      if (at === UNFINISHED) break;
    } else if (char === COMMA) values++;
    else if ((char | BRACE_BIT) === OPEN) {
      values++;
      if (++depth + outerDepth > MAX_DEPTH) throw tooDeep({ line: lineAt(at) });
    } else if ((char | BRACE_BIT) === CLOSE && --depth === 0) return at;
  }
  if (values > MAX_NODES) throw tooMany();
  return UNFINISHED;
}

/** Where a member of an object or list stands. In a list, the key is empty and stands at the value. */
export interface MemberBounds {
  readonly key: string;
  readonly keyStart: number;
  readonly keyEnd: number;
  readonly start: number;
  /** `UNFINISHED` until it has been looked for. */
  end: number;
}

export const keylessAt = (start: number): MemberBounds => ({
  key: '',
  keyStart: start,
  keyEnd: start,
  start,
  end: UNFINISHED,
});

/** Whether a parsed value, inside so many others, is nested too deep. */
export function isTooDeep(json: unknown, depth: number): boolean {
  if (typeof json !== 'object' || json === null) return false;
  if (depth >= MAX_DEPTH) return true;
  if (isList(json)) {
    for (const item of json) if (typeof item === 'object' && isTooDeep(item, depth + 1)) return true;
  } else {
    for (const key in json) {
      const member = (json as JsonObject)[key];
      if (typeof member === 'object' && isTooDeep(member, depth + 1)) return true;
    }
  }
  return false;
}

export const tryParse = (text: string): unknown => attempt((): unknown => JSON.parse(text));

/** `JSON.parse`, failing with a `CvssError` that names the line. */
export function parseJson(text: string, firstLine = 1): unknown {
  try {
    return JSON.parse(text);
  } catch (thrown) {
    const message = messageOf(thrown);
    // V8 gives either an offset or an excerpt that begins ten characters before the fault.
    const [, position] = /at position (\d+)/.exec(message) ?? [];
    const [, cut, excerpt = ''] = /, (\.\.\.)?"(.*)"(?:\.\.\.)? is not valid JSON$/s.exec(message) ?? [];
    const offset = position ? Number(position) : cut ? text.indexOf(excerpt) + 10 : excerpt ? 0 : text.trimEnd().length;
    const cause = printable(
      message.replace(/( in JSON)? at position.*$| is not valid JSON$/s, '').replace(/\s+/g, ' '),
    );
    throw failure('malformed-document', `not valid JSON: ${cause}`, {
      line: firstLine + countNewlines(text, 0, offset),
    });
  }
}

/** The key at `keyStart` and the start of its value. Null if no key stands there; undefined if the text ends first. */
export function readKey(text: string, keyStart: number): MemberBounds | null | undefined {
  if (text[keyStart] !== '"') return keyStart < text.length ? null : undefined;
  const keyEnd = endOfString(text, keyStart);
  const colon = skipSpace(text, keyEnd);
  if (keyEnd === UNFINISHED || colon >= text.length) return undefined;
  const written = text.slice(keyStart, keyEnd);
  const key = text[colon] !== ':' ? undefined : /^"[\w .-]*"$/.test(written) ? written.slice(1, -1) : tryParse(written);
  return typeof key === 'string' ? { key, keyStart, keyEnd, start: skipSpace(text, colon + 1), end: UNFINISHED } : null;
}

/** The members of the container at `start`, as far as they can be told. The last may be unfinished. */
export function* membersOf(text: string, start: number): Generator<MemberBounds> {
  const inList = text[start] === '[';
  for (let at = skipSpace(text, start + 1); at < text.length && text[at] !== ']';) {
    const member = inList ? keylessAt(at) : readKey(text, at);
    if (!member) return;
    member.end = endOfValue(text, member.start);
    yield member;
    at = skipSpace(text, member.end);
    if (member.end === UNFINISHED || text[at] !== ',') return;
    at = skipSpace(text, at + 1);
  }
}

const PREVIEW_DEPTH = 5;
const PREVIEW_MEMBERS = 100;

/** As much of a long, broken or unfinished container as is needed to tell its kind. */
export function preview(text: string, start: number, depth = 0): unknown {
  const inList = text[start] === '[';
  const members: [string, unknown][] = [];
  for (const member of depth < PREVIEW_DEPTH ? membersOf(text, start) : []) {
    const whole = member.end === UNFINISHED ? undefined : tryParse(text.slice(member.start, member.end));
    const value =
      whole === undefined && opensContainer(text, member.start) ? preview(text, member.start, depth + 1) : whole;
    if (members.push([member.key, value]) >= (inList ? 1 : PREVIEW_MEMBERS)) break;
  }
  return inList ? members.map(([, value]) => value) : Object.fromEntries(members);
}
