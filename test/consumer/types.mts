// Compiled against the installed package by scripts/check-package.js.
import {
  CVSS31,
  defineSystem,
  explain,
  extract,
  fix,
  fromMetrics,
  getSystem,
  parse,
  score,
  summarize,
  toJson,
  toMetrics,
  validate,
  type Metrics,
  type ScoreRecord,
  type Vector,
} from 'cvss-interchange';
import { extractFiles } from 'cvss-interchange/node';

const base = { system: 'CVSS:3.1', AV: 'N', AC: 'L', PR: 'N', UI: 'N', S: 'U', C: 'H', I: 'H', A: 'H' } as const;
const { A, ...incomplete } = base;

export const vector: Vector = fromMetrics({ ...base, A, MAV: 'A', E: 'X' });
export const overall: number = score(parse(String(vector))).overall;
export const urgency: 'X' | 'Clear' | 'Green' | 'Amber' | 'Red' | undefined = toMetrics<'CVSS:4.0'>(vector).U;
export const safety: Pick<Metrics<'CVSS:4.0'>, 'MSI'> = { MSI: 'S' };
export const robot: Metrics<'RVSS:1.0'> = { ...base, system: 'RVSS:1.0', AV: 'ANPR', Y: 'O', H: 'H', MY: 'Z' };
export const streams = [extract('text'), extractFiles('folder')];

fromMetrics({
  system: 'CVSS:2.0',
  accessVector: 'ADJACENT_NETWORK',
  accessComplexity: 'LOW',
  authentication: 'NONE',
  confidentialityImpact: 'NONE',
  integrityImpact: 'NONE',
  availabilityImpact: 'NONE',
  collateralDamagePotential: 'LOW_MEDIUM',
});
fromMetrics(toMetrics(vector));
export const vectors: Vector[] = [toMetrics(vector)].map(fromMetrics);

declare const form: Record<string, string | null | undefined>;
declare const row: { version: string; AV: string; E: string | null };
declare const allowMissing: boolean | undefined;
const { system, ...values } = base;
fromMetrics(form, { allowMissing });
fromMetrics({ ...form, version: '3.1' });
fromMetrics(row);
fromMetrics({ ...base, E: row.E });
fromMetrics({ ...values, version: '3.1', E: null, RL: '' });
fromMetrics({ system, AV: 'N' }, { allowMissing: true });
// @ts-expect-error -- no such value, beside one that is known only at run time
fromMetrics({ ...base, E: row.E, AV: 'Q' });
// @ts-expect-error -- no such value, in a partial vector
fromMetrics({ system, AV: 'Q' }, { allowMissing: true });

// @ts-expect-error -- no such value
fromMetrics({ ...base, AV: 'Q' });
// @ts-expect-error -- a base metric is never Not Defined
fromMetrics({ ...base, AV: 'X' });
// @ts-expect-error -- no such metric
fromMetrics({ ...base, MVA: 'N' });
// @ts-expect-error -- a base metric is missing
fromMetrics(incomplete);
// @ts-expect-error -- Safety is for MSI and MSA only
export const unsafe: Pick<Metrics<'CVSS:4.0'>, 'MSC'> = { MSC: 'S' };

export const own = defineSystem({
  prefix: 'OWN:1',
  extends: 'CVSS:3.1',
  metrics: [{ code: 'Z', name: 'Zone', values: [{ code: 'D', name: 'Demilitarised', weight: 1 }] }],
  // @ts-expect-error -- the formula knows the metrics
  formula: ({ weights }) => weights.Z * weights.AV * weights.TYPO,
});
fromMetrics<typeof own>({ ...base, system: 'OWN:1', Z: 'D' });
// @ts-expect-error -- no such value
fromMetrics<typeof own>({ ...base, system: 'OWN:1', Z: 'Q' });

export const weights: number[] = [CVSS31.Weight.AV.N, CVSS31.Weight.PR.C.L, CVSS31.Weight.E.X, CVSS31.Weight.CIAR.H];

const generated = CVSS31.generateXMLFromVector('');
export const unchecked: [number, string] = [generated.xmlString.length, generated.errorType];
// @ts-expect-error -- after a test of `success`, a key has its exact type
export const checked: number = generated.success ? generated.xmlString : 0;

export interface Triaged extends ScoreRecord {
  owner: string;
}

export async function overallScores(best?: boolean, prefer?: string): Promise<(number | undefined)[]> {
  const all: (number | undefined)[] = [];
  for await (const record of extractFiles('folder', { best, prefer }))
    all.push(record.vector !== null ? record.scores.overall + record.system.length : record.scores?.overall);
  return all;
}

// With `declaration`, the type of whatever a user exports must have a name in the package.
export const builtIn = [getSystem('3.1'), toMetrics(vector), toJson(vector), CVSS31.generateXMLFromVector('')] as const;
export const robotMetrics = toMetrics<'RVSS:1.0'>(vector);
export const ownMetrics = toMetrics<typeof own>(vector);
export const results = [validate('', { embedded: true }), fix(''), summarize([]), explain(vector)] as const;
