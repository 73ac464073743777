import { countBelow } from '../../core/collections.js';
import { lineFinder } from '../../core/text.js';
import type { Finding } from '../../model/finding.js';
import { KNOWN_ID } from '../../model/ids.js';
import type { Labels } from '../../model/labels.js';
import { TextNode } from '../../syntax/node.js';
import { findSystem, systems } from '../../systems/registry.js';
import { metricNamed } from '../../systems/system.js';
import { scoreFromNodes } from '../shared/from-nodes.js';
import { idRank, idsAmong } from './nearest-id.js';
import { productRank } from './nearest-product.js';

/** Invisible characters, colour codes, and the line breaks of quoted-printable. */
const NOISE = /\p{Cf}|\p{Cc}\[[\d;]*m|=\r?\n/gu;
// A mail program may wrap a vector at a slash, and quote the next line.
const WRAP = String.raw`[ \t]{0,2}(?:\r?\n[> \t]{0,40})?`;
const SLASH = `${WRAP}/${WRAP}`;
const PAIR = String.raw`[a-z][a-z\d]{0,7}:[a-z\d]{1,12}(?![a-z\d]|\.\d)`;
const PREFIX = String.raw`(?:[a-z][\w-]{0,30}:\d[\d.]{0,8}${SLASH}|cvss ?v?\d(?:\.\d)?(?:#|:? ?|/))`;
const LOOSE_PAIR = String.raw`[a-z][a-z\d]{0,7} ?: ?[a-z\d]{1,12}(?![a-z\d]|\.\d)`;
const START = new RegExp(`(?<![a-z\\d])(${PREFIX})?(?:${PAIR}|AV ?: ?[a-z]{1,4}\\b)`, 'gi');
const NEXT_PAIR = new RegExp(`${WRAP}/+${WRAP}(${LOOSE_PAIR})`, 'iy');
/** ` E:U`, `,E:U`, `\E:U`: only a metric's own code shows that the vector goes on. */
const STRAY_PAIR = /(?:[ ,;\\|]{1,2}|[ \t]*\r?\n[> \t]{0,40})(([A-Z]{1,3}|Au):[A-Z][A-Za-z]{0,4})\b/y;
/** `/MAC`, `/RL:`, `/R` before a line break, `-E:U`: what is left of a pair. */
const BROKEN_TAIL =
  /\/+(?:([a-z]{1,4})(?![a-z\d])[^\s/]{0,99}|[^\s/]{0,99}(?=\/[a-z]{1,4}:))[\w:/]{0,300}|[:_=-][A-Z]{1,3}\b[\w:/]{0,300}/iy;
const MAX_PAIRS = 200;

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

const isMetricCode = (code: string): boolean => systems().some((system) => metricNamed(system, code) !== undefined);

/** Takes all that may belong to the vector, so that a slip is repaired or refused rather than cut off. */
function extend(text: string, start: RegExpExecArray): { vector: string; end: number } {
  let vector = start[0].replace(new RegExp(SLASH, 'g'), '/');
  let end = start.index + start[0].length;
  for (let count = 0; count < MAX_PAIRS; count++) {
    const next = matchAt(NEXT_PAIR, text, end);
    const stray = next ? null : matchAt(STRAY_PAIR, text, end);
    // `A:H / CVSS:3.1/…` and `A:H AV:N/…` begin another vector.
    if (next && !/^(cvss|rvss|av ?:|https?)/i.test(vector.includes('AV') ? next[1]! : ''))
      vector += next[0].replace(new RegExp(SLASH, 'g'), '/');
    else if (stray && count > 0 && isMetricCode(stray[2]!) && !vector.includes(`/${stray[2]!}:`) && stray[2] !== 'AV')
      vector += `${/^[\s>]+\w/.test(stray[0]) ? ' ' : stray[0].charAt(0)}${stray[1]!}`;
    else break;
    end += (next ?? stray!)[0].length;
  }
  const tail = matchAt(BROKEN_TAIL, text, end);
  const code = tail?.[1];
  const isBroken =
    tail &&
    (code === undefined
      ? !/^[:_=-][a-z]/.test(tail[0])
      : isMetricCode(code) || tail[0].includes(':') || /^[A-Z]+$/.test(code));
  return isBroken && !/^\/+(cvss|av:)/i.test(tail[0])
    ? { vector: vector + tail[0], end: end + tail[0].length }
    : { vector, end };
}

function isMeantAsVector(text: string, prefix: string | undefined): boolean {
  if (prefix && findSystem(prefix.replace(/[\s/>#:]{1,99}$/, ''))) return text.includes('/');
  return /\bAV ?:/i.test(text) && text.split('/').length > 3;
}

/** The text without its noise, and the way from its offsets back to those of the source. */
function withoutNoise(source: string): { text: string; sourceOffset: (offset: number) => number } {
  const cuts: number[] = [];
  const removed = [0];
  const text = source.replace(NOISE, (noise, offset: number) => {
    cuts.push(offset - removed.at(-1)!);
    removed.push(removed.at(-1)! + noise.length);
    return '';
  });
  return { text, sourceOffset: (offset) => offset + removed[countBelow(cuts, offset + 1)]! };
}

/** YAML between `---`, or TOML between `+++` or in a code fence, at the very start of a Markdown file. */
const FRONT_MATTER =
  /^\s*(?:---[ \t]*\r?\n[^]*?\n(?:---|\.\.\.)|\+\+\+[ \t]*\r?\n[^]*?\n\+\+\+|```(?:toml|ya?ml)[ \t]*\r?\n[^]*?\n```)[ \t]*(?:\r?\n|$)/;
/** A key at the start of a line, and its value with any indented lines or list items below it. */
const FIELD = /^([\w-]+)[ \t]*[:=](.*(?:\r?\n[ \t-].*)*)/gm;

interface FrontMatter {
  readonly labels: Labels;
  /** The offset past it. */
  readonly end: number;
}

/** The front matter of an advisory has its own id or none: those of related advisories stand in it too. */
function frontMatterOf(text: string): FrontMatter | undefined {
  const [block] = FRONT_MATTER.exec(text.slice(0, 64 * 1024)) ?? [];
  if (block === undefined) return undefined;
  const fields = [...block.matchAll(FIELD)].map(([, name = '', value = '']) => ({
    name,
    text: value
      .replace(/\s#.*|\n[ \t]*-+/g, ' ')
      .trim()
      .replace(/^(["'])([^"']*)\1$/, '$2'),
  }));
  if (fields.length === 0) return undefined;
  const { advisory, rowKey, all } = idsAmong(fields);
  // Without a field that says so, an id under any other name may be another advisory's.
  const id = fields.some(({ name }) => idRank(name) >= 0 || /^(alias(es)?|ghsa|title)$/i.test(name))
    ? (advisory ?? rowKey)
    : undefined;
  const products = fields
    .filter(({ name, text: value }) => productRank(name) >= 0 && /^[^\s[{]+$/.test(value))
    .map((field) => field.text);
  return { end: block.length, labels: { id, aliases: id ? all : [], products: products.slice(0, 1) } };
}

/** The vectors in running text. Each takes the nearest id before it on its line, else after it there, else above. */
export function* readProse(source: string): Generator<Finding> {
  const { text, sourceOffset } = withoutNoise(source);
  const ids = [...text.matchAll(new RegExp(KNOWN_ID, 'gi'))];
  const lineAt = lineFinder(source);
  const isOneLine = (from: number, to: number): boolean => to - from < 2000 && !text.slice(from, to).includes('\n');
  const front = frontMatterOf(text);
  let next = 0;
  for (let at = 0, match; (match = matchAt(START, text, at));) {
    const { vector, end } = extend(text, match);
    at = end;
    if (!isMeantAsVector(vector, match[1])) continue;
    while (next < ids.length && ids[next]!.index < match.index) next++;
    const before = ids[next - 1];
    const after = ids[next];
    const nearest =
      after && isOneLine(end, after.index) && !(before && isOneLine(before.index, match.index)) ? after : before;
    const [, version = ''] = /^\)?&(?:amp;)?version=(\d\.\d)/.exec(text.slice(end, end + 20)) ?? [];
    const start = sourceOffset(match.index);
    const place = { line: lineAt(start) };
    const node = new TextNode(vector, place, { start, raw: source.slice(start, sourceOffset(end - 1) + 1) });
    const scores = [scoreFromNodes(place, { vector: node, claims: [] }, undefined, findSystem(version))];
    const isOfFront = front && Math.min(match.index, nearest?.index ?? 0) < front.end;
    yield { ...(isOfFront ? front.labels : { id: nearest?.[0] }), place, scores };
  }
}
