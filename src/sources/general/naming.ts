import { memoizeText } from '../../core/memoize.js';
import { fold } from '../../core/text.js';
import type { VersionLabel } from '../shared/from-nodes.js';

/** What a key, element name or heading says of its value. */
export interface Naming {
  readonly role: 'vector' | 'score' | 'severity' | undefined;
  /** `3.1`, `3`, or empty. */
  readonly version: string;
  readonly group: 'base' | 'temporal' | 'threat' | 'environmental' | undefined;
  /** The words that are left, such as the source in `nvd_score_v3`. */
  readonly stem: string;
  /** Whether it says CVSS, a version or a group, and so means no other scale. */
  readonly isSpecific: boolean;
}

/** The `3` and `1` of `CVSS v3.1`, `cvss31` and `V3_1` */
const VERSION = /(?:cvss ?v? ?|\bv ?)([234])(?:[. ]?([01]))?(?!\d)|\b([234])\.([01])\b/;
const GROUPS = ['temporal', 'threat', 'environmental', 'base'] as const;
const FILLER =
  /^(cvss|vectors?|strings?|str|scores?|scoring|severity|rating|value|metrics?|overall|final|total|calculated|numeric|num|vuln(erability)?|finding|security|cve|base|temporal|threat|environmental)$/;
/** Other measures, and facts about a score. */
const NO_CLAIM =
  /\b(impact\w*|exploit\w*|epss|risk|priority|vpr|sub\w*|max\w*|min|minimum|avg|average|highest|version|source|date|time|percentile|count|type|url|link|id|asset|confidence|qod|threshold|notes?|comments?|rationale)\b/;

export const wordsOf = memoizeText((name) =>
  name
    .replace(/cvss/gi, ' cvss ')
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replace(/(\d)([a-z])/g, '$1 $2')
    .replace(/(vector|score|severity)(v?\d)?/g, ' $1 $2')
    .replace(/ s(?![a-z\d])/g, 's')
    .replace(/\btemp\b/g, 'temporal')
    .replace(/\benv\b/g, 'environmental')
    .replace(/(?<!\d)\.|\.(?!\d)|[^\p{L}\p{N}.]+/gu, ' ')
    .replace(/ +/g, ' ')
    .trim(),
);

export const namesOtherMeasure = (name: string): boolean => NO_CLAIM.test(wordsOf(name));

function roleOf(words: string, isSpecific: boolean, stem: string): Naming['role'] {
  if (/\bvectors?\b/.test(words) && !/\b(score|severity|source)$/.test(words)) return 'vector';
  if (NO_CLAIM.test(words)) return undefined;
  if (!/\bscores?\b/.test(words) && (/\bseverity\b/.test(words) || (isSpecific && /\brating\b/.test(words))))
    return 'severity';
  const isBare = stem === '' && (words === 'overall' || (isSpecific && words !== 'threat'));
  return /\b(scores?|cvss)\b/.test(words) || isBare ? 'score' : undefined;
}

export const namingOf = memoizeText((name): Naming => {
  // `score3` is `score v3`.
  const words = wordsOf(name).replace(/(?<=\b(?:vector|score|severity) )(?=[234][01]?\b(?!\.))/, 'v');
  const [spelled, major = '', minor, bareMajor, bareMinor] = VERSION.exec(words) ?? [];
  const version = [bareMajor ?? major, bareMinor ?? minor].filter(Boolean).join('.');
  const rest = (spelled ? words.replace(spelled, ' ') : words).split(' ');
  const group = GROUPS.find((word) => rest.includes(word));
  const stem = rest.filter((word) => word && !FILLER.test(word)).join(' ');
  const isSpecific = words.includes('cvss') || version !== '' || group !== undefined;
  return { role: roleOf(words, isSpecific, stem), version, group, stem, isSpecific };
});

/** People write "CVSS v3.0" above vectors of 3.1, so a name is held to its major version only. */
export function labelOf(name: string): VersionLabel | undefined {
  const { version } = namingOf(name);
  return version ? { name, version: version.charAt(0), hint: version } : undefined;
}

/** Whether two versions, of which either may be open, can be the same. */
export const canAgree = (a: string, b: string): boolean => a === '' || b === '' || a[0] === b[0];

/** A name without case and punctuation: `Package_Name` and `@packageName` are `packagename`. */
export const plain = memoizeText((name) => fold(name.replace(/^@/, '')));

/** Whether what stands under the name is another finding than the one around it. `deduplicated` says no such thing. */
export const isAside = memoizeText((name) => /\b(related|similar|see ?also|duplicate)/.test(wordsOf(name)));

/** A list under such a name holds several opinions on one finding, or its other names, and not several findings. */
export const isListOfOneFinding = memoizeText((name) =>
  /cvss|score|rating|severit|metric|identifier|alias/i.test(name),
);
