import { fold, titleCase } from '../core/text.js';
import type { Node } from '../syntax/node.js';
import { SEVERITIES, type Severity } from '../systems/definition.js';

/** A tool's own rating of a finding, read onto the four bands of CVSS. */
export type Rating = Exclude<Severity, 'NONE'>;

/** A package, host or other thing that a finding affects. */
export interface Component {
  name: string;
  version?: string;
  /** Its package URL, such as `pkg:npm/widget@1.0.0`. */
  purl?: string;
  /** The lock file or manifest that names it. */
  file?: string;
  /** The host that has it, where it is a package. */
  host?: string;
  /** What stands in front of its name: a scope, a namespace, a vendor or an ecosystem. */
  group?: string;
  /** Present for the component that a BOM is about: its type there, such as `application`. */
  rootType?: string;
}

/** What a component may have besides its name, in the order in which it is written. */
export const COMPONENT_PARTS = ['version', 'purl', 'file', 'host', 'group', 'rootType'] as const;

export const componentKey = ({ name, version = '', purl = '', file = '', host = '', group = '' }: Component): string =>
  `${name}\0${version}\0${purl}\0${file}\0${host}\0${group}`;

/** What a document says about a finding besides its scores. */
export interface Labels {
  readonly id?: string | null | undefined;
  readonly aliases?: readonly string[] | undefined;
  /** Who scored or rated it. */
  readonly source?: string | null | undefined;
  readonly type?: string | null | undefined;
  /** What the document calls the things affected. Give it only where that is not the names of `components`. */
  readonly products?: readonly string[] | undefined;
  /** Give it only where there is more to say than `products` does. */
  readonly components?: readonly Component[] | undefined;
  /** Whether the document sets it aside: as not affected, a false positive, fixed or accepted. */
  readonly suppressed?: boolean | undefined;
  /** The reason for that in CycloneDX's words, where the document gives one. */
  readonly vexState?: string | null | undefined;
  /** `NONE` says that it is only information, or an advisory that nobody has rated. */
  readonly rating?: Severity | undefined;
  /** A scanner's name for the finding. */
  readonly title?: string | null | undefined;
  /** Why it is suppressed, in the words of the document or of a profile's rule. */
  readonly reason?: string | null | undefined;
  /** When its advisory last changed, as ISO 8601 in UTC. */
  readonly modified?: string | null | undefined;
  /** Whether a gate cannot judge it: it is rated on a scale that we do not know, or should be rated and is not. */
  readonly unjudged?: boolean | undefined;
  /** The database that its id is from, where a BOM says so and the id itself does not. */
  readonly idSource?: string | null | undefined;
}

/** An accepted risk is still exploitable, and that is its state in CycloneDX. */
export const ACCEPTED_STATE = 'exploitable';

const STATE_WORDS: readonly (readonly [RegExp, string])[] = [
  [/^(fixed|resolved|remediated)$/, 'resolved'],
  [/^falsepositive$/, 'false_positive'],
  [/^notaffected$/, 'not_affected'],
  [/^(accepted|riskaccepted|acceptedrisk|wontfix)$/, ACCEPTED_STATE],
];

/** The labels of a finding that has this status. Any other word, such as "ignored", says nothing of its state. */
export const suppressedAs = (status: string | null | undefined, reason = status): Labels => ({
  suppressed: true,
  vexState: STATE_WORDS.find(([words]) => words.test(fold(status ?? '')))?.[1],
  reason,
});

/** The components with one more part, if that is known. */
export const withPart = (
  components: Component[],
  part: (typeof COMPONENT_PARTS)[number],
  value: string | null | undefined,
): Component[] => (value ? components.map((component) => ({ ...component, [part]: value })) : components);

const unescaped = (text: string | undefined): string | undefined =>
  text?.includes('%') ? text.replace(/%[2-7][\da-f]/gi, decodeURIComponent) : text;

/** The name in a package URL: `widget` of `pkg:npm/widget@1.0.0?arch=x`. */
export const nameInPurl = (purl: string): string | undefined => unescaped(/^[^?#]*\/([^@/?#]+)/.exec(purl)?.[1]);

/** What stays the same from one version of a package to the next: `pkg:npm/widget`. */
export const unversioned = (purl: string): string => purl.split(/[?#]/, 1)[0]!.replace(/(?<!\/)@[^/@]*$/, '');

/** Its version: `1.0.0`. */
const versionInPurl = (purl: string): string | undefined => unescaped(/[^/]@([^@/?#]+)(?:[?#]|$)/.exec(purl)?.[1]);

/** A list of one component, or an empty list if it has no name. */
export function componentsOf(
  name: string | null | undefined,
  version?: string | null,
  purl?: string | null,
): Component[] {
  if (!name) return [];
  const component: Component = { name };
  const known = version || (purl && versionInPurl(purl));
  if (known) component.version = known;
  if (purl) component.purl = purl;
  return [component];
}

/** The same from all its parts, as our own formats list them. */
export const componentsFromParts = (partOf: (part: keyof Component) => string | null | undefined): Component[] =>
  COMPONENT_PARTS.reduce((own, part) => withPart(own, part, partOf(part)), componentsOf(partOf('name')));

/** Whether a name or path has the version in it. A version without a dot, such as `2`, would be found by chance. */
export const holdsVersion = (text: string, version: string): boolean =>
  /\d\.\d/.test(version) && text.includes(version);

/** The component whose name, version and package URL stand at these paths. */
export const componentsAt = (node: Node, name: string, version: string, purl?: string): Component[] =>
  componentsOf(node.textAt(name), node.textAt(version), purl === undefined ? null : node.textAt(purl));

/** `Primary` or `Secondary`, where a field that is called "type" says that. */
export const scoreType = (text: string | null): string | undefined =>
  /^(primary|secondary)$/i.test(text ?? '') ? titleCase(text!) : undefined;

/** The states of an analysis that set a vulnerability aside. */
export const SETTLED_STATES = ['not_affected', 'false_positive', 'resolved', 'resolved_with_pedigree'];

/** Plain text, true or absent, a list of texts, or a list of components. */
export type LabelShape = 'text' | 'flag' | 'texts' | 'components';

export interface LabelField {
  readonly shape: LabelShape;
  /** For a list in the XML collection: the element of each item, and the attribute that holds its text or name. */
  readonly xml?: readonly [element: string, attribute: string];
  /** The only texts that it may hold. */
  readonly values?: readonly string[];
}

/** Every label of a record, in the order in which it is written. The readers and writers of our formats derive from it. */
const FIELDS: Readonly<Record<keyof Labels, LabelField>> = {
  id: { shape: 'text' },
  aliases: { shape: 'texts', xml: ['alias', 'id'] },
  source: { shape: 'text' },
  type: { shape: 'text' },
  products: { shape: 'texts', xml: ['product', 'name'] },
  components: { shape: 'components', xml: ['component', 'name'] },
  suppressed: { shape: 'flag' },
  vexState: { shape: 'text', values: [...SETTLED_STATES, ACCEPTED_STATE] },
  rating: { shape: 'text', values: SEVERITIES.slice(1) },
  title: { shape: 'text' },
  reason: { shape: 'text' },
  modified: { shape: 'text' },
  unjudged: { shape: 'flag' },
  idSource: { shape: 'text' },
};

export const LABELS = Object.entries(FIELDS).map(([key, field]) => ({ ...field, key: key as keyof Labels }));

export type Label = (typeof LABELS)[number];
