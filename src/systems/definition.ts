export const GROUPS = ['base', 'temporal', 'threat', 'environmental', 'supplemental'] as const;
/** The name of a group of metrics. */
export type Group = (typeof GROUPS)[number];

export const GROUP_DESCRIPTIONS: Readonly<Record<Group, string>> = {
  base: 'The flaw itself, whenever and wherever it is met. Every metric here is required.',
  temporal: 'What changes with time: exploits, fixes, and how well the flaw is confirmed.',
  threat: 'What attackers are known to be doing with the flaw today.',
  environmental: 'Your own deployment: what matters there, and what differs from the general case.',
  supplemental: 'Context for whoever responds. None of it changes the score.',
};

export const SEVERITIES = ['NONE', 'LOW', 'MEDIUM', 'HIGH', 'CRITICAL'] as const;
/** The rating of a score. */
export type Severity = (typeof SEVERITIES)[number];

/** A rating and the highest score that has it. */
export type SeverityBand = readonly [rating: Severity, upTo: number];

/** One value of a {@link MetricDefinition}. */
export interface ValueDefinition {
  /** As written in a vector: `N`. */
  readonly code: string;
  /** `Adjacent Network`; JSON and XML spell it `ADJACENT_NETWORK`. */
  readonly name: string;
  readonly weight?: number | undefined;
  readonly description?: string | undefined;
  /** Another weight, for when another metric has a given value. */
  readonly weightIf?: { readonly metric: string; readonly value: string; readonly weight: number } | undefined;
  /** The spelling in XML, where it differs from the one in JSON. */
  readonly xml?: string | undefined;
  /** Other spellings to read. */
  readonly aliases?: readonly string[] | undefined;
}

/** One metric of a system's table. */
export interface MetricDefinition {
  /** As written in a vector: `AV`. */
  readonly code: string;
  /** `Attack Vector`, which gives the JSON key `attackVector` and the XML element `attack-vector`. */
  readonly name: string;
  /** Base unless given. Base metrics are required; the others gain the value Not Defined. */
  readonly group?: Group | undefined;
  readonly values: readonly ValueDefinition[];
  readonly description?: string | undefined;
  readonly json?: string | undefined;
  readonly xml?: string | undefined;
  /** The name of its type in the XSD. Without one the type is anonymous. */
  readonly xmlType?: string | undefined;
  /** Other JSON keys and XML elements to read. */
  readonly aliases?: readonly string[] | undefined;
  /** The weight of Not Defined: 1 unless given. */
  readonly notDefinedWeight?: number | undefined;
  /** The base metric whose value counts while this one is Not Defined. */
  readonly modifies?: string | undefined;
  /** In an extension, the metric that a new one follows: the last of its group unless given. */
  readonly after?: string | undefined;
}

/** Records one step of a calculation for `explain`. */
export type StepRecorder = (name: string, value: number | string, how: string) => void;

/** What a formula works on. It is valid during the call only. */
export interface FormulaInput<Code extends string = string> {
  /** The weight of each metric's value; an undefined modified metric has that of its base metric. */
  readonly weights: Readonly<Record<Code, number>>;
  /** The code of each metric's value, with the same fallback. */
  readonly values: Readonly<Record<Code, string>>;
  /** Present only while a score is being explained. */
  readonly step: StepRecorder | undefined;
}

/** What a formula with a score for each group returns. */
export interface GroupScores {
  readonly base: number;
  readonly temporal?: number;
  readonly environmental?: number;
}

/** Gives one score for the whole vector, as CVSS 4.0 does, or one a group, as 2.0 and 3.x do. */
export type Formula<Code extends string = string> = (input: FormulaInput<Code>) => number | GroupScores;

/** Where a system's documents depart from the defaults. */
export interface Conventions {
  /** The code of Not Defined. */
  readonly notDefined: string;
  /** Whether a canonical vector begins with the prefix. */
  readonly writesPrefix: boolean;
  /** Whether a group with any defined metric is written whole. */
  readonly wholeGroups: boolean;
  /** Whether any other order of metrics is a slip. */
  readonly fixedOrder: boolean;
  /** Whether JSON and XML state severities. */
  readonly writesSeverity: boolean;
  /** Whether the JSON Schema refuses unknown keys and ties the severity to the score. */
  readonly closedJson: boolean;
  /** In rising order, the last up to 10. */
  readonly severities: readonly SeverityBand[];
}

/** What is known of a system at compile time. */
export interface Table<Id extends string = string, M extends MetricDefinition = MetricDefinition> {
  readonly prefix: Id;
  readonly metrics: readonly M[];
}

export interface SystemDefinition extends Table {
  readonly formula?: Formula | undefined;
  readonly conventions?: Partial<Conventions> | undefined;
  /** `urn:cvss-interchange:NAME:VERSION` unless given. */
  readonly xmlNamespace?: string | undefined;
}
