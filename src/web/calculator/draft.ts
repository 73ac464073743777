import type { System } from '../../systems/system.js';
import { readVector } from '../../vector/read.js';
import { blankVector, type Vector } from '../../vector/vector.js';

/** What a text that is still being typed, or came in a link, means for the calculator. */
export interface Draft {
  /** For the form. Of a text that cannot be read, the metrics that can. */
  readonly vector: Vector;
  readonly isReadable: boolean;
  readonly messages: readonly string[];
}

function goodMetrics(parts: readonly string[], system: System): Vector {
  const read = (some: readonly string[]): Vector | undefined =>
    readVector([system.id, ...some].join('/'), { allowMissing: true }).vector;
  const good: string[] = [];
  for (const part of parts) if (read([...good, part])) good.push(part);
  return read(good) ?? blankVector(system);
}

/** `chosen` is the version of a text that does not say its own. */
export function readDraft(text: string, chosen: System): Draft {
  const options = { allowMissing: true, hint: chosen };
  const { vector, system, issues } = readVector(text.trim() || chosen.id, options);
  const messages = issues.map(({ message }) => message);
  if (vector) {
    const isAssumed =
      vector.catalogue === chosen && chosen.writesPrefix && text.includes(':') && !/CVSS|RVSS|version/i.test(text);
    if (isAssumed) messages.unshift(`the vector does not say its version; assumed ${chosen.id}`);
    return { vector, isReadable: true, messages };
  }
  const parts = text.match(/\b[A-Z]{1,3}:[A-Z]+\b/gi)?.slice(0, 100) ?? [];
  const likely = system ?? readVector(parts.join('/'), options).system ?? chosen;
  return { vector: goodMetrics(parts, likely), isReadable: false, messages };
}
