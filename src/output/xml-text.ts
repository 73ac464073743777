import { fragment } from '../core/xml-builder.js';

/** Text without control characters, made fit for an attribute or an element. */
export function xmlText(text: string): string {
  // Most labels need no escaping, and the builder is slow.
  if (/^[\w .,:@/()+-]*$/.test(text)) return text;
  // The builder leaves what looks like a reference as it is, which would turn the text "&lt;" into "<".
  return fragment()
    .ele('e', { a: text.replaceAll('&', '&amp;') })
    .toString()
    .slice('<e a="'.length, -'"/>'.length);
}
