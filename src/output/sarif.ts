import { increment } from '../core/collections.js';
import { warning } from '../core/issue.js';
import type { JsonObject } from '../core/json.js';
import { formatCount, hash, plural, printable, printableJson } from '../core/text.js';
import { affectedBy } from '../model/affected.js';
import { tellingTitle } from '../model/identity.js';
import { OWN_TOOL, OWN_VERSION, UNIDENTIFIED } from '../model/own-formats.js';
import { bandOf } from '../model/ratings.js';
import type { ScoreRecord } from '../model/record.js';
import { findingSeverity, FLOOR_OF_BAND } from '../model/severity.js';
import { jsonLines, writtenLabels, type Layout, type LayoutOptions } from './layout.js';

/** GitHub takes a number, so a rating stands as the lowest score of its band. */
function securitySeverityOf(record: ScoreRecord): number | undefined {
  const assessment = findingSeverity(record);
  return assessment && (assessment.score ?? FLOOR_OF_BAND[assessment.severity]);
}

/** In a SARIF message, brackets would make a link and braces a placeholder. */
const messageText = (text: string): string =>
  printable(text)
    .replace(/[\\[\]]/g, '\\$&')
    .replace(/[{}]/g, '$&$&');

interface SarifRule {
  readonly subject: string;
  readonly band: string;
  highest: number | undefined;
}

/**
 * GitHub takes a result's severity from its rule. So an id has a rule for each band that its results lie in: the
 * first is named `ID`, and the further ones `ID/band`.
 */
class SarifRules {
  private readonly rules = new Map<string, SarifRule>();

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

const LEVELS = { NONE: 'note', LOW: 'note', MEDIUM: 'warning', HIGH: 'error', CRITICAL: 'error' };
const HEAD =
  '{\n  "$schema": "https://json.schemastore.org/sarif-2.1.0.json",\n  "version": "2.1.0",\n  "runs": [{\n    "results": [';

function uriOf(file = 'input'): string {
  const steps = printable(file === '<stdin>' ? 'stdin' : file)
    .split(/[/\\]/)
    .filter((step) => step !== '.');
  return (steps[0] === '' ? 'file://' : '') + steps.map(encodeURIComponent).join('/');
}

function describe(record: ScoreRecord): string {
  const { id, source, vector } = record;
  const { score, severity = 'unrated' } = findingSeverity(record) ?? {};
  const names = affectedBy(record).map(({ component: { name, version } }) => (version ? `${name} ${version}` : name));
  const where = names.length > 0 && `in ${names.slice(0, 5).join(', ')}${names.length > 5 ? ' and more' : ''}`;
  return messageText(
    [
      id,
      tellingTitle(record),
      where,
      source && `by ${source}`,
      score?.toFixed(1),
      severity,
      `(${vector ?? 'no vector'})`,
    ]
      .filter(Boolean)
      .join(' '),
  );
}

/** GitHub refuses a file with more results or rules than this in a run. */
const GITHUB_LIMIT = 25_000;

/** SARIF 2.1.0 for GitHub's code scanning. The results stream, and the rules follow them. */
export function sarifLayout({ onIssue }: LayoutOptions): Layout {
  const rules = new SarifRules();
  const repeats = new Map<string, number>();
  let count = 0;

  function result(record: ScoreRecord): JsonObject {
    const { id, source, products, components, location, system, vector, scores, suppressed } = record;
    const subject = id ?? UNIDENTIFIED + (vector ?? 'unscored');
    const severity = securitySeverityOf(record);
    // Neither the line, the score nor a package's version is part of it, so an alert stays the same when those change.
    const fingerprint = hash(JSON.stringify([subject, source, system, products]));
    const region = { startLine: location.line ?? location.row ?? 1 };
    return {
      ruleId: rules.add(subject, severity),
      level: severity === undefined ? 'warning' : LEVELS[bandOf(severity)],
      message: { text: describe(record) },
      locations: [{ physicalLocation: { artifactLocation: { uri: uriOf(location.file) }, region } }],
      partialFingerprints: { primaryLocationLineHash: `${fingerprint}:${increment(repeats, fingerprint)}` },
      suppressions: suppressed && [{ kind: 'external', status: 'accepted', justification: record.reason }],
      properties: {
        cvssVector: vector,
        cvssScore: scores?.overall,
        cvssSeverity: scores?.severity,
        ...writtenLabels(record),
        // An absent label is left out, and SARIF has a place of its own for a suppression.
        id: id ?? undefined,
        source: source ?? undefined,
        type: record.type ?? undefined,
        suppressed: undefined,
        components,
      },
    };
  }

  return {
    head: HEAD,
    separator: ',',
    item(record) {
      count++;
      return `\n      ${printableJson(result(record))}`;
    },
    *tail() {
      const size = `${plural(count, 'result')} and ${plural(rules.size, 'rule')}`;
      const message = `the SARIF has ${size}, and GitHub takes at most ${formatCount(GITHUB_LIMIT)} of each; --best and --min-score give fewer`;
      if (count > GITHUB_LIMIT) onIssue?.(warning('limit-exceeded', message));
      yield `\n    ],\n    "tool": { "driver": { "name": "${OWN_TOOL}", "version": "${OWN_VERSION}", "rules": [`;
      yield* jsonLines(rules, '      ');
      yield '\n    ] } }\n  }]\n}\n';
    },
  };
}
