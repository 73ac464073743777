import type { MetricDefinition, ValueDefinition } from './definition.js';

/** One row of a metric table. */
export function value<Code extends string, Name extends string>(
  code: Code,
  name: Name,
  weight: number | undefined,
  description: string,
  more?: Pick<ValueDefinition, 'weightIf' | 'xml' | 'aliases'>,
): ValueDefinition & { code: Code; name: Name } {
  return { code, name, weight, description, ...more };
}

/** The environmental metric that overrides a base metric. */
export function modified<M extends MetricDefinition>(base: M) {
  return {
    code: `M${base.code as M['code']}` as const,
    name: `Modified ${base.name as M['name']}` as const,
    group: 'environmental' as const,
    description: `Overrides ${base.name} where your own deployment differs.`,
    values: base.values as M['values'],
    modifies: base.code,
    xml: base.xml && `modified-${base.xml}`,
    xmlType: base.xmlType?.replace(/^./, (first) => `modified${first.toUpperCase()}`),
    aliases: base.aliases?.map((alias) => `modified-${alias}`),
  };
}

type Modified<M> = M extends MetricDefinition ? ReturnType<typeof modified<M>> : never;

export const allModified = <M extends MetricDefinition>(base: readonly M[]): Modified<M>[] =>
  base.map(modified) as Modified<M>[];

/** The environmental metric that says how much one kind of impact matters. */
export function requirement<Code extends string, Subject extends string>(
  code: Code,
  subject: Subject,
  weights: { low: number; medium: number; high: number },
) {
  const loss = `A loss of ${subject.toLowerCase()}`;
  return {
    code,
    name: `${subject} Requirement` as const,
    xmlType: 'ciaRequirementType',
    group: 'environmental' as const,
    description: `How much the ${subject.toLowerCase()} of the affected system matters to your organisation.`,
    values: [
      value('L', 'Low', weights.low, `${loss} would be a minor setback.`),
      value('M', 'Medium', weights.medium, `${loss} would be a serious setback.`),
      value('H', 'High', weights.high, `${loss} would be a disaster.`),
    ],
  };
}
