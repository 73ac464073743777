import { UsageError } from '../core/issue.js';
import { isList, isObject } from '../core/json.js';
import { quote } from '../core/text.js';
import type { Group } from '../systems/definition.js';
import { CVSS_3_1, getSystem, type SystemName } from '../systems/registry.js';
import { blankChoices, definesGroup, NOT_DEFINED, type MetricGroup, type System } from '../systems/system.js';
import { Vector } from './vector.js';

/** The options of {@link randomVectors}. */
export interface RandomOptions {
  /** CVSS 3.1 unless given. */
  readonly system?: SystemName | undefined;
  /** Optional groups to fill besides the base group. Each gets at least one defined metric. */
  readonly groups?: readonly Group[] | 'all' | undefined;
  /** The same seed gives the same vectors. */
  readonly seed?: number | string | undefined;
}

/** Whole numbers below a bound, from a counter run through MurmurHash3's finalizer. */
function seededPicker(seed: string): (bound: number) => number {
  let counter = 0;
  for (let i = 0; i < seed.length; i++) counter = Math.imul(counter ^ seed.charCodeAt(i), 0x01000193);
  return (bound) => {
    counter = (counter + 0x9e3779b9) | 0;
    let bits = Math.imul(counter ^ (counter >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    // Without `| 0` V8 stores these as floats, and then converts the choices of every other vector to match.
    return (((bits ^ (bits >>> 16)) >>> 0) % bound) | 0;
  };
}

function groupsToFill(system: System, names: NonNullable<RandomOptions['groups']>): readonly MetricGroup[] {
  if (names === 'all') return system.groups;
  if (!isList(names)) throw new UsageError(`groups must be a list or "all", not ${quote(names)}`);
  const known = system.groups.map(({ name }) => name);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new UsageError(`${system.id} has no group ${quote(unknown)}; its groups are ${known.join(', ')}`);
  return system.groups.filter(({ name }) => name === 'base' || names.includes(name));
}

/** An endless run of random vectors. An optional metric of a chosen group is defined half of the time. */
export function* randomVectors(options: RandomOptions = {}): Generator<Vector, never> {
  const given: unknown = options;
  if (!isObject(given)) throw new UsageError(`the options must be an object, not ${quote(options)}`);
  const system = getSystem(options.system ?? CVSS_3_1);
  const groups = groupsToFill(system, options.groups ?? []);
  const pick = seededPicker(String(options.seed ?? Math.random()));
  for (;;) {
    const choices = blankChoices(system);
    for (const group of groups) {
      do {
        for (const { index, required, values } of group.metrics) {
          if (required) choices[index] = pick(values.length);
          else choices[index] = pick(2) ? 1 + pick(values.length - 1) : NOT_DEFINED;
        }
      } while (!definesGroup(group, choices));
    }
    yield new Vector(system, choices);
  }
}

/** The first of {@link randomVectors}. */
export const randomVector = (options?: RandomOptions): Vector => randomVectors(options).next().value;
