import { dig, isList, textOf, textsOf, type JsonObject } from '../../core/json.js';
import { componentsOf, type Labels } from '../../model/labels.js';
import { SEVERITIES } from '../../systems/definition.js';
import { SETTLED_STATES } from '../advisories/cyclonedx.js';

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
  vexState: { shape: 'text', values: SETTLED_STATES },
  rating: { shape: 'text', values: SEVERITIES.slice(1) },
};

export const LABELS = Object.entries(FIELDS).map(([key, field]) => ({ ...field, key: key as keyof Labels }));

export type Label = (typeof LABELS)[number];

function checked({ shape, values }: Label, value: unknown): unknown {
  switch (shape) {
    case 'text':
      return values ? values.find((known) => known === value) : textOf(value);
    case 'flag':
      return value === true || (typeof value === 'string' && value.toLowerCase() === 'true');
    case 'texts':
      return isList(value) ? textsOf(value) : undefined;
    case 'components':
      return isList(value) && value.length > 0
        ? value.flatMap((one) =>
            componentsOf(textOf(dig(one, 'name')), textOf(dig(one, 'version')), textOf(dig(one, 'purl'))),
          )
        : undefined;
  }
}

/** The labels of a record that this package wrote. The file may have been edited, so what is of the wrong type is left out. */
export function readLabels(valueOf: (label: Label) => unknown): Labels {
  const labels: Record<string, unknown> = {};
  for (const label of LABELS) labels[label.key] = checked(label, valueOf(label));
  return labels;
}

export const labelsInJson = (object: JsonObject): Labels => readLabels(({ key }) => object[key]);
