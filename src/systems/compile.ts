import { titleCase } from '../core/text.js';
import { bindFormula } from './calculator.js';
import {
  GROUP_DESCRIPTIONS,
  GROUPS,
  type Conventions,
  type Formula,
  type MetricDefinition,
  type SystemDefinition,
  type ValueDefinition,
} from './definition.js';
import { blankChoices, withHotLists, type Metric, type System, type Value } from './system.js';

const DEFAULT_CONVENTIONS: Conventions = {
  notDefined: 'X',
  writesPrefix: true,
  wholeGroups: false,
  fixedOrder: false,
  writesSeverity: true,
  closedJson: false,
  severities: [
    ['NONE', 0],
    ['LOW', 3.9],
    ['MEDIUM', 6.9],
    ['HIGH', 8.9],
    ['CRITICAL', 10],
  ],
};

const words = (name: string): string[] =>
  name
    .trim()
    .toLowerCase()
    .split(/[\s-]+/);

function compileValue({ code, name, description = '', weight, weightIf, xml, aliases = [] }: ValueDefinition): Value {
  const json = words(name).join('_').toUpperCase();
  return {
    code,
    name,
    description,
    weight: weight ?? null,
    ...(weightIf && { weightIf }),
    json,
    xml: xml ?? json,
    aliases,
  };
}

function notDefinedValue(metric: MetricDefinition, code: string): ValueDefinition {
  const name = 'Not Defined';
  if (metric.modifies) return { code, name, description: 'The value of the base metric counts.' };
  if (metric.values.every(({ weight }) => weight === undefined)) return { code, name, description: 'Not assessed.' };
  const weight = metric.notDefinedWeight ?? 1;
  const twin = metric.values.find((value) => value.weight === weight);
  return { code, name, weight, description: twin ? `Not assessed, which scores like ${twin.name}.` : 'Not assessed.' };
}

function compileMetric(metric: MetricDefinition, index: number, notDefined: string): Metric {
  const { code, name, group = 'base', description = '', modifies, aliases = [] } = metric;
  const required = group === 'base';
  const values = required ? metric.values : [notDefinedValue(metric, notDefined), ...metric.values];
  return {
    index,
    code,
    name,
    group,
    required,
    description,
    ...(modifies && { modifies }),
    json:
      metric.json ??
      words(name)
        .map((word, i) => (i ? titleCase(word) : word))
        .join(''),
    xml: metric.xml ?? words(name).join('-'),
    aliases,
    values: values.map(compileValue),
  };
}

/** Fills in all that a definition leaves to convention. */
export function compileMetrics(definition: SystemDefinition): Metric[] {
  const notDefined = definition.conventions?.notDefined ?? DEFAULT_CONVENTIONS.notDefined;
  return GROUPS.flatMap((name) => definition.metrics.filter(({ group = 'base' }) => group === name)).map(
    (metric, index) => compileMetric(metric, index, notDefined),
  );
}

/** Frozen all the way down. It is a copy, so that a definition stays its author's to change. */
function frozenCopy<Data>(data: Data, copies = new Map<unknown, unknown>()): Data {
  if (typeof data !== 'object' || data === null) return data;
  const known = copies.get(data);
  if (known) return known as Data;
  const copy = (Array.isArray(data) ? data.slice() : { ...data }) as Record<string, unknown>;
  for (const key in copy) if (typeof copy[key] === 'object') copy[key] = frozenCopy(copy[key], copies);
  copies.set(data, copy);
  return Object.freeze(copy) as Data;
}

export function compileSystem(table: SystemDefinition & { formula: Formula }, metrics: Metric[]): System {
  const [name = '', version = ''] = table.prefix.split(':');
  const calculator = bindFormula(metrics, table.formula);
  const singleScore = typeof calculator.calculate(metrics.map(() => 0)) === 'number';
  const groups = GROUPS.map((group) => ({
    name: group,
    description: GROUP_DESCRIPTIONS[group],
    first: metrics.findIndex((metric) => metric.group === group),
    metrics: metrics.filter((metric) => metric.group === group),
    scored: group === 'base' || (!singleScore && (group === 'temporal' || group === 'environmental')),
  }));
  const system = frozenCopy({
    ...DEFAULT_CONVENTIONS,
    ...table.conventions,
    id: table.prefix,
    name,
    version,
    metrics,
    groups: groups.filter((group) => group.metrics.length > 0),
    xmlRoot: `${name.toLowerCase()}v${version}`,
    xmlNamespace: table.xmlNamespace ?? `urn:cvss-interchange:${table.prefix.toLowerCase()}`,
    singleScore,
    table,
    blank: blankChoices({ metrics }),
    ...calculator,
  });
  return Object.freeze(withHotLists({ ...system }));
}

/** An extension's metrics replace those with the same code; new ones go where `after` says, or last. */
export function extendDefinition(parent: SystemDefinition, extension: SystemDefinition): SystemDefinition {
  const metrics = [...parent.metrics];
  for (const metric of extension.metrics) {
    const replaced = metrics.findIndex((other) => other.code === metric.code && parent.metrics.includes(other));
    const previous = metrics.findIndex(({ code }) => code === metric.after);
    if (replaced >= 0) metrics[replaced] = metric;
    else metrics.splice(previous < 0 ? metrics.length : previous + 1, 0, metric);
  }
  return {
    ...extension,
    metrics,
    formula: extension.formula ?? parent.formula,
    // Without its prefix, an extension's vector would be read as its parent's.
    conventions: { ...parent.conventions, writesPrefix: true, ...extension.conventions },
  };
}
