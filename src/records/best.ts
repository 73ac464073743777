import { getOrAdd } from '../core/collections.js';
import { UsageError } from '../core/issue.js';
import { affectedKey, affectedOrNone, withAffected, type Affected } from '../model/affected.js';
import { vulnerabilityKey } from '../model/identity.js';
import { worstRating, worstScore } from '../model/ratings.js';
import { hasVector, isFailed, type JudgedRecord, type ScoreRecord } from '../model/record.js';
import { findingSeverity, ownSeverity, rankOf, withOpinions } from '../model/severity.js';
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

const ownScore: Criterion = (record) => ownSeverity(record)?.reaches ?? -1;

const VERSION = /^(?:cvss[:-]?)?v?\d(?:\.[\dx])?$/i;

/** Whether an item of `prefer` is a source's name, and neither a version nor `highest`. */
export const namesSource = (name: string): boolean => name.toLowerCase() !== 'highest' && !VERSION.test(name);

function preference(name: string): Criterion {
  if (VERSION.test(name)) {
    const ids = idsOfSystems(name)!;
    return ({ system }) => Number(system !== null && ids.includes(system));
  }
  if (!namesSource(name)) return ownScore;
  const isFrom = sourceTest(name);
  return ({ source }) => Number(source !== null && isFrom(source));
}

/** The opinions on one vulnerability in one product. */
interface Choice {
  readonly affected: Affected | undefined;
  readonly record: ScoreRecord;
  /** When the record came, since of two equal ones the first wins. */
  readonly order: number;
  /** How well it meets the sources and versions that the user prefers; 0 for not at all. */
  readonly preferred: number;
  /** The most severe of the records that count: all of them, or those that the user prefers most. */
  readonly worst: ScoreRecord;
}

const worseRecord = (a: ScoreRecord, b: ScoreRecord): ScoreRecord =>
  rankOf(findingSeverity(b)) > rankOf(findingSeverity(a)) ? b : a;

/** The chosen record, which says what else its finding was given, so that no output makes that look milder. */
function chosenRecord({ record, worst }: Choice): ScoreRecord {
  if (worst === record) return record;
  const rating = worstRating([record.rating, worst.rating]);
  return withOpinions(record, { rating, statedScore: worstScore([record.statedScore, findingSeverity(worst)?.score]) });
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
  /** The preferences that pick a score: those before any `highest`. */
  private readonly picks: readonly Criterion[];
  /** An error is told only by its record, so that must not lose to a better one. */
  private readonly failed: ScoreRecord[] = [];
  private count = 0;

  constructor(readonly preferences: readonly string[]) {
    const preferred = preferences.map(preference);
    this.picks = preferred.includes(ownScore) ? preferred.slice(0, preferred.indexOf(ownScore)) : preferred;
    this.criteria = [
      (record) => (record.vector !== null ? 2 : Number(ownSeverity(record) !== undefined)),
      ...preferred,
      // Among findings without a vector, the worst counts.
      (record) => (record.vector === null ? ownScore(record) : Number(record.system !== 'CVSS:2.0')),
      ({ type }) => Number(type === 'Primary'),
      versionRank,
      ownScore,
    ];
  }

  /** Two choices for the same product as one. */
  private joined(held: Choice, other: Choice): Choice {
    const { record, order } = this.isBetter(other, held) ? other : held;
    const { preferred, worst } = other.preferred > held.preferred ? other : held;
    const isTie = other.preferred === held.preferred;
    return {
      affected: held.affected,
      record,
      order,
      preferred,
      worst: isTie ? worseRecord(worst, other.worst) : worst,
    };
  }

  private isBetter(one: Choice, held: Choice): boolean {
    const deciding = this.criteria.find((criterion) => criterion(one.record) !== criterion(held.record));
    return deciding ? deciding(one.record) > deciding(held.record) : one.order < held.order;
  }

  /** Records without an id all stay. */
  add(given: ScoreRecord): void {
    if (isFailed(given)) {
      this.failed.push(given);
      return;
    }
    const preferred = hasVector(given) ? this.picks.reduce((sum, pick) => sum * 2 + pick(given), 0) : 0;
    // Where the user's preference picks a vector, that sets the tool's rating aside.
    const record = preferred > 0 ? withOpinions(given, {}) : given;
    const order = this.count++;
    const key = vulnerabilityKey(record) ?? String(order);
    const vulnerability = getOrAdd(this.kept, key, () => ({ choices: new Map() }));
    const { choices } = vulnerability;
    const [first] = choices.values();
    if (first && first.record.id !== record.id) vulnerability.names ??= new Set(namesOf(first.record));
    if (vulnerability.names) for (const alias of namesOf(record)) vulnerability.names.add(alias);
    for (const affected of affectedOrNone(record)) {
      const product = affectedKey(affected);
      const held = choices.get(product);
      const own = { affected, record, order, preferred, worst: record };
      choices.set(product, held ? this.joined(held, own) : own);
    }
  }

  /**
   * In the order in which the vulnerabilities first came. Products whose best is the same share a record. A gate takes
   * the `worst` record that counts in place of the `chosen` one.
   */
  *records(which: 'chosen' | 'worst'): Generator<ScoreRecord> {
    for (const { choices, names } of this.kept.values()) {
      const general = choices.get('');
      const shared = new Map<string, { record: ScoreRecord; affected: Affected[] }>();
      for (const own of choices.values()) {
        if (own === general && choices.size > 1) continue;
        const choice = general ? this.joined(own, general) : own;
        const record = which === 'worst' ? choice.worst : chosenRecord(choice);
        const { vector, source, type, rating, statedScore, hasExpired } = record as JudgedRecord;
        const key = JSON.stringify([vector ?? ownSeverity(record), source, type, rating, statedScore, hasExpired]);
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
