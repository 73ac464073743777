import type { Readable, Writable } from 'node:stream';
import { cancel, confirm, intro, isCancel, outro, select } from '@clack/prompts';
import { CVSS_3_1, getSystem, systems } from '../../systems/registry.js';
import { isDefined, metricLabel, valueCodes, type Metric } from '../../systems/system.js';
import { score } from '../../vector/score.js';
import { blankVector, CHOICES, type Vector } from '../../vector/vector.js';
import { LetterKeys } from './letter-keys.js';

interface Terminal {
  readonly input: Readable;
  readonly output: Writable;
}

class Cancelled extends Error {}

async function answer<Value>(
  keys: LetterKeys,
  prompt: Promise<Value | symbol>,
  answers?: readonly string[] | 'yes or no',
): Promise<Value> {
  keys.expect(answers);
  const value = await prompt;
  if (isCancel(value)) throw new Cancelled();
  return value as Value;
}

async function askForSystem(io: Terminal, keys: LetterKeys): Promise<Vector> {
  const options = systems().map(({ id, name, version }) => ({ value: id, label: `${name} ${version}` }));
  const system = getSystem(
    await answer<string>(keys, select({ ...io, message: 'Scoring system', options, initialValue: CVSS_3_1.id })),
  );
  return blankVector(system);
}

function askForValue(metric: Metric, io: Terminal, keys: LetterKeys): Promise<string> {
  const options = metric.values.map(({ code, name, description }) => ({
    value: code,
    label: `${name} (${code})`,
    ...(description && { hint: description }),
  }));
  return answer<string>(
    keys,
    select({ ...io, message: [metricLabel(metric), metric.description].filter(Boolean).join(': '), options }),
    valueCodes(metric),
  );
}

/** Asks for all that a vector lacks, and offers its optional groups. Undefined if the user gives up. */
export async function askForVector(start: Vector | undefined, terminal: Terminal): Promise<Vector | undefined> {
  const keys = new LetterKeys(terminal.input);
  const io = { input: keys.input, output: terminal.output };
  intro('cvssx build', io);
  try {
    let vector = start ?? (await askForSystem(io, keys));
    for (const { name, metrics } of vector.catalogue.groups) {
      const open = metrics.filter((metric) => !isDefined(metric, vector[CHOICES]));
      if (open.length === 0) continue;
      const offer = () => confirm({ ...io, message: `Add ${name} metrics?`, initialValue: false });
      if (name !== 'base' && !(await answer<boolean>(keys, offer(), 'yes or no'))) continue;
      for (const metric of open) vector = vector.with({ [metric.code]: await askForValue(metric, io, keys) });
    }
    const { overall, severity } = score(vector);
    outro(`${overall.toFixed(1)} ${severity}`, io);
    return vector;
  } catch (thrown) {
    if (!(thrown instanceof Cancelled)) throw thrown;
    cancel('Cancelled', io);
    return undefined;
  } finally {
    keys.close();
  }
}
