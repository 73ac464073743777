import { SEVERITIES, type Severity } from '../systems/definition.js';
import { CVSS_3_1 } from '../systems/registry.js';
import { severityOf } from '../vector/group-scores.js';
import { scoreIn } from '../vector/stated.js';
import type { Labels } from './labels.js';

const WORDS: Readonly<Record<Severity, readonly string[]>> = {
  NONE: ['none', 'info', 'informational', 'information', 'log', 'debug', 'ok', 'pass', 'passed'],
  LOW: ['low', 'negligible', 'unimportant'],
  MEDIUM: ['medium', 'moderate'],
  HIGH: ['high', 'important'],
  CRITICAL: ['critical', 'very high'],
};

const BY_WORD = new Map(SEVERITIES.flatMap((rating) => WORDS[rating].map((word) => [word, rating] as const)));

/** The rating that a word stands for. Undefined for `unknown`, and any other that says nothing. */
export const ratingOf = (word: string | null | undefined): Severity | undefined =>
  BY_WORD.get(word?.toLowerCase() ?? '');

/** How scanners say that nobody has rated a finding. */
const UNRATED =
  /^(unknown|untriaged|unassigned|unrated|unscored|undefined|unspecified|not.?(defined|rated|set)|n\/?a|-|)$/i;

/** The labels for a named scanner's own rating. `first` is given for one that counts its five ratings from there on. */
export function toolRating(text: string | null | undefined, first?: number): Pick<Labels, 'rating' | 'unjudged'> {
  const isNumbered = first !== undefined && /^\d(\.0)?$/.test(text ?? '');
  const rating = isNumbered ? SEVERITIES[Number(text) - first] : ratingOf(text);
  return { rating, unjudged: rating === undefined && !UNRATED.test(text ?? '') };
}

/** The band of a score, on the scale that CVSS 3 and 4 share. */
export const bandOf = (score: number): Severity => severityOf(CVSS_3_1, score);

export const worstRating = (ratings: readonly (Severity | undefined)[]): Severity | undefined =>
  SEVERITIES.findLast((rating) => ratings.includes(rating));

/** The highest of these values that is a score. Scanners write 0 for what nobody has scored. */
export function worstScore(values: readonly unknown[]): number | undefined {
  let worst = 0;
  for (const value of values) {
    const score = value === undefined ? 0 : (scoreIn(value) ?? 0);
    if (score > worst && score <= 10) worst = score;
  }
  return worst > 0 ? worst : undefined;
}

/** An advisory in a feed is a finding only if someone has scored or rated it. */
export const advisoryRating = (words: readonly string[]): Severity => worstRating(words.map(ratingOf)) ?? 'NONE';
