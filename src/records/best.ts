import { UsageError } from '../core/issue.js';
import { findSystem } from '../systems/registry.js';
import { sourceTest, textList } from './filter.js';
import type { ScoreRecord } from './record.js';

export interface BestOptions {
  /** Keep one record an id: the newest version, Primary first. */
  readonly best?: boolean;
  /** With `best`: sources in order of trust, which outrank all else. `highest` stands for the highest score. */
  readonly prefer?: string | readonly string[];
}

type Criterion = (record: ScoreRecord) => number;

function versionRank({ system }: ScoreRecord): number {
  const known = findSystem(system ?? '');
  return known?.name === 'CVSS' ? Number(known.version) : 0;
}

function preference(name: string): Criterion {
  if (name.toLowerCase() === 'highest') return ({ scores }) => scores?.overall ?? 0;
  const isFrom = sourceTest(name);
  return ({ source }) => Number(source !== null && isFrom(source));
}

/** Keeps one record an id: by the user's preferences, the newest CVSS version, Primary, then the first. */
class BestRecords {
  private readonly kept = new Map<string | number, ScoreRecord>();
  private readonly criteria: readonly Criterion[];

  constructor(preferences: readonly string[]) {
    this.criteria = [
      ({ vector }) => Number(vector !== null),
      ...preferences.map(preference),
      versionRank,
      ({ type }) => Number(type === 'Primary'),
    ];
  }

  /** Records without an id all stay. */
  add(record: ScoreRecord): void {
    const key = record.id ?? this.kept.size;
    const rival = this.kept.get(key);
    const deciding = rival && this.criteria.find((criterion) => criterion(record) !== criterion(rival));
    if (!rival || (deciding && deciding(record) > deciding(rival))) this.kept.set(key, record);
  }

  /** In the order in which the ids first came. */
  records(): Iterable<ScoreRecord> {
    return this.kept.values();
  }
}

export function createBest({ best, prefer }: BestOptions): BestRecords | undefined {
  if (prefer !== undefined && !best) throw new UsageError('prefer says which record is the best, so it needs best too');
  const names = textList('prefer', prefer ?? []).flatMap((list) => list.split(','));
  return best ? new BestRecords(names.map((name) => name.trim())) : undefined;
}
