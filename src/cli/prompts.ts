import type { Readable, Writable } from 'node:stream';
import { cancel, confirm, intro, isCancel, outro, select } from '@clack/prompts';
import { CVSS_3_1, getSystem, systems } from '../systems/registry.js';
import { isDefined, metricLabel, type Metric } from '../systems/system.js';
import { score } from '../vector/score.js';
import { CHOICES, blankVector, type Vector } from '../vector/vector.js';

interface Terminal {
  readonly input: Readable;
  readonly output: Writable;
}

class Cancelled extends Error {}

async function answer<Value>(prompt: Promise<Value | symbol>): Promise<Value> {
  const value = await prompt;
  if (isCancel(value)) throw new Cancelled();
  return value as Value;
}

async function askForSystem(io: Terminal): Promise<Vector> {
  const options = systems().map(({ id, name, version }) => ({ value: id, label: `${name} ${version}` }));
  const system = getSystem(
    await answer<string>(select({ ...io, message: 'Scoring system', options, initialValue: CVSS_3_1.id })),
  );
  return blankVector(system);
}

function askForValue(metric: Metric, io: Terminal): Promise<string> {
  const options = metric.values.map(({ code, name, description }) => ({
    value: code,
    label: `${name} (${code})`,
    hint: description || undefined,
  }));
  return answer<string>(
    select({ ...io, message: [metricLabel(metric), metric.description].filter(Boolean).join(': '), options }),
  );
}

/** Asks for all that a vector lacks, and offers its optional groups. Undefined if the user gives up. */
export async function askForVector(start: Vector | undefined, io: Terminal): Promise<Vector | undefined> {
  intro('cvssx build', io);
  try {
    let vector = start ?? (await askForSystem(io));
    for (const { name, metrics } of vector.catalogue.groups) {
      const open = metrics.filter((metric) => !isDefined(metric, vector[CHOICES]));
      if (open.length === 0) continue;
      if (
        name !== 'base' &&
        !(await answer<boolean>(confirm({ ...io, message: `Add ${name} metrics?`, initialValue: false })))
      )
        continue;
      for (const metric of open) vector = vector.with({ [metric.code]: await askForValue(metric, io) });
    }
    const { overall, severity } = score(vector);
    outro(`${overall.toFixed(1)} ${severity}`, io);
    return vector;
  } catch (thrown) {
    if (!(thrown instanceof Cancelled)) throw thrown;
    cancel('Cancelled', io);
    return undefined;
  }
}
