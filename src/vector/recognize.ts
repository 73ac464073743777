import { MAX_VECTOR_LENGTH } from '../core/limits.js';
import { memoize, memoizeText } from '../core/memoize.js';
import { findSystem, systems } from '../systems/registry.js';
import { isTemporal, type Metric, type System } from '../systems/system.js';
import { scanVector } from './scan.js';
import { tidy } from './tidy.js';

const THREE_PAIRS = /(?<![a-z])[a-z]{1,4} ?: ?[a-z]{1,5}(?:[\s\p{Cf}/]{1,4}[a-z]{1,4} ?: ?[a-z]{1,5}){2}/iu;
const PREFIXED = /(?<![\w-])[a-z][\w-]{0,30}:\d[\d.]{0,8}\/[a-z\d]{1,8}:/i;

/** A prefix or a first pair, then nothing that belongs to a sentence, a row or code. */
const BARE = /^(?:[a-z][\w-]{0,99}(?:[: ]v?)?[\d.]{0,20}\d[ :/#]|cvss[ :/#]|(?=[a-z]{1,4}:))[^\s,;"{}<>|]+$/i;

/** Whether a vector, sound or not, stands anywhere in the text. */
export const holdsVector = (text: string): boolean =>
  text.includes('/') && (PREFIXED.test(text) || THREE_PAIRS.test(text) || /vector=AV%3A/i.test(text));

/** Whether the text begins with more words than a score and a prefix have. Trying to repair it would only take time. */
export const isProse = (text: string): boolean => /^(?:[^\s/]+ +){7}/.test(text);

/** Whether the text as a whole is meant as a vector, sound or not. */
export function isVectorLike(text: string): boolean {
  if (!text.includes(':')) return false;
  if (scanVector(text)) return true;
  const start = text.slice(0, MAX_VECTOR_LENGTH);
  return holdsVector(start.normalize('NFKC')) && BARE.test(tidy(start).text);
}

/** `CVSS:3.1/`, `CVSS2#`, `CVSS:4.0/` */
export const ANY_PREFIX = /^[a-z][\w-]{0,99}?[: ]?v?\d[\d.]{0,20}[/#]/i;

/** Whether the text begins with the prefix of a system that is known here. */
export function hasKnownPrefix(text: string): boolean {
  const [prefix] = ANY_PREFIX.exec(text) ?? [];
  return prefix !== undefined && (/^cvss/i.test(prefix) || findSystem(prefix.slice(0, -1)) !== undefined);
}

/** Whether the text is meant as a vector of ours, and not of another scheme such as OWASP's or SSVC. */
export const isOurVector = (text: string): boolean =>
  isVectorLike(text) && (hasKnownPrefix(text) || /cvss|(?<![a-z])A[VC] ?(:|%3A)/i.test(text));

/** The metrics of a fragment and their values, after any prefix. */
export const pairsIn = (text: string): string[][] =>
  text
    .replace(ANY_PREFIX, '')
    .split('/')
    .filter(Boolean)
    .map((pair) => pair.split(':').map((part) => part.trim()));

/** For what is asked of the same few vectors again and again. A system that is defined later may change the answers. */
export function memoizeVectorText<Value>(derive: (text: string) => Value): (text: string) => Value {
  const forSystems = memoize<readonly System[], (text: string) => Value>(() => memoizeText(derive));
  return (text) => forSystems(systems())(text);
}

const groupOfPairs = memoizeVectorText((text) => {
  const pairs = pairsIn(text);
  const hasOnly = (isOfGroup: (metric: Metric) => boolean): boolean =>
    pairs.every(([code]) =>
      systems().some(({ metrics }) => metrics.some((one) => one.code === code && isOfGroup(one))),
    );
  if (pairs.length === 0 || pairs.some(({ length }) => length !== 2)) return null;
  if (hasOnly(isTemporal)) return 'temporal';
  return hasOnly(({ group }) => group === 'environmental') ? 'environmental' : null;
});

/** The optional group whose metrics are all that a text has, as in `CVSS2#E:U/RL:OF/RC:C`. Threat counts as temporal. */
export const groupOfFragment = (text: string): 'temporal' | 'environmental' | null =>
  text.length > 120 || !text.includes(':') || /(?<!M)AV:/.test(text) ? null : groupOfPairs(text);

/** A vector in which nothing is defined, such as `CVSS:3.0/AV:X/AC:X/…`, is how some tools write "not scored". */
export const isEmptyVector = (text: string): boolean =>
  /^(?:0(?:\.0)?\W{1,3})?[([]?(?:CVSS[:\d.]{0,4}[/#])?(?:[a-z]{1,3}:(?:X|ND|[-_?]|null|undefined)?(?:\/|(?=[)\]]?$))){6,}[)\]]?$/i.test(
    text,
  );
