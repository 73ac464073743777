import type { Node } from '../../syntax/node.js';
import { scoreIn } from '../../vector/stated.js';
import { versionInFront } from '../../vector/tidy.js';

const SCORE = String.raw`(?:10(?:[.,]0)?|\d(?:[.,]\d)?)(?:\s*\(?(?:none|low|medium|high|critical)\)?)?`;
/** `7.5/VECTOR`, `9.3 (VECTOR)`, `9.8 Critical: VECTOR` */
const SCORE_FIRST = new RegExp(
  String.raw`^(${SCORE})(?:\s*[([]\s*([a-z](?:.*\S)?)\s*[)\]]|(?:\s*[/:–-]\s*|\s+)([a-z].*))$`,
  'id',
);
/** `VECTOR (9.8)`, `VECTOR = 9.8` */
const SCORE_LAST = new RegExp(String.raw`^([a-z]\S*:[a-z]+)\s+(?:[=–-]\s*)?[([]?(${SCORE})[)\]]?$`, 'id');
const TOOL_PREFIX = String.raw`(?:CVSS\d?#|CVSS:2(?:\.0)?/)?`;
/** `(AV:N/…)`, `CVSS2#AV:N/…`, `CVSS:2.0/AV:N/…` */
const SCANNERS_SPELLING = new RegExp(
  String.raw`^(?:[([]${TOOL_PREFIX}(.*?)[)\]]?|${TOOL_PREFIX}(?:\((.*?)\)?|(.*)))$`,
  'ds',
);
/** Markdown's `code` and **bold**, and its [links](https://…) */
const MARKED_UP = /^(?:[`*]+([^`*]+)[`*]+|\[([^\]:]*:[^\]/]*\/[^\]:]*:[^\]]*)\]\(\S*\)|\[[^\]]*\]\((\S*)\))$/d;
/** The vector in `https://…/calculator/3.1#VECTOR` and in `…?vector=(VECTOR)&version=3.1` */
const LINK = /^https?:\/\/\S{0,1000}?(?:[?&#]vector=\(?|#(?!\S*vector=))([a-z][\w:./]*)\)?(?:[&#]\S*)?$/di;

/** `(AV:N/…) (E:U/…) (CDP:L/…)` */
const IN_GROUPS = /^([([][^()[\]]+[)\]])\s*[([]([^()[\]:]*:[^()[\]]*)[)\]](?:\s*[([]([^()[\]:]*:[^()[\]]*)[)\]])?$/d;

function group(node: Node, match: RegExpExecArray | null, ...numbers: number[]): Node | undefined {
  const bounds = numbers.map((number) => match?.indices?.[number]).find(Boolean);
  return bounds && node.part(...bounds);
}

/** The vector inside a tool's own prefix or brackets. */
export const withoutToolSpelling = (vector: Node): Node => group(vector, SCANNERS_SPELLING.exec(vector.text), 1, 2, 3)!;

export interface ValueParts {
  readonly vector: Node;
  readonly score?: Node | undefined;
  /** The groups of optional metrics that stand in brackets of their own. */
  readonly fragments?: readonly Node[];
  /** The version that a calculator link, or a number in front of the vector, names. */
  readonly version?: string | undefined;
}

/** Tells a vector from what a field holds around it, so that neither is taken for a slip, and each can be edited. */
export function valueParts(field: Node, isScanners = false): ValueParts {
  const { text } = field;
  if (text.length > 2000 || /^(?:CVSS:[34]\S*|AV:\S*)$/.test(text)) return { vector: field };
  if (isScanners && /^CVSS2#AV\S*[A-Z]$/.test(text)) return { vector: field.part('CVSS2#'.length, text.length) };
  const unmarked = group(field, MARKED_UP.exec(text), 1, 2, 3);
  if (unmarked) {
    const parts = valueParts(unmarked, isScanners);
    const title = group(field, /^\[([^\]]*)\]/d.exec(text), 1);
    return title && scoreIn(title.text) !== undefined ? { ...parts, score: title } : parts;
  }
  const linked = group(field, LINK.exec(text), 1);
  if (linked) return { vector: linked, version: /(?:[?&]version=|\/calculator\/)(\d\.\d)/i.exec(text)?.[1] };
  const groups = IN_GROUPS.exec(text);
  if (groups) {
    const fragments = [2, 3].flatMap((number) => group(field, groups, number) ?? []);
    return { vector: withoutToolSpelling(group(field, groups, 1)!), fragments };
  }
  const first = SCORE_FIRST.exec(text);
  const last = SCORE_LAST.exec(text);
  const written = group(field, first, 2, 3) ?? group(field, last, 1);
  const score = written?.text.includes(':') ? (group(field, first, 1) ?? group(field, last, 2)) : undefined;
  const vector = score ? written! : field;
  const version = score && first ? versionInFront(text) : undefined;
  return { vector: isScanners ? withoutToolSpelling(vector) : vector, score: version ? undefined : score, version };
}

/** Where one vector ends and the next begins: at a line break, comma, semicolon, pipe or space before its first part. */
const BETWEEN_VECTORS = /(?<![\s,;|])[\s,;|]+(?=\(?(?:[CR]VSS[:\d]|AV:))(?<![/#(]\s*|(?:^|\s)[\d.,]+\s*)/g;

/** The vectors of a field that may hold several. */
export function splitVectors(field: Node): Node[] {
  const { text } = field;
  if (text.indexOf('AV:', text.indexOf('AV:') + 3) < 0) return [field];
  const parts: Node[] = [];
  let from = 0;
  for (const { 0: gap, index } of text.matchAll(BETWEEN_VECTORS)) {
    if (!text.slice(from, index).includes('AV:')) continue;
    parts.push(field.part(from, index));
    from = index + gap.length;
  }
  return [...parts, field.part(from, text.length)];
}
