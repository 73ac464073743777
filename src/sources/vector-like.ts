import { MAX_VECTOR_LENGTH } from '../core/limits.js';
import { scanVector } from '../vector/scan.js';
import { tidy } from '../vector/tidy.js';

const THREE_PAIRS = /(?<![a-z])[a-z]{1,4} ?: ?[a-z]{1,5}(?:[\s\p{Cf}/]{1,4}[a-z]{1,4} ?: ?[a-z]{1,5}){2}/iu;
const PREFIXED = /(?<![\w-])[a-z][\w-]{0,30}:\d[\d.]{0,8}\/[a-z\d]{1,8}:/i;

/** A prefix or a first pair, then nothing that belongs to a sentence, a row or code. */
const BARE = /^(?:[a-z][\w-]*(?:[: ]v?)?[\d.]*\d[ :/#]|cvss[ :/#]|(?=[a-z]{1,4}:))[^\s,;"{}<>|]+$/i;

/** Whether a vector, sound or not, stands anywhere in the text. */
export const holdsVector = (text: string): boolean =>
  text.includes('/') && (PREFIXED.test(text) || THREE_PAIRS.test(text) || /vector=AV%3A/i.test(text));

/** Whether the text as a whole is meant as a vector, sound or not. */
export function isVectorLike(text: string): boolean {
  if (!text.includes(':')) return false;
  if (scanVector(text)) return true;
  const start = text.slice(0, MAX_VECTOR_LENGTH);
  return holdsVector(start.normalize('NFKC')) && BARE.test(tidy(start).draft.text);
}
