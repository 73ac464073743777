import { setImmediate } from 'node:timers/promises';
import type { FormatOptions } from '../../output/format.js';
import { recordOfVector } from '../../records/record.js';
import type { Group } from '../../systems/definition.js';
import { randomVectors } from '../../vector/random.js';
import { EXIT, screenOf } from '../report/terminal.js';
import { textDestination } from '../write/destinations.js';

interface RandomFlags extends FormatOptions {
  readonly system: string;
  readonly groups?: string[];
  readonly count: number;
  readonly seed?: string;
}

const BATCH_SIZE = 1000;

export async function run(flags: RandomFlags): Promise<void> {
  const groups = flags.groups?.includes('all') ? 'all' : (flags.groups as Group[] | undefined);
  const vectors = randomVectors({ ...flags, groups });
  const destination = textDestination({ ...flags, ...screenOf(process.stdout) });
  for (let left = flags.count; left > 0; left -= BATCH_SIZE) {
    await destination.write(
      Array.from({ length: Math.min(left, BATCH_SIZE) }, () => recordOfVector(vectors.next().value)),
    );
    // Lets a closed pipe be noticed.
    await setImmediate();
  }
  await destination.close(EXIT.done);
}
