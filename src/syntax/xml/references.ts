import type { Escapes } from '../span.js';

const PREDEFINED = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }));
const FORBIDDEN_CHARACTER = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;
export const CDATA_START = '<![CDATA[';

/** The text of `&name;`, if it is a character reference or one of XML's five entities. */
export function resolveReference(name: string): string | undefined {
  if (!name.startsWith('#') || !/^#(\d+|x[\da-fA-F]+)$/.test(name)) return PREDEFINED.get(name);
  const code = Number(`0${name.slice(1)}`);
  const char = code <= 0x10ffff ? String.fromCodePoint(code) : '\0';
  return FORBIDDEN_CHARACTER.test(char) ? undefined : char;
}

const decodeReference = (escape: string): string => resolveReference(escape.slice(1, -1)) ?? escape;

export const TEXT_ESCAPES: Escapes = {
  pattern: /&[^&;]*;|\r\n?|<!\[CDATA\[[^]*?\]\]>|<!--[^]*?-->|<\?[^]*?\?>/g,
  decode(escape) {
    if (escape.startsWith('&')) return decodeReference(escape);
    if (escape.startsWith(CDATA_START)) return escape.slice(CDATA_START.length, -']]>'.length);
    return escape.startsWith('\r') ? '\n' : '';
  },
  inset: (escape) => (escape.startsWith(CDATA_START) ? CDATA_START.length : undefined),
};

export const ATTRIBUTE_ESCAPES: Escapes = {
  pattern: /&[^&;]*;|\r\n|[\t\n\r]/g,
  decode: (escape) => (escape.startsWith('&') ? decodeReference(escape) : ' '),
};
