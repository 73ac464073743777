import { groupBy } from '../../core/collections.js';
import { memoizeText } from '../../core/memoize.js';
import type { ToolRating } from '../../model/finding.js';
import { ratingOf, worstRating, worstScore } from '../../model/ratings.js';
import type { Node } from '../../syntax/node.js';
import { namingOf, plain, wordsOf } from './naming.js';
import { isBlank } from './stated-fields.js';

// What the fields of an object or a row say of how severe it is, where they hold no vector.

type RatingField = Pick<Node, 'name' | 'text' | 'parent'>;

const OTHER_RATING_NAME = /^(security)?(risk|threat)(level|rating|factor)?$|^criticality$/;

/** Tools call their rating by these names too, but many other things as well. */
const VAGUE_RATING_NAME = /^(priority|impact|level|importance|rating|(max|highest)severity|(risk|threat)category)$/;

type RatingRole = 'rating' | 'vague rating' | 'score' | null;

/** What a field of this name may say of a finding that has no vector. */
export const ratingRoleNamed = memoizeText((name): RatingRole => {
  const { role, stem, isSpecific } = namingOf(name);
  if (role === 'severity' || OTHER_RATING_NAME.test(plain(name))) return 'rating';
  if (VAGUE_RATING_NAME.test(plain(name))) return 'vague rating';
  return role === 'score' && (stem === '' || isSpecific) ? 'score' : null;
});

/** In `"severity": { "value": "High" }`, the outer name tells what the value is. */
export const ratingRoleOf = ({ name, parent }: RatingField): RatingRole =>
  parent && /^@?(value|label|level|rating)$/i.test(name) && ratingRoleNamed(parent.name) === 'rating'
    ? 'rating'
    : ratingRoleNamed(name);

export interface FoundRating extends ToolRating {
  /** True if it is in words that we do not know, such as `Kritisch`, or stands under a vague name, such as `level`. */
  readonly isWeak?: boolean;
}

/** A number under "severity" is a score if it has a fraction or lies past the scales that end at 5. */
const isScoreAsSeverity = (text: string): boolean => /^\d+[.,]\d|^([6-9]|10)$/.test(text);

/** A rating, also with figures or marks around it: `High (7.5)`, `1 - Critical`, `SEVERITY_HIGH`, `**Critical**` */
const ratingIn = (text: string): ToolRating['rating'] =>
  ratingOf(text) ??
  ratingOf(
    text
      .normalize('NFKC')
      .replace(/(severity|risk|\P{L})+/giu, ' ')
      .trim(),
  );

/** The worst rating and score among the fields. Undefined if they have neither, known or not. */
export function ratingAmong(fields: readonly RatingField[]): FoundRating | undefined {
  const byRole = groupBy(
    fields.filter((field) => ratingRoleOf(field) !== null && field.text !== ''),
    ratingRoleOf,
  );
  if (byRole.size === 0) return undefined;
  const textsOfRole = (role: RatingRole): string[] => byRole.get(role)?.map(({ text }) => text) ?? [];
  const ratings = textsOfRole('rating');
  const scores = textsOfRole('score');
  const rating = worstRating([...ratings, ...scores].map(ratingIn));
  const statedScore = worstScore([...scores, ...ratings.filter(isScoreAsSeverity)]);
  if (statedScore !== undefined) return { rating: rating === 'NONE' ? undefined : rating, statedScore };
  if (rating) return { rating };
  // What cannot be read is still a finding, so that a gate says that it was not judged.
  const isUnknown =
    ratings.some((text) => /^(unknown|untriaged|unassigned|[1-9]\d?)$/i.test(text)) ||
    scores.some((text) => /^[1-9]/.test(text));
  if (isUnknown) return { rating };
  const isWord = (text: string): boolean => text.length < 40 && !isBlank(text);
  const words = (ratings.some(isWord) ? ratings : textsOfRole('vague rating')).filter(isWord);
  return words.length > 0 ? { rating: worstRating(words.map(ratingIn)), isWeak: true } : undefined;
}

/** Whether a rating is reason enough to take a document for a report. */
export const isKnownRating = (rated: FoundRating | undefined): boolean =>
  rated !== undefined && !rated.isWeak && ('rating' in rated || 'statedScore' in rated);

/** Whether a gate can go by it. */
export const isKnown = (rated: ToolRating | undefined): boolean => (rated?.rating ?? rated?.statedScore) !== undefined;

const TOTAL =
  /^((grand|sub)[ -]?)?(totals?|sum|average|avg|mean|median|max(imum)?|min(imum)?|overall|count)( (cvss|score|risk|findings|vulnerabilities))*:?$/i;
const COUNT_NAME = /\b(counts?|totals?|number|num|amount|quantity|percent\w*|findings|vulnerabilities|issues|value)\b/;

/** Whether the fields are a total or an average, by their own word, or only say how many findings have a rating. */
export function isTotal(fields: readonly RatingField[]): boolean {
  const others = fields.filter(({ name, text }) => text !== '' && ratingRoleNamed(name) === null);
  const isFigure = ({ text }: RatingField): boolean => /^[\d.,% ]+$/.test(text);
  const words = others.filter((field) => !isFigure(field));
  if (words.length > 0) return words.every(({ text }) => TOTAL.test(text));
  return (
    others.some(({ name }) => COUNT_NAME.test(wordsOf(name))) &&
    !others.some(({ name }) => /\bid\b/.test(wordsOf(name)))
  );
}

/**
 * Whether a row is part of a tally below its table, as `High,3` and `Severity,Count` are. Under the heading of a score,
 * the number may be one, unless an empty row has ended the table. Under that of an id, it is always one.
 */
export function isTally(fields: readonly RatingField[], isAfterGap: boolean): boolean {
  const filled = fields.filter(({ text }) => text !== '');
  const isCount = ({ text }: RatingField): boolean =>
    /^(\d+|[\d.,]+ ?%)$/.test(text) || TOTAL.test(text) || (COUNT_NAME.test(text.toLowerCase()) && text.length < 20);
  const [word, other] = filled.filter((field) => !isCount(field));
  if (!word || other || filled.length < 2 || !(ratingIn(word.text) ?? ratingRoleNamed(word.text))) return false;
  if (ratingRoleOf(word) === null) return true;
  const mayBeOwn = ({ name, text }: RatingField): boolean =>
    !/^\d/.test(text)
      ? !TOTAL.test(text)
      : /\bid\b/.test(wordsOf(name)) || (!isAfterGap && ratingRoleNamed(name) === 'score');
  return !filled.some((field) => field !== word && mayBeOwn(field)) && filled.indexOf(word) < filled.length - 1;
}
