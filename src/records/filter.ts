import { UsageError } from '../core/issue.js';
import { quote } from '../core/text.js';
import type { ScoreRecord } from './record.js';
import { findSystem, getSystem, systems, type SystemName } from '../systems/registry.js';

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

function idsFor(name: SystemName): string[] {
  const [, major] = typeof name === 'string' ? (/^(?:cvss[:-]?)?v?(\d)(?:\.x)?$/i.exec(name) ?? []) : [];
  const family = systems().filter(({ id }) => major && id.startsWith(`CVSS:${major}.`));
  return (family.length > 0 ? family : [getSystem(name)]).map(({ id }) => id);
}

/** A record that could not be read passes unless it is known not to match, so that its error is seen. */
export function createFilter({ system, source, minScore = 0 }: FilterOptions): (record: ScoreRecord) => boolean {
  if (!(minScore >= 0 && minScore <= 10))
    throw new UsageError(`the minimum score must be a number from 0 to 10, not ${quote(minScore)}`);
  const ids = system === undefined ? undefined : [system].flat().flatMap(idsFor);
  const sources = source === undefined ? undefined : [source].flat().map(asWords);
  return (record) => {
    const unread = record.vector === null;
    if (ids && record.system !== null && !ids.includes(record.system)) return false;
    if (sources && !(record.source === null ? unread : sources.some((name) => asWords(record.source!).includes(name))))
      return false;
    return !record.scores || record.scores.overall >= minScore;
  };
}

function rank({ system, vector, type }: ScoreRecord): number {
  const known = vector === null ? undefined : findSystem(system ?? '');
  if (!known) return -1;
  return (known.name === 'CVSS' ? Math.round(Number(known.version) * 100) : 0) + (type === 'Primary' ? 1 : 0);
}

/** Keeps one record an id: the newest CVSS version, then Primary, then the first. Records without an id all stay. */
export class BestRecords {
  private readonly kept = new Map<string | number, ScoreRecord>();

  add(record: ScoreRecord): void {
    const key = record.id ?? this.kept.size;
    const rival = this.kept.get(key);
    if (!rival || rank(record) > rank(rival)) this.kept.set(key, record);
  }

  /** In the order in which the ids first came. */
  records(): Iterable<ScoreRecord> {
    return this.kept.values();
  }
}
