import type { ClaimAt, Site } from '../model/found-score.js';
import { withoutToolSpelling } from '../sources/shared/value-parts.js';
import type { Node } from '../syntax/node.js';
import { NUMERAL, RATING } from '../vector/stated.js';
import { tidy } from '../vector/tidy.js';

const SCORE_BESIDE = new RegExp(String.raw`${NUMERAL.source.replace('[+-]?', '')}(?:\s*[(/]?${RATING.source})?`, 'i');

/** Where the vector itself stands in a value that may also hold a link, a score or a rating. */
function innerVector(node: Node): { inner: Node; claims: ClaimAt[] } {
  const tidied = tidy(node.text);
  const { score, isLink } = tidied;
  if (score === undefined && !isLink) return { inner: node, claims: [] };
  const start = tidied.positionOf(0);
  const end = tidied.positionOf(tidied.text.length - 1) + 1;
  // Blanking the vector keeps its version number from being taken for the score.
  const outside = node.text.slice(0, start).padEnd(end, '_') + node.text.slice(end);
  const beside = isLink ? null : SCORE_BESIDE.exec(outside);
  return {
    inner: node.part(start, end),
    claims: beside ? [['score', node.part(beside.index, beside.index + beside[0].length)]] : [],
  };
}

/**
 * The site with only the vector itself as its `vector`, so that an edit leaves what stands around it: the link in
 * `https://…#VECTOR`, the score in `9.8 VECTOR`, and a tool's `CVSS2#`, unless FIRST's schema refuses that.
 */
export function withoutSurroundings(site: Site): Site {
  if (!site.vector?.hasParts) return site;
  const { inner, claims } = innerVector(site.vector);
  const vector = site.first ? inner : withoutToolSpelling(inner);
  return vector === site.vector ? site : { ...site, vector, claims: [...site.claims, ...claims] };
}

const PERCENT_ENCODED = /%(?:3a|2f)/gi;

export const percentDecoded = (text: string): string => text.replace(PERCENT_ENCODED, decodeURIComponent);

/** A new vector for a link, encoded as far as the old one was. */
export const encodedLike = ({ text: old, whole }: Node, text: string): string =>
  text.replace(/[:/]/g, (char) => {
    const encoded = encodeURIComponent(char);
    return whole.text.includes('://') && old.toUpperCase().includes(encoded) ? encoded : char;
  });
