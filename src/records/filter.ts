import { UsageError } from '../core/issue.js';
import { quote } from '../core/text.js';
import type { ScoreRecord } from './record.js';
import { getSystem, systems, type SystemName } from '../systems/registry.js';
import type { System } from '../systems/system.js';

export interface FilterOptions {
  /** Keep these systems only. `3` stands for 3.0 and 3.1. */
  readonly system?: SystemName | readonly SystemName[];
  /** Keep the scores of these sources only, whatever the letter case. Whole words of the name are enough: `nvd`. */
  readonly source?: string | readonly string[];
  /** Keep overall scores of at least this. */
  readonly minScore?: number;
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

/** `3` stands for 3.0 and 3.1. */
export function systemsNamed(name: SystemName): System[] {
  const [, major] = typeof name === 'string' ? (/^(?:cvss[:-]?)?v?(\d)(?:\.x)?$/i.exec(name) ?? []) : [];
  const family = systems().filter(({ id }) => major && id.startsWith(`CVSS:${major}.`));
  return family.length > 0 ? family : [getSystem(name)];
}

/** A record that could not be read passes unless it is known not to match, so that its error is seen. */
export function createFilter({ system, source, minScore = 0 }: FilterOptions): (record: ScoreRecord) => boolean {
  if (!(minScore >= 0 && minScore <= 10))
    throw new UsageError(`the minimum score must be a number from 0 to 10, not ${quote(minScore)}`);
  const ids =
    system === undefined
      ? undefined
      : [system]
          .flat()
          .flatMap(systemsNamed)
          .map(({ id }) => id);
  const sources = source === undefined ? undefined : textList('source', source).map(sourceTest);
  return (record) => {
    const unread = record.vector === null;
    if (ids && record.system !== null && !ids.includes(record.system)) return false;
    if (sources && !(record.source === null ? unread : sources.some((isFrom) => isFrom(record.source!)))) return false;
    return !record.scores || record.scores.overall >= minScore;
  };
}
