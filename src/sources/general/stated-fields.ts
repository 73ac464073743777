import { getOrAdd, groupBy } from '../../core/collections.js';
import { warning, type Issue } from '../../core/issue.js';
import { quote } from '../../core/text.js';
import { TextNode, type Node } from '../../syntax/node.js';
import { groupOfFragment, memoizeVectorText } from '../../vector/recognize.js';
import { RATING } from '../../vector/stated.js';
import { valueParts } from '../shared/value-parts.js';
import { canAgree, type Naming } from './naming.js';

/** A field beside a vector that may be its score, severity or temporal fragment. */
export interface StatedField {
  readonly node: Node;
  readonly naming: Naming;
  /** False if it may as well be another vector's, or another measure. */
  readonly isClear: boolean;
}

export const isBlank = (text: string): boolean =>
  /^(|[-–—?]+|#?n\/?a|none|null|nan|tbd|unknown|not available)$/i.test(text);

export const isRating = (text: string): boolean => RATING.exec(text)?.[0] === text;

/** Reports have few distinct fragments, and each is asked about several times. */
const isFragmentText = memoizeVectorText(
  (text) => groupOfFragment(valueParts(new TextNode(text), true).vector.text) !== null,
);

/** Whether a field holds only the temporal metrics of a vector, or only the environmental ones. */
export const isFragment = ({ text }: Node): boolean =>
  text.length <= 200 &&
  text.includes(':') &&
  /[a-z]\s*:\s*[a-z]/i.test(text) &&
  !/(?<!M)AV:/.test(text) &&
  isFragmentText(text);

export const unreadVector = ({ name, text, place }: Node, why = 'gave no record'): Issue =>
  warning('unread-vector', `${name ? quote(name) : 'a value'} holds the vector ${quote(text, 200)}, which ${why}`, {
    value: text,
    ...place,
  });

/** The major version that a vector's text shows, if any. */
export const versionIn = (text: string): string =>
  /^CVSS:([34]\.\d)/i.exec(text)?.[1] ??
  (/\bAu:/.test(text) ? '2' : /\bVC:/.test(text) ? '4' : /\bPR:/.test(text) ? '3' : '');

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
