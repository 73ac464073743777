import type { JsonObject } from '../core/json.js';
import { printable } from '../core/text.js';
import { evidenceOf } from '../model/evidence.js';
import { UNIDENTIFIED } from '../model/own-formats.js';
import { bandOf } from '../model/ratings.js';
import type { ScoreRecord } from '../model/record.js';
import type { Severity } from '../systems/definition.js';

/** GitHub takes a number, so a rating stands as the lowest score of its band. */
const FOOT_OF_BAND: Readonly<Record<Severity, number>> = { NONE: 0, LOW: 0.1, MEDIUM: 4, HIGH: 7, CRITICAL: 9 };

/** The number that an importer is to take a record's severity from. */
export function securitySeverityOf(record: ScoreRecord): number | undefined {
  const evidence = evidenceOf(record);
  return evidence && (evidence.score ?? FOOT_OF_BAND[evidence.severity]);
}

/** In a SARIF message, brackets would make a link and braces a placeholder. */
export const messageText = (text: string): string =>
  printable(text)
    .replace(/[\\[\]]/g, '\\$&')
    .replace(/[{}]/g, '$&$&');

interface Rule {
  readonly subject: string;
  readonly band: string;
  highest: number | undefined;
}

/**
 * GitHub takes a result's severity from its rule. So an id has a rule for each band that its results lie in: the
 * first is named `ID`, and the further ones `ID/band`.
 */
export class SarifRules {
  private readonly rules = new Map<string, Rule>();

  get size(): number {
    return this.rules.size;
  }

  /** The id of the rule for a result. */
  add(subject: string, severity: number | undefined): string {
    const band = severity === undefined ? 'unknown' : bandOf(severity).toLowerCase();
    for (let id = subject; ; id += `/${band}`) {
      const rule = this.rules.get(id) ?? { subject, band, highest: severity };
      if (rule.subject !== subject || rule.band !== band) continue;
      if (severity !== undefined) rule.highest = Math.max(severity, rule.highest ?? 0);
      this.rules.set(id, rule);
      return id;
    }
  }

  *[Symbol.iterator](): Generator<JsonObject> {
    for (const [id, { subject, band, highest }] of this.rules) {
      const title = subject.startsWith(UNIDENTIFIED) ? 'A vulnerability without an id' : messageText(subject);
      const text = `${title}, where its severity is ${band}. Each result has its own score or rating.`;
      const properties = { tags: ['security'], 'security-severity': highest?.toFixed(1) };
      yield { id, shortDescription: { text: title }, fullDescription: { text }, help: { text }, properties };
    }
  }
}
