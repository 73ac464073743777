import { dig, isList, textOf, textsOf, type JsonObject } from '../../core/json.js';
import type { Finding } from '../../model/finding.js';
import { componentsFromParts, LABELS, type Label, type Labels } from '../../model/labels.js';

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
        ? value.flatMap((one) => componentsFromParts((part) => textOf(dig(one, part))))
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

/** Each of our formats has a mark that the releases which kept no opinion beside a vector did not write. */
export const writtenWith = (mark: unknown): Finding['written'] => (mark ? 'with opinions' : 'without opinions');
