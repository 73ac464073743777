import { UsageError } from '../core/issue.js';
import { memoize } from '../core/memoize.js';
import { quote } from '../core/text.js';
import { definesGroup, MISSING, NOT_DEFINED, type Choices, type System } from '../systems/system.js';

export const PREFIX_STYLES = ['canonical', 'none', 'brackets', 'hash', 'versioned'] as const;
/** What stands around a rendered vector. */
export type PrefixStyle = (typeof PREFIX_STYLES)[number];

/** How to spell a vector. */
export interface RenderOptions {
  /** `none`: `AV:N/…`; `brackets`: `(AV:N/…)`; `hash`: `CVSS2#AV:N/…`; `versioned`: `CVSS:2.0/AV:N/…`. */
  readonly prefix?: PrefixStyle | undefined;
  /** Spell out the metrics that are Not Defined. */
  readonly notDefined?: boolean | undefined;
}

/** Each group with the pairs of its metrics, in plain lists: the catalogue's are frozen, and slow to go through. */
const pairsOf = memoize(({ groups }: System) =>
  groups.map((group) => ({
    group,
    pairs: group.metrics.map(({ code, values }) => values.map((value) => `${code}:${value.code}`)),
  })),
);

function withPrefix(system: System, body: string, style: PrefixStyle): string {
  switch (style) {
    case 'canonical':
      return withPrefix(system, body, system.writesPrefix || !body ? 'versioned' : 'none');
    case 'none':
      return body;
    case 'brackets':
      return `(${body})`;
    case 'hash':
      return `${system.name}${system.writesPrefix ? system.version : parseInt(system.version)}#${body}`;
    case 'versioned':
      return body ? `${system.id}/${body}` : system.id;
    default:
      throw new UsageError(`unknown prefix style ${quote(style)}; expected one of ${PREFIX_STYLES.join(', ')}`);
  }
}

export function renderChoices(system: System, choices: Choices, options?: RenderOptions): string {
  const written: string[] = [];
  for (const { group, pairs } of pairsOf(system)) {
    const whole = group.name === 'base' || options?.notDefined || (system.wholeGroups && definesGroup(group, choices));
    for (let index = 0; index < pairs.length; index++) {
      const choice = choices[group.first + index]!;
      if (choice !== MISSING && (whole || choice !== NOT_DEFINED)) written.push(pairs[index]![choice]!);
    }
  }
  return withPrefix(system, written.join('/'), options?.prefix ?? 'canonical');
}
