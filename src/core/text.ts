import { countBelow } from './collections.js';

// Control characters, line separators, text-direction overrides, and what XML cannot hold.
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069\ufffe\uffff]/gu;

const unicodeEscape = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Spells out as `\uXXXX` whatever could drive a terminal. */
export const printable = (text: string): string => text.replace(UNPRINTABLE, unicodeEscape);

/** `printable`, made reversible: a backslash that would pass for such an escape is spelled out too. */
export const escapeText = (text: string): string => printable(text.replace(/\\(?=u[\da-f]{4})/g, unicodeEscape));

export const unescapeText = (text: string): string =>
  text.replace(/\\u([\da-f]{4})/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));

/** JSON that is safe to print: `JSON.stringify` leaves DEL, C1 controls and direction overrides as they are. */
export const printableJson = (value: unknown, indent?: number): string =>
  JSON.stringify(value, null, indent).replace(/[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g, unicodeEscape);

/** A value from the input, short and harmless enough to stand in a message. */
export function quote(value: unknown, maxLength = 60): string {
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? 'a list' : 'an object';
  if (typeof value !== 'string') return typeof value === 'function' ? 'a function' : String(value);
  return `"${printable(value.length > maxLength ? `${value.slice(0, maxLength)}…` : value)}"`;
}

/** Drops case and punctuation, so that `attackVector`, `attack-vector` and `Attack Vector` are one name. */
export const fold = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '');

export const titleCase = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1).toLowerCase();

export const formatCount = (count: number): string => String(Math.round(count)).replace(/\B(?=(\d{3}){1,7}$)/g, ',');

export const plural = (count: number, noun: string): string => `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;

/** A carriage return that ends a line by itself becomes a line feed. No offset changes. */
export const mendLoneReturns = (text: string): string => (text.includes('\r') ? text.replace(/\r(?!\n)/g, '\n') : text);

/** A copy. A slice would keep alive the whole chunk that it was cut from. */
export const detached = (text: string): string => (text.length < 13 ? text : ` ${text}`.slice(1));

/** The engine's one copy of a text that is a property key. Two such are compared by address alone. */
export const internalized = (text: string): string =>
  // Without a prototype the object is a plain hash table, so V8 makes no hidden class for each new text.
  Object.keys({ __proto__: null, [text]: 0 })[0]!;

export function countNewlines(text: string, from = 0, to = text.length): number {
  // The slice keeps the search from running on past `to`, which is quadratic on one long line.
  const part = text.slice(from, to);
  let count = 0;
  for (let at = part.indexOf('\n'); at >= 0; at = part.indexOf('\n', at + 1)) count++;
  return count;
}

/** Turns offsets in a text into line numbers, reading the text once. */
export function lineFinder(text: string, firstLine = 1): (offset: number) => number {
  const breaks: number[] = [];
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) breaks.push(at);
  return (offset) => firstLine + countBelow(breaks, offset);
}

/** `68 scores, 41 checked against a stated score`; the second part only where not all were. */
export const describeChecked = (scores: number, checked: number): string =>
  plural(scores, 'score') + (checked < scores ? `, ${formatCount(checked)} checked against a stated score` : '');

/** `+` builds a tree of strings that each document would have to walk again; `join` builds one flat string. */
export const flatten = (text: string): string => [text.slice(0, 1), text.slice(1)].join('');

/** Two FNV-1a hashes, as sixteen hexadecimal digits. */
export function hash(text: string): string {
  let [first, second] = [0x811c9dc5 | 0, 0x2545f491];
  for (let at = 0; at < text.length; at++) {
    const char = text.charCodeAt(at);
    first = Math.imul(first ^ char, 0x01000193) ^ (first >>> 15);
    second = Math.imul(second ^ char, 0x01000193) ^ (second >>> 15);
  }
  return [first, second].map((half) => (half >>> 0).toString(16).padStart(8, '0')).join('');
}
