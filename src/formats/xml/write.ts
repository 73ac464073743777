import { memoize } from '../../core/memoize.js';
import type { MetricGroup, System } from '../../systems/system.js';
import { toCompleteVector, type VectorLike } from '../../vector/parse.js';
import { documentScore, scoreChoices, severityOf } from '../../vector/scores.js';
import { isWritten, type DocumentOptions } from '../written-groups.js';

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

const leaf = (name: string, text: string): string => `    <${name}>${text}</${name}>\n`;

function rootTag({ xmlRoot, xmlNamespace }: System): string {
  // FIRST's namespaces are the addresses of their schemas; a URN locates nothing.
  if (!xmlNamespace.endsWith('.xsd')) return `<${xmlRoot} xmlns="${xmlNamespace}">\n\n`;
  const attributes = [
    `xmlns="${xmlNamespace}"`,
    'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"',
    `xsi:schemaLocation="${xmlNamespace} ${xmlNamespace}"`,
  ];
  return `<${xmlRoot} ${attributes.join('\n  ')}\n  >\n\n`;
}

/** The end of a group, for each score in tenths. */
function endings(system: System, { name, scored }: MetricGroup): string[] {
  return Array.from({ length: 101 }, (_, tenths) => {
    const score = scored ? leaf(`${name}-score`, (tenths / 10).toFixed(1)) : '';
    const severity = scored && system.writesSeverity ? leaf(`${name}-severity`, severityOf(system, tenths / 10)) : '';
    return `${score}${severity}  </${name}_metrics>\n\n`;
  });
}

// A document holds only names from the metric table, which need no escaping, so its lines are made once.
const fragmentsOf = memoize((system: System) => ({
  open: rootTag(system),
  close: `</${system.xmlRoot}>\n`,
  lines: system.metrics.map((metric) => metric.values.map((value) => leaf(metric.xml, value.xml))),
  groups: system.groups.map((group) => ({
    group,
    open: `  <${group.name}_metrics>\n`,
    endings: endings(system, group),
  })),
}));

/** The root element alone, for a larger document. */
export function toXmlElement(input: VectorLike, options?: DocumentOptions): string {
  const vector = toCompleteVector(input);
  const { catalogue: system, choices } = vector;
  const scores = scoreChoices(system, choices);
  const fragments = fragmentsOf(system);
  let xml = fragments.open;
  for (const { group, open, endings } of fragments.groups) {
    if (!isWritten(group, vector, options)) continue;
    xml += open;
    for (const { index } of group.metrics) xml += fragments.lines[index]![choices[index]!]!;
    xml += endings[Math.round(documentScore(system, scores, group.name) * 10)]!;
  }
  return xml + fragments.close;
}

/** FIRST's XML document. */
export const toXml = (input: VectorLike, options?: DocumentOptions): string =>
  XML_DECLARATION + toXmlElement(input, options);
