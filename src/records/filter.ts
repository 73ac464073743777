import { UsageError } from '../core/issue.js';
import { quote } from '../core/text.js';
import type { ScoreRecord } from '../model/record.js';
import { findingSeverity } from '../model/severity.js';
import { idsOfSystems, type SystemName } from '../systems/registry.js';

export interface FilterOptions {
  /** Keep these systems only. `3` stands for 3.0 and 3.1. */
  readonly system?: SystemName | readonly SystemName[] | undefined;
  /** Keep the scores of these sources only, whatever the letter case. Whole words of the name are enough: `nvd`. */
  readonly source?: string | readonly string[] | undefined;
  /** Keep the records whose score, or whose finding's rating or stated score, reaches this. */
  readonly minScore?: number | undefined;
  /** Leave out the findings that their document, or a profile's rule, sets aside. */
  readonly skipSuppressed?: boolean | undefined;
}

const asWords = (name: string): string =>
  ` ${name
    .toLowerCase()
    .split(/[^\p{L}\p{N}]+/u)
    .join(' ')
    .trim()} `;

/** A test of whether a source's name has these whole words, whatever their case. */
export function sourceTest(words: string): (source: string) => boolean {
  const wanted = asWords(words);
  return (source) => asWords(source).includes(wanted);
}

export function textList(option: string, given: unknown): string[] {
  const texts = [given].flat();
  if (texts.every((text) => typeof text === 'string')) return texts;
  throw new UsageError(`${option} must be text or a list of texts`);
}

export interface Filter {
  /** Whether `system` and `source` keep a score. One that could not be read passes, so that its error is seen. */
  isChosen(record: ScoreRecord): boolean;
  /** Whether they keep a finding without a vector. To name any system is to ask for vectors alone. */
  isChosenUnscored(record: ScoreRecord): boolean;
  reachesMinimum(record: ScoreRecord): boolean;
  /** Whether the user has said whose scores count. */
  readonly picksScores: boolean;
}

export function createFilter({ system, source, minScore = 0 }: FilterOptions): Filter {
  if (!(minScore >= 0 && minScore <= 10))
    throw new UsageError(`the minimum score must be a number from 0 to 10, not ${quote(minScore)}`);
  const ids = idsOfSystems(system);
  const sources = source === undefined ? undefined : textList('source', source).map(sourceTest);
  const isFromSource = (name: string | null): boolean =>
    !sources || (name !== null && sources.some((isFrom) => isFrom(name)));
  return {
    isChosen: (record) =>
      (!ids || record.system === null || ids.includes(record.system)) &&
      (isFromSource(record.source) || (record.source === null && record.vector === null)),
    picksScores: ids !== undefined || sources !== undefined,
    isChosenUnscored: (record) => !ids && isFromSource(record.source),
    reachesMinimum: (record) => minScore === 0 || (findingSeverity(record)?.reaches ?? minScore) >= minScore,
  };
}
