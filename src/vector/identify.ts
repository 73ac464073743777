import { warning } from '../core/issue.js';
import { quote } from '../core/text.js';
import { CVSS_3_1, findSystem, systems } from '../systems/registry.js';
import { indexOfCode, type System } from '../systems/system.js';
import { unknownSystem } from './metric-issues.js';
import type { TidiedText } from './tidy.js';

export interface Pair {
  readonly metric: string;
  readonly value: string;
  readonly position: number;
}

export interface Prefix {
  /** Absent where there is no prefix, or one such as `CVSS3#` that leaves the version open. */
  readonly system?: System | undefined;
  /** The systems that the prefix leaves open. */
  readonly candidates: readonly System[];
  /** The system that a calculator link names, for a vector without a prefix. */
  readonly linked?: System | undefined;
  /** Where the metrics begin. */
  readonly length: number;
}

const PREFIX = /^([a-z][\w-]{0,99}?)[:\s_-]{0,99}v?(\d+(?:\.\d+)*)(?:[/#:\s]+|$)/i;
const ANY_SYSTEM_PREFIX = /^[a-z][\w-]*:\d+\.\d/i;

/** Reads the prefix in any spelling that tools use. Undefined, with an issue, if it names no known system. */
export function readPrefix(tidied: TidiedText): Prefix | undefined {
  const { text, namedVersion } = tidied;
  const position = tidied.positionOf(0);
  const exact = systems().find(({ id }) => text === id || text.startsWith(`${id}/`));
  if (exact?.writesPrefix) return { system: exact, candidates: [exact], length: exact.id.length + 1 };

  const [spelled = '', name = '', version = ''] = PREFIX.exec(text) ?? /^(cvss)[:#/\s]+(?=[a-z])/i.exec(text) ?? [];
  const family = systems().filter((system) => system.name.toLowerCase() === name.toLowerCase());
  if (family.length === 0 && !ANY_SYSTEM_PREFIX.test(spelled)) {
    const linked = namedVersion === undefined ? undefined : findSystem(namedVersion);
    if (linked || namedVersion === undefined) return { candidates: systems(), linked, length: 0 };
    tidied.issues.push(unknownSystem(namedVersion, { position }));
    return undefined;
  }

  const candidates = family.filter((system) => !version || `${system.version}.`.startsWith(`${version}.`));
  if (candidates.length === 0) {
    tidied.issues.push(unknownSystem(spelled.replace(/[/#:\s]{1,99}$/, ''), { position }));
    return undefined;
  }
  const system = findSystem(`${name}:${version}`);
  const reading =
    system?.writesPrefix === false
      ? `removed the prefix ${quote(spelled)}: ${system.id} vectors have none`
      : `the prefix ${quote(spelled)} is not in the standard's spelling`;
  tidied.issues.push(warning('repaired', reading, { position }));
  return { system, candidates, length: spelled.length };
}

/** How many pairs name a metric that the system lacks, and how many a metric or a value. */
function misfits(system: System, pairs: readonly Pair[]): { metrics: number; all: number } {
  const counts = { metrics: 0, all: 0 };
  for (const pair of pairs) {
    const metric = system.metrics[indexOfCode(system.metrics, pair.metric)];
    if (!metric) counts.metrics++;
    if (!metric || indexOfCode(metric.values, pair.value) < 0) counts.all++;
  }
  return counts;
}

/** Tells the system of a vector by its metrics. The hint decides among systems that the metrics leave open. */
export function inferSystem(
  tidied: TidiedText,
  pairs: readonly Pair[],
  candidates: readonly System[],
  hint?: System,
): System {
  if (hint && candidates.includes(hint) && misfits(hint, pairs).metrics === 0) return hint;
  const costs = candidates.map((system) => misfits(system, pairs).all);
  const best = candidates.filter((_, i) => costs[i] === Math.min(...costs));
  if (hint && best.includes(hint)) return hint;

  const system = best.includes(CVSS_3_1) ? CVSS_3_1 : best[0]!;
  const position = tidied.positionOf(0);
  if (system === CVSS_3_1 && best.length > 1) {
    const message = `the vector does not say its version; assumed ${system.id}`;
    tidied.issues.push(warning('version-assumed', message, { position, expected: `${system.id}/` }));
  } else if (system.writesPrefix) {
    tidied.issues.push(warning('repaired', `added the prefix ${system.id}, which the metrics point to`, { position }));
  }
  return system;
}
