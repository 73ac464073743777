import { getOrAdd } from '../core/collections.js';
import { UsageError } from '../core/issue.js';
import { affectedKey, affectedOrNone, withAffected, type Affected } from '../model/affected.js';
import { evidenceOf, gravityOf, vulnerabilityKey } from '../model/evidence.js';
import { isFailed, type ScoreRecord } from '../model/record.js';
import { findSystem, idsOfSystems } from '../systems/registry.js';
import { sourceTest, textList } from './filter.js';

export interface BestOptions {
  /** Keep one score for each vulnerability and product: CVSS 2.0 last, Primary first, then the newest version. */
  readonly best?: boolean | undefined;
  /** With `best`: sources or versions in order of trust, which outrank all else. `highest` stands for the highest score. */
  readonly prefer?: string | readonly string[] | undefined;
}

type Criterion = (record: ScoreRecord) => number;

function versionRank({ system }: ScoreRecord): number {
  const known = findSystem(system ?? '');
  return known?.name === 'CVSS' ? Number(known.version) : 0;
}

const VERSION = /^(?:cvss[:-]?)?v?\d(?:\.[\dx])?$/i;

/** Whether an item of `prefer` is a source's name, and neither a version nor `highest`. */
export const namesSource = (name: string): boolean => name.toLowerCase() !== 'highest' && !VERSION.test(name);

function preference(name: string): Criterion {
  if (VERSION.test(name)) {
    const ids = idsOfSystems(name)!;
    return ({ system }) => Number(system !== null && ids.includes(system));
  }
  if (!namesSource(name)) return gravityOf;
  const isFrom = sourceTest(name);
  return ({ source }) => Number(source !== null && isFrom(source));
}

interface Choice {
  readonly affected: Affected | undefined;
  record: ScoreRecord;
  /** When the record came, since of two equal ones the first wins. */
  order: number;
}

interface Opinions {
  /** By product. The key `''` is for records without one, which are opinions on every product. */
  readonly choices: Map<string, Choice>;
  /** Kept only once it has come under a second id. */
  names?: Set<string>;
}

const namesOf = ({ id, aliases = [] }: ScoreRecord): string[] => [id!, ...aliases];

/**
 * Chooses among the opinions on each vulnerability, for each product apart: by the user's preferences, anything before
 * CVSS 2.0, Primary, the newest version, the highest score, and then the first.
 */
class BestRecords {
  private readonly kept = new Map<string, Opinions>();
  private readonly criteria: readonly Criterion[];
  /** An error is told only by its record, so that must not lose to a better one. */
  private readonly failed: ScoreRecord[] = [];
  private count = 0;

  constructor(readonly preferences: readonly string[]) {
    this.criteria = [
      (record) => (record.vector !== null ? 2 : Number(evidenceOf(record) !== undefined)),
      ...preferences.map(preference),
      // Among findings without a vector, the worst counts.
      (record) => (record.vector === null ? gravityOf(record) : Number(record.system !== 'CVSS:2.0')),
      ({ type }) => Number(type === 'Primary'),
      versionRank,
      gravityOf,
    ];
  }

  private isBetter(one: Choice, held: Choice): boolean {
    const deciding = this.criteria.find((criterion) => criterion(one.record) !== criterion(held.record));
    return deciding ? deciding(one.record) > deciding(held.record) : one.order < held.order;
  }

  /** Records without an id all stay. */
  add(record: ScoreRecord): void {
    if (isFailed(record)) {
      this.failed.push(record);
      return;
    }
    const order = this.count++;
    const key = vulnerabilityKey(record) ?? String(order);
    const vulnerability = getOrAdd(this.kept, key, () => ({ choices: new Map() }));
    const { choices } = vulnerability;
    const [first] = choices.values();
    if (first && first.record.id !== record.id) vulnerability.names ??= new Set(namesOf(first.record));
    if (vulnerability.names) for (const alias of namesOf(record)) vulnerability.names.add(alias);
    for (const affected of affectedOrNone(record)) {
      const product = affected ? affectedKey(affected) + (affected.component.file ?? '') : '';
      const held = choices.get(product);
      if (!held || this.isBetter({ affected, record, order }, held)) choices.set(product, { affected, record, order });
    }
  }

  /** In the order in which the vulnerabilities first came. Products whose best is the same share a record. */
  *records(): Generator<ScoreRecord> {
    for (const { choices, names } of this.kept.values()) {
      const general = choices.get('');
      const shared = new Map<string, { record: ScoreRecord; affected: Affected[] }>();
      for (const own of choices.values()) {
        if (own === general && choices.size > 1) continue;
        const { record } = general && this.isBetter(general, own) ? general : own;
        const key = JSON.stringify([record.vector ?? evidenceOf(record), record.source, record.type]);
        const { affected } = getOrAdd(shared, key, () => ({ record, affected: [] }));
        if (own.affected) affected.push(own.affected);
      }
      for (const { record, affected } of shared.values()) {
        const joined = names ? { ...record, aliases: [...names].filter((name) => name !== record.id) } : record;
        yield withAffected(joined, affected);
      }
    }
    yield* this.failed;
  }
}

export function createBest({ best, prefer }: BestOptions): BestRecords | undefined {
  if (prefer !== undefined && !best) throw new UsageError('prefer says which record is the best, so it needs best too');
  const names = textList('prefer', prefer ?? []).flatMap((list) => list.split(','));
  return best ? new BestRecords(names.map((name) => name.trim())) : undefined;
}
