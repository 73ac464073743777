import { warning, type Issue } from '../core/issue.js';
import { findSystem } from '../systems/registry.js';

/** A vector's text as repairs change it. Each character remembers where it stood in the original. */
export class TidiedText {
  readonly issues: Issue[] = [];
  isLink = false;
  /** The version that a calculator link, or a number in front of the vector, names. */
  namedVersion: string | undefined;
  /** A score, and perhaps a rating, that stood beside the vector. */
  score: string | undefined;
  severity: string | undefined;
  /** Made at the first repair. Until then, each character is where it was. */
  private offsets: number[] | undefined;

  constructor(public text: string) {}

  positionOf(index: number): number {
    return this.offsets ? (this.offsets[index] ?? 0) : index;
  }

  /** Replaces every match of a global pattern, with one warning for them all. Returns the first match. */
  repair(pattern: RegExp, message: string, replace: (match: string) => string = () => ''): RegExpExecArray | undefined {
    // Most patterns find nothing, and `matchAll` would copy each of them first.
    if (this.text.search(pattern) < 0) return undefined;
    const matches = [...this.text.matchAll(pattern)];
    const first = matches[0]!;
    this.offsets ??= [...Array(this.text.length + 1).keys()];
    if (!this.issues.some((issue) => issue.message === message)) {
      this.issues.push(warning('repaired', message, { position: this.positionOf(first.index) }));
    }
    for (const { 0: match, index } of matches.reverse()) {
      const replacement = replace(match);
      this.offsets.splice(index, match.length, ...Array.from(replacement, () => this.positionOf(index)));
      this.text = this.text.slice(0, index) + replacement + this.text.slice(index + match.length);
    }
    return first;
  }
}

const SCORE = String.raw`(10(?:[.,]0)?|\d(?:[.,]\d)?)(?:\s*[(/]?(none|low|medium|high|critical)\)?)?`;
const LEADING_SCORE = new RegExp(String.raw`^${SCORE}(?:\s*[/:–-]\s*|\s+|(?=[(\[]))(?=[(\[]?[a-z])`, 'gi');
const TRAILING_SCORE = new RegExp(String.raw`(?<=:[a-z]{1,20}[)\]]?)\s+(?:[=–-]\s*)?[(\[]?${SCORE}[)\]]?$`, 'gi');
const ENCLOSED = /^(?:\(.*\)|\[.*\]|<.*>|["'`“‘].*["'`”’])$/s;

/** The `3.0` of `3.0/AV:N/…`: a number before a vector without a prefix is its version, if the metrics are that one's. */
export function versionInFront(text: string): string | undefined {
  const [, version, metrics = ''] = /^(2\.0|3\.[01]|4\.0)[\s/:–([-]+(?![cr]vss)([a-z].*)/i.exec(text) ?? [];
  if (version === undefined) return undefined;
  const base = findSystem(version)!.groups[0]!.metrics;
  const codes = metrics
    .toUpperCase()
    .split('/')
    .map((pair) => pair.split(':')[0]!.trim());
  return base.every(({ code }) => codes.includes(code.toUpperCase())) ? version : undefined;
}

function stripLink(tidied: TidiedText): void {
  const message = 'took the vector out of a link';
  const [, query, path] = /[?&]version=(\d\.\d)|\/calculator\/(\d\.\d)/i.exec(tidied.text) ?? [];
  if (tidied.repair(/^.{0,1000}?(?:[?&#]vector=|#(?!.*vector=))/gi, message)) tidied.repair(/[&#].{0,1000}/gs, message);
  tidied.namedVersion = query ?? path;
}

function stripWrapping(tidied: TidiedText): void {
  tidied.repair(/^\s+|(?<!\s)\s+$/g, 'removed white space around the vector');
  tidied.repair(/(?<=[\w)\]/])[.,;]$/g, 'removed punctuation after the vector');
  while (ENCLOSED.test(tidied.text))
    tidied.repair(/^.\s*|\s{0,99}.$/gs, 'removed brackets or quotes around the vector');
}

/** Removes what surrounds a vector or slipped into it when it was typed or pasted. */
export function tidy(text: string): TidiedText {
  const tidied = new TidiedText(text);
  tidied.repair(/\p{Cc}\[[\d;]*m/gu, 'removed terminal colour codes');
  tidied.repair(/\p{Cf}{1,1000}/gu, 'removed invisible characters');
  tidied.repair(/[\uff01-\uff5e]/g, 'replaced full-width characters', (char) => char.normalize('NFKC'));
  tidied.repair(/%(?:3a|2f|28|29)/gi, 'undid percent-encoding', decodeURIComponent);
  stripWrapping(tidied);
  tidied.repair(/^#/g, 'removed "#" in front of the vector');
  tidied.isLink = /^(https?|file):\/\//i.test(tidied.text);
  if (tidied.isLink) stripLink(tidied);
  const version = versionInFront(tidied.text);
  if (version !== undefined) {
    tidied.namedVersion = version;
    tidied.repair(LEADING_SCORE, 'read the number in front of the vector as its version');
  }
  [, tidied.score, tidied.severity] =
    tidied.repair(LEADING_SCORE, 'removed a score in front of the vector') ??
    tidied.repair(TRAILING_SCORE, 'removed a score after the vector') ??
    [];
  stripWrapping(tidied);
  tidied.repair(/(?<=[/:])\s+|(?<!\s)\s+(?=[/:])/g, 'removed white space inside the vector');
  tidied.repair(/(?<=:[a-z]{1,20})\s+(?=[a-z]+:)/gi, 'read white space between metrics as "/"', () => '/');
  tidied.repair(/^\/+|(?<!\/)\/+$|(?<=\/)\/{1,1000}/g, 'removed a stray "/"');
  return tidied;
}
