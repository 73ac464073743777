import { increment } from '../core/collections.js';
import { warning } from '../core/issue.js';
import type { JsonObject } from '../core/json.js';
import { memoizeText } from '../core/memoize.js';
import { flatten, formatCount, hash, plural, printable, printableJson } from '../core/text.js';
import { affectedBy, describeAffected, withAffected } from '../model/affected.js';
import { findingKey, tellingTitle, vulnerabilityOf } from '../model/identity.js';
import { nameInPurl, unversioned, type Component } from '../model/labels.js';
import { OWN_TOOL, OWN_VERSION, UNIDENTIFIED } from '../model/own-formats.js';
import { worstRating, worstScore } from '../model/ratings.js';
import { hasVector, type ScoreRecord } from '../model/record.js';
import { findingSeverity, FLOOR_OF_BAND, whyWorse, withOpinions, worse, type Assessment } from '../model/severity.js';
import { jsonLines, writtenLabels, type Layout, type LayoutOptions } from './layout.js';

// GitHub closes an alert, and forgets that it was dismissed, when its rule or fingerprint changes. So each finding has a
// result and a rule for each product, and neither depends on a score, a package's version or another finding.

/** In a SARIF message, brackets would make a link and braces a placeholder. */
const messageText = (text: string): string =>
  printable(text)
    .replace(/[\\[\]]/g, '\\$&')
    .replace(/[{}]/g, '$&$&');

/** GitHub takes a result's severity from its rule. */
interface SarifRule {
  /** That of its worst result, or -1. A suppressed one counts only while none is live. */
  securitySeverity: number;
  hasLiveResult: boolean;
}

function* rulesOf(rules: ReadonlyMap<string, SarifRule>): Generator<JsonObject> {
  for (const [id, { securitySeverity }] of rules) {
    const name = id.startsWith(UNIDENTIFIED) ? 'A vulnerability without an id' : id.replace('/', ' in ');
    const description = { text: messageText(name) };
    const properties = {
      tags: ['security'],
      'security-severity': securitySeverity < 0 ? undefined : securitySeverity.toFixed(1),
    };
    yield { id, shortDescription: description, fullDescription: description, help: description, properties };
  }
}

/** A file's name may have the package's version in it. */
function lastingName({ name, version, purl }: Component): string {
  return (version !== undefined && purl !== undefined && name.includes(version) ? nameInPurl(purl) : undefined) ?? name;
}

const LEVELS = { NONE: 'note', LOW: 'note', MEDIUM: 'warning', HIGH: 'error', CRITICAL: 'error' };
const HEAD =
  '{\n  "$schema": "https://json.schemastore.org/sarif-2.1.0.json",\n  "version": "2.1.0",\n  "runs": [{\n    "results": [';

const uriOf = memoizeText((file) => {
  const steps = printable(file === '<stdin>' ? 'stdin' : file)
    .split(/[/\\]/)
    .filter((step) => step !== '.');
  return (steps[0] === '' ? 'file://' : '') + steps.map(encodeURIComponent).join('/');
});

function describe(record: ScoreRecord, assessment: Assessment | undefined): string {
  const { id, source, vector } = record;
  const where = describeAffected(record);
  const { score, severity = 'unrated' } = assessment ?? {};
  const basis = [source && `by ${source}`, vector ?? 'no vector', whyWorse(record, assessment)]
    .filter(Boolean)
    .join(', ');
  const words = [id, tellingTitle(record), where && `in ${where}`, score?.toFixed(1), severity, `(${basis})`];
  return messageText(words.filter(Boolean).join(' '));
}

const scoreProperties = ({ id, source, type, vector, scores }: ScoreRecord): JsonObject => ({
  cvssVector: vector,
  cvssScore: scores?.overall,
  cvssSeverity: scores?.severity,
  // An absent label is left out.
  id: id ?? undefined,
  source: source ?? undefined,
  type: type ?? undefined,
});

/** GitHub shows no more results of a run than this. */
const RESULTS_SHOWN = 5000;

/** SARIF 2.1.0 for GitHub's code scanning. The results stream, and the rules follow them. */
export function sarifLayout({ onIssue }: LayoutOptions): Layout {
  const rules = new Map<string, SarifRule>();
  const repeats = new Map<string, number>();
  let count = 0;
  /** The scores of the latest finding, which follow each other. */
  let held: ScoreRecord[] = [];
  let heldKey = '';

  function noteRule(id: string, assessment: Assessment | undefined, isLive: boolean): void {
    // GitHub takes a number, so a rating stands as the lowest score of its band.
    const own = assessment ? (assessment.score ?? FLOOR_OF_BAND[assessment.severity]) : -1;
    const rule = rules.get(id);
    if (!rule || (isLive && !rule.hasLiveResult))
      rules.set(flatten(id), { securitySeverity: own, hasLiveResult: isLive });
    else if (isLive === rule.hasLiveResult) rule.securitySeverity = Math.max(rule.securitySeverity, own);
  }

  function result(record: ScoreRecord, others: readonly ScoreRecord[], assessment: Assessment | undefined): JsonObject {
    const { location, vector, suppressed, components } = record;
    const [component] = components ?? [];
    const { file, host, group, purl } = component ?? {};
    const subject = vulnerabilityOf(record) ?? UNIDENTIFIED + (record.title ?? vector ?? 'unscored');
    const ruleId = component ? `${subject}/${group ? `${group}/` : ''}${lastingName(component)}` : subject;
    noteRule(ruleId, assessment, !suppressed);
    const fingerprint = hash([ruleId, purl && unversioned(purl), file, host].join('\0'));
    const region = { startLine: file ? 1 : (location.line ?? location.row ?? 1) };
    return {
      ruleId,
      level: assessment ? LEVELS[assessment.severity] : 'none',
      message: { text: describe(record, assessment) },
      locations: [{ physicalLocation: { artifactLocation: { uri: uriOf(file ?? location.file ?? 'input') }, region } }],
      partialFingerprints: { primaryLocationLineHash: `${fingerprint}:${increment(repeats, fingerprint)}` },
      suppressions: suppressed && [{ kind: 'external', status: 'accepted', justification: record.reason }],
      properties: Object.assign(writtenLabels(record), scoreProperties(record), {
        // SARIF has a place of its own for a suppression.
        suppressed: undefined,
        components,
        otherScores:
          others.length > 0
            ? others.map((other) => Object.assign(scoreProperties(other), { aliases: other.aliases }))
            : undefined,
      }),
    };
  }

  /** The results of the finding that is held: one for each of its products. */
  function release(): string {
    const [first, ...others] = held;
    if (!first) return '';
    const assessment = held.map(findingSeverity).reduce(worse);
    const opinions = {
      rating: worstRating(held.map(({ rating }) => rating)),
      statedScore: worstScore(held.map(({ statedScore }) => statedScore)),
    };
    const record = others.length > 0 ? withOpinions(first, opinions) : first;
    const { products = [], components = [] } = record;
    const all = products.length > 1 || components.length > 1 ? affectedBy(record) : [];
    held = [];
    return (all.length > 1 ? all.map((affected) => withAffected(record, [affected])) : [record])
      .map((own) => `${count++ > 0 ? ',' : ''}\n      ${printableJson(result(own, others, assessment))}`)
      .join('');
  }

  return {
    head: HEAD,
    item(record) {
      const key = hasVector(record) && !record.unjudged ? findingKey(record) : '';
      // The same source's score in the same version is another finding's.
      const isOtherScore = ({ id, source, system }: ScoreRecord): boolean =>
        id !== record.id || source !== record.source || system !== record.system;
      const text = key !== '' && key === heldKey && held.every(isOtherScore) ? '' : release();
      held.push(record);
      heldKey = key;
      return text;
    },
    *tail() {
      yield release();
      const message = `the SARIF has ${plural(count, 'result')}, and GitHub shows only ${formatCount(RESULTS_SHOWN)}; --best and --min-score give fewer`;
      if (count > RESULTS_SHOWN) onIssue?.(warning('limit-exceeded', message));
      yield `\n    ],\n    "tool": { "driver": { "name": "${OWN_TOOL}", "version": "${OWN_VERSION}", "rules": [`;
      yield* jsonLines(rulesOf(rules), '      ');
      yield '\n    ] } }\n  }]\n}\n';
    },
  };
}
