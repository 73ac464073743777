import { NAME_PART } from './names.js';

const S = '[ \\t\\r\\n]';
const LITERAL = `(?:"[^"]*"|'[^']*')`;
const pseudoAttribute = (name: string, value: string): string => `(?:${S}+${name}${S}*=${S}*(?:"${value}"|'${value}'))`;

/** `<?xml version="1.0" encoding="UTF-8"?>` */
export const DECLARATION = new RegExp(
  `^<\\?xml${pseudoAttribute('version', '1\\.\\d+')}${pseudoAttribute('encoding', '[A-Za-z][\\w.-]*')}?` +
    `${pseudoAttribute('standalone', '(?:yes|no)')}?${S}*\\?>$`,
);
/** `<?target ` */
export const INSTRUCTION = new RegExp(`^<\\?(${NAME_PART})(?:${S}|\\?>)`, 'u');

/** `<!DOCTYPE report SYSTEM "report.dtd"`, up to its `[` or `>` */
const DOCTYPE_START = new RegExp(
  `<!DOCTYPE${S}+[^\\s<>[\\]"']+(?:${S}+(?:SYSTEM|PUBLIC${S}+${LITERAL})${S}+${LITERAL})?${S}*([[>])`,
  'y',
);
const SUBSET_PARTS = [
  `${S}+`,
  '%[^\\s;<]+;',
  '<!--(?:(?!--)[^])*?-->',
  '<\\?[^]*?\\?>',
  `<!ELEMENT${S}+[^\\s<>]+${S}+(?:EMPTY|ANY|\\([^<>"']*\\)[?*+]?)${S}*>`,
  `<!(?:ATTLIST|NOTATION)${S}[^<>"']*(?:${LITERAL}[^<>"']*)*>`,
];
const SUBSET_PART = new RegExp(SUBSET_PARTS.join('|'), 'y');
const SUBSET_END = new RegExp(`\\]${S}*>`, 'y');

function endOf(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

/** How far a DOCTYPE is sound, and whether that is its end. Nothing in it is applied or fetched. */
export function scanDoctype(text: string, start: number): { at: number; isComplete: boolean } {
  let at = endOf(DOCTYPE_START, text, start);
  if (at < 0) return { at: start, isComplete: false };
  if (text[at - 1] === '>') return { at, isComplete: true };
  for (let next; (next = endOf(SUBSET_PART, text, at)) >= 0;) at = next;
  const end = endOf(SUBSET_END, text, at);
  return { at: Math.max(at, end), isComplete: end >= 0 };
}
