import { lineCounter } from '../core/text.js';
import { findSystem } from '../systems/registry.js';
import { vectorFinding, type Finding } from './finding.js';
import { KNOWN_ID } from './nearest-id.js';

// A mail program may wrap a vector at a slash, and quote the next line.
const WRAP = String.raw`[ \t]{0,2}(?:\n[> \t]{0,40})?`;
const SLASH = `${WRAP}/${WRAP}`;
const PAIR = String.raw`[a-z][a-z\d]{0,7}:[a-z\d]{1,12}(?![a-z\d]|\.\d)`;
const PREFIX = String.raw`(?:[a-z][\w-]{0,30}:\d[\d.]{0,8}${SLASH}|cvss ?v?\d(?:\.\d)?(?:#|:? ?|/))`;
// Half a pair at the end of a line is kept, so that it is an error rather than a shorter vector.
const BROKEN_PAIR = String.raw`/[a-z]{1,4}:?(?=[ \t]*\n[> \t]*[a-z]{0,3}:?[a-z]{1,5}\b)`;
const VECTOR = new RegExp(`(?<![a-z\\d])(${PREFIX})?${PAIR}(?:${SLASH}${PAIR}){0,200}(?:${BROKEN_PAIR})?`, 'gi');

function isMeantAsVector([text, prefix]: RegExpExecArray): boolean {
  if (prefix && findSystem(prefix.replace(/[\s/>#:]+$/, ''))) return text.includes('/');
  return /\bAV:/i.test(text) && text.split('/').length > 3;
}

/** The vectors in running text. Each takes the nearest id before it on its line, else after it there, else above. */
export function* readProse(source: string): Generator<Finding> {
  // Drops invisible characters and colour codes. Joins what quoted-printable split, and keeps the number of lines.
  const text = source.replace(/\p{Cf}|\p{Cc}\[[\d;]*m/gu, '').replace(/=\n(\S*)/g, '$1\n');
  const ids = [...text.matchAll(new RegExp(KNOWN_ID, 'gi'))];
  const lineAt = lineCounter(text);
  const isOneLine = (from: number, to: number): boolean => to - from < 2000 && !text.slice(from, to).includes('\n');
  let next = 0;
  for (const match of text.matchAll(VECTOR)) {
    if (!isMeantAsVector(match)) continue;
    const end = match.index + match[0].length;
    while (next < ids.length && ids[next]!.index < match.index) next++;
    const [before, after] = [ids[next - 1], ids[next]];
    const nearest =
      after && isOneLine(end, after.index) && !(before && isOneLine(before.index, match.index)) ? after : before;
    const [, version = ''] = /^\)?&(?:amp;)?version=(\d\.\d)/.exec(text.slice(end, end + 20)) ?? [];
    const vector = match[0].replace(new RegExp(SLASH, 'g'), '/');
    yield vectorFinding({ id: nearest?.[0] }, { line: lineAt(match.index) }, vector, { hint: findSystem(version) });
  }
}
