import type { Group, GroupScores, Severity } from '../systems/definition.js';
import { definesGroup, hotLists, NOT_DEFINED, type Choices, type System } from '../systems/system.js';

/** Every score of a vector. */
export interface Scores {
  /** From the base metrics alone. */
  base: number;
  /** Absent in CVSS 4.0, where the whole vector has one score. */
  temporal?: number;
  environmental?: number;
  /** The score of the last group in which the vector defines a metric. */
  overall: number;
  /** The rating of `overall`. */
  severity: Severity;
  /** CVSS 4.0: which groups went into `overall`, from `CVSS-B` to `CVSS-BTE`. */
  nomenclature?: string;
}

export function severityOf(system: System, score: number): Severity {
  for (const band of hotLists(system).severities) if (score <= band[1]) return band[0];
  return 'CRITICAL';
}

/** The last group that has a score of its own and a defined metric. */
export function overallGroup(system: System, choices: Choices): Group {
  const { groups } = hotLists(system);
  for (let i = groups.length - 1; i > 0; i--) {
    const group = groups[i]!;
    if (group.scored && definesGroup(group, choices)) return group.name;
  }
  return 'base';
}

/** In a system with a single score: what the vector scores without the metrics of these groups. */
export function scoreWithout(system: System, choices: Choices, dropped: readonly Group[]): number {
  const kept = choices.slice();
  for (const group of hotLists(system).groups) {
    const end = dropped.includes(group.name) ? group.first + group.metrics.length : 0;
    for (let index = group.first; index < end; index++) kept[index] = NOT_DEFINED;
  }
  return system.calculate(kept) as number;
}

const OPTIONAL_GROUPS: readonly Group[] = ['temporal', 'threat', 'environmental', 'supplemental'];

function singleScores(system: System, choices: Choices, overall: number): Scores {
  let letters = '';
  for (const group of hotLists(system).groups) {
    if (group.name !== 'supplemental' && definesGroup(group, choices)) letters += group.name.charAt(0).toUpperCase();
  }
  const base = letters === 'B' ? overall : scoreWithout(system, choices, OPTIONAL_GROUPS);
  return { base, overall, severity: severityOf(system, overall), nomenclature: `${system.name}-${letters}` };
}

function groupScores(system: System, choices: Choices, result: GroupScores): Scores {
  const { base, temporal = base, environmental = temporal } = result;
  const group = overallGroup(system, choices);
  const overall = group === 'environmental' ? environmental : group === 'temporal' ? temporal : base;
  return { base, temporal, environmental, overall, severity: severityOf(system, overall) };
}

/** The scores of a complete set of choices. */
export function scoreChoices(system: System, choices: Choices): Scores {
  const result = system.calculate(choices);
  return typeof result === 'number' ? singleScores(system, choices, result) : groupScores(system, choices, result);
}

/** The score that FIRST's documents give for a group. With a single score, the base group carries it. */
export function documentScore(system: System, scores: Scores, group: Group): number {
  if (system.singleScore) return scores.overall;
  if (group === 'temporal') return scores.temporal ?? scores.base;
  return group === 'environmental' ? (scores.environmental ?? scores.base) : scores.base;
}
