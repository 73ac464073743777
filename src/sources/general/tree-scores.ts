import type { FoundScore } from '../../model/found-score.js';
import type { Node } from '../../syntax/node.js';
import { findSystem } from '../../systems/registry.js';
import { statedFieldsOf, withNullScores } from './beside.js';
import { fieldsFor, loneGroupsIn, versionBeside } from './metric-groups.js';
import { namingOf } from './naming.js';
import { pairedScore } from './paired-score.js';
import { vectorsIn } from './vector-fields.js';

/** The nearest name that may say a score's version: its own, or that of what holds it, as in `cvss_v3: { vector }`. */
function versionedName(node: Node): string {
  const outer = node.parent?.name ?? '';
  return namingOf(node.name).version === '' && /cvss|^v[234]/i.test(outer) ? outer : node.name;
}

/** The scores of a field that holds vectors. */
export function fieldScores(field: Node): FoundScore[] {
  const { parent, place } = field;
  const vectors = vectorsIn(field);
  const statedFields = withNullScores(field, statedFieldsOf(field));
  const around = {
    name: versionedName(field),
    place,
    hint: findSystem(parent ? versionBeside(parent) : ''),
    // No schema says how a vector is written in another tool's document.
    isFromTool: parent !== undefined,
    fields: vectors.length === 1 ? fieldsFor(field) : [],
  };
  return vectors.flatMap((vector, index) => {
    const own =
      vectors.length === 1 ? statedFields : index === 0 ? statedFields.map((one) => ({ ...one, isClear: false })) : [];
    return pairedScore(vector, own, around) ?? [];
  });
}

/** The scores that an object or element gives as metric fields alone. */
export const groupScores = (holder: Node): FoundScore[] =>
  loneGroupsIn(holder).flatMap(({ prefix, system, isSaid, fields }) => {
    const name = namingOf(prefix).version === '' ? holder.name : prefix;
    const around = {
      name,
      place: holder.place,
      fields,
      hint: isSaid ? system : undefined,
      isFromTool: holder.parent !== undefined,
    };
    const [, first] = fields[0]!;
    return pairedScore(undefined, withNullScores(first, statedFieldsOf(first)), around) ?? [];
  });
