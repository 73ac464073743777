import { getOrAdd, groupBy } from '../../core/collections.js';
import { canAgree, type Naming } from './naming.js';

/** A vector beside which scores may stand. */
export interface NamedVector {
  readonly naming: Naming;
  /** By its content where that is known, else by its name. */
  readonly version: string;
}

/** One owner is a pairing. Several, or one by a name that does not agree, leave it unclear. None: it is no score of these. */
export interface Owners<Vector> {
  readonly owners: readonly Vector[];
  readonly isClear: boolean;
}

function narrowed<Item>(items: readonly Item[], ...tests: ((item: Item) => boolean)[]): readonly Item[] {
  return tests.reduce((kept, test) => (kept.length > 1 && kept.some(test) ? kept.filter(test) : kept), items);
}

/** Finds the vector that a score, severity or fragment goes with: the one whose name agrees in version and source. */
export function ownerFinder<Vector extends NamedVector>(
  vectors: readonly Vector[],
): (naming: Naming) => Owners<Vector> {
  if (vectors.length === 1) {
    const [{ naming: own, version }] = vectors as [Vector];
    return (naming) =>
      canAgree(version, naming.version)
        ? { owners: vectors, isClear: naming.stem === own.stem || naming.stem === '' }
        : { owners: [], isClear: false };
  }
  const byStem = groupBy(vectors, ({ naming }) => naming.stem);
  const found = new Map<string, Owners<Vector>>();

  function find({ stem, version, group }: Naming): Owners<Vector> {
    const agrees = (vector: Vector): boolean => canAgree(vector.version, version);
    const namesakes = byStem.get(stem)?.filter(agrees) ?? [];
    const owners = narrowed(
      namesakes.length > 0 ? namesakes : vectors.filter(agrees),
      (vector) => vector.naming.version === version,
      (vector) => version !== '' && vector.version.startsWith(version),
      (vector) => (vector.naming.group ?? 'base') === (group ?? 'base'),
    );
    return { owners, isClear: owners.length === 1 && (namesakes.length > 0 || stem === '') };
  }

  return (naming) => {
    // Names that agree with no vector all come out alike, which keeps the time linear.
    const stem = byStem.has(naming.stem) || naming.stem === '' ? naming.stem : '?';
    const key = `${stem} ${naming.version} ${naming.group ?? ''}`;
    return getOrAdd(found, key, () => find({ ...naming, stem }));
  };
}
