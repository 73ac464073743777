// The synchronous API: all of the script-tag bundle, and most of the package.
export {
  calculateCVSSFromMetrics,
  calculateCVSSFromVector,
  CVSS31,
  generateXMLFromMetrics,
  generateXMLFromVector,
  roundUp1,
  severityRating,
  type CalculatorFailure,
  type CalculatorScores,
  type CalculatorXml,
} from './compat/cvss31.js';
export { CvssError, UsageError, type Issue, type IssueCode, type Place } from './core/issue.js';
export { toJson, toJsonText, type CvssJson } from './formats/json/write.js';
export { fromMetrics, toMetrics, type FromMetricsOptions, type LongMetrics, type Metrics } from './formats/metrics.js';
export type { DocumentOptions } from './formats/group-writer.js';
export { toXml, type XmlOptions } from './formats/xml/write.js';
export type {
  Conventions,
  Formula,
  FormulaInput,
  Group,
  GroupScores,
  MetricDefinition,
  Severity,
  Table,
  ValueDefinition,
} from './systems/definition.js';
export { defineSystem, getSystem, systems, type SystemName, type SystemOptions } from './systems/registry.js';
export type { Metric, MetricGroup, System, Value } from './systems/system.js';
export type { ReadDocumentOptions } from './formats/reading.js';
export { fromJson } from './formats/json/from-json.js';
export { fromXml } from './formats/xml/from-xml.js';
export type { MetricChanges } from './vector/changes.js';
export { compare, diff, equals, type Difference, type MetricChange } from './vector/compare.js';
export { explain, subScores, type Explanation, type ScoreLine, type Step, type SubScores } from './vector/explain.js';
export {
  isValid,
  parse,
  render,
  safeParse,
  type ParseOptions,
  type ParseResult,
  type VectorLike,
} from './vector/parse.js';
export { randomVector, randomVectors, type RandomOptions } from './vector/random.js';
export type { PrefixStyle, RenderOptions } from './vector/spelling.js';
export { score, severity } from './vector/score.js';
export type { Scores } from './vector/group-scores.js';
export type { Stated } from './vector/stated.js';
export { Vector, type MetricEntry } from './vector/vector.js';
