import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { extract, getSystem, Vector } from '../../src/index.js';

export const ROOT = join(import.meta.dirname, '../..');
export const fixture = (name) => readFileSync(join(ROOT, 'fixtures', name), 'utf8');

export const V2 = 'AV:N/AC:L/Au:N/C:P/I:P/A:P';
export const V31 = 'CVSS:3.1/AV:N/AC:L/PR:N/UI:N/S:U/C:H/I:H/A:H';
export const V31_TEMPORAL = 'CVSS:3.1/AV:N/AC:L/PR:N/UI:R/S:C/C:L/I:L/A:N/RL:W';
export const V31_MEDIUM = 'CVSS:3.1/AV:N/AC:L/PR:N/UI:R/S:C/C:L/I:L/A:N';
export const V4 = 'CVSS:4.0/AV:N/AC:L/AT:N/PR:L/UI:N/VC:H/VI:N/VA:N/SC:N/SI:N/SA:N';
export const SYSTEMS = ['CVSS:2.0', 'CVSS:3.0', 'CVSS:3.1', 'CVSS:4.0', 'RVSS:1.0'];

export function vectorsOf(id) {
  const system = getSystem(id);
  const choice = ({ values, required }) =>
    required ? fc.nat(values.length - 1) : fc.oneof(fc.constant(0), fc.nat(values.length - 1));
  return fc.tuple(...system.metrics.map(choice)).map((choices) => new Vector(system, choices));
}
export const anyVector = fc.oneof(...SYSTEMS.map(vectorsOf));

/** A text with a few of its characters dropped, or some of `insertions` put in. */
export const mutationsOf = (text, insertions) =>
  fc
    .array(fc.tuple(fc.nat(text.length), fc.nat(3), fc.constantFrom('', ...insertions)), { minLength: 1, maxLength: 3 })
    .map((edits) =>
      edits.reduce((edited, [at, dropped, put]) => edited.slice(0, at) + put + edited.slice(at + dropped), text),
    );

/** What `extract` gives. Each error that it then throws follows, in the shape of a record. */
export async function records(input, options) {
  const found = [];
  try {
    for await (const record of extract(input, options)) found.push(record);
  } catch (thrown) {
    if (thrown.name !== 'CvssError') throw thrown;
    for (const issue of thrown.issues)
      found.push({
        isThrown: true,
        id: null,
        vector: null,
        scores: null,
        stated: {},
        location: issue,
        issues: [issue],
      });
  }
  return found;
}

/** Each record as its vector, or else as the code of its last issue. */
export const outcomes = async (input, options) =>
  (await records(input, { unscored: false, ...options })).map(({ vector, issues }) => vector ?? issues.at(-1).code);

/** Each record as its id and vector, and each issue, of a record or not, as its code. */
export async function readOut(input, options) {
  const issues = [];
  const found = await records(input, { ...options, onIssue: ({ code }) => issues.push(code) });
  return {
    scores: found.filter(({ vector }) => vector).map(({ id, vector }) => [id, vector]),
    issues: [...found.flatMap(codes), ...issues],
  };
}

/** JSON Lines as this package writes them, from the keys that matter to a test. */
export const recordLines = (rows) =>
  rows.map((row) => JSON.stringify({ vector: null, scores: null, stated: {}, issues: [], ...row })).join('\n');

export const parseLines = (text) =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));

export const codes = ({ issues }) => issues.map(({ code }) => code);

export function issuesThrownBy(action) {
  try {
    action();
  } catch (thrown) {
    if (thrown.name === 'CvssError') return thrown.issues;
    throw thrown;
  }
  throw new Error('nothing was thrown');
}

export async function* inChunks(data, size) {
  for (let at = 0; at < data.length; at += size) yield data.slice(at, at + size);
}

/** Each record as its file and its vector or first message, then each other issue as its file and message. */
export async function members(input) {
  const others = [];
  const found = await records(input, { onIssue: ({ file, message }) => others.push([file, message]) });
  return [...found.map(({ location, vector, issues }) => [location.file, vector ?? issues[0].message]), ...others];
}
