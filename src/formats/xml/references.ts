const PREDEFINED = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }));
const REFERENCE = /&(?:(#\d+|#x[\da-fA-F]+|\w+);)?/g;

export const FORBIDDEN_CHARACTER = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

function resolve(name = ''): string | undefined {
  if (!name.startsWith('#')) return PREDEFINED.get(name);
  const code = Number(`0${name.slice(1)}`);
  const char = code <= 0x10ffff ? String.fromCodePoint(code) : '\0';
  return FORBIDDEN_CHARACTER.test(char) ? undefined : char;
}

/** The first `&` that begins neither a character reference nor one of XML's five entities. */
export function badReference(text: string): RegExpExecArray | undefined {
  if (!text.includes('&')) return undefined;
  for (const match of text.matchAll(REFERENCE)) if (resolve(match[1]) === undefined) return match;
  return undefined;
}

export const resolveReferences = (text: string): string =>
  text.includes('&')
    ? text.replace(REFERENCE, (reference, name: string | undefined) => resolve(name) ?? reference)
    : text;
