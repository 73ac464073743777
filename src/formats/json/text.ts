import { severityOf } from '../../vector/group-scores.js';
import { toCompleteVector, type VectorLike } from '../../vector/parse.js';
import { groupWriter, type DocumentOptions } from '../group-writer.js';
import { namesItsSystem } from './write.js';

const writeGroups = groupWriter({
  open: () => '',
  metric: (metric, value) => `,"${metric.json}":"${value.json}"`,
  close: (system, { name, scored }, score) =>
    (scored ? `,"${name}Score":${score}` : '') +
    (scored && system.writesSeverity ? `,"${name}Severity":"${severityOf(system, score)}"` : ''),
});

/** The text of `JSON.stringify(toJson(vector))`, several times faster. */
export function toJsonText(input: VectorLike, options?: DocumentOptions): string {
  const vector = toCompleteVector(input);
  const { catalogue: system } = vector;
  const name = namesItsSystem(system) ? `"system":"${system.id}",` : '';
  return writeGroups(
    `{${name}"version":"${system.version}","vectorString":"${vector.toString()}"`,
    vector,
    options,
    '}',
  );
}
