import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CvssError, isValid, parse, safeParse, score, toXml } from '../../src/index.js';
import { anyVector, codes, issuesThrownBy, mutationsOf, V2, V31, V4 } from '../support/samples.js';

const BODY = V31.slice('CVSS:3.1/'.length);
const V30 = `CVSS:3.0/${BODY}`;

describe('canonical form', () => {
  test.each([
    ['CVSS:3.1/A:H/I:H/C:H/S:U/UI:N/PR:N/AC:L/AV:N', V31],
    [`${V31}/E:X/MAV:X`, V31],
    [`${V2}/RC:C`, `${V2}/E:ND/RL:ND/RC:C`],
    [`${V2}/TD:ND`, V2],
    [`${V4}/E:X/U:Clear`, `${V4}/U:Clear`],
  ])('%s needs no repair', (text, canonical) => {
    expect(String(parse(text, { strict: true }))).toBe(canonical);
  });

  const shuffled = (text) => {
    const [prefix] = /^(\w+:\d\.\d\/)?/.exec(text);
    const pairs = text.slice(prefix.length).split('/');
    return fc.shuffledSubarray(pairs, { minLength: pairs.length - 1 }).map((some) => prefix + some.join('/'));
  };

  test('the fast path and the full parser agree, on sound, shuffled and damaged text', { tags: 'slow' }, () => {
    const texts = anyVector.chain((vector) =>
      fc.oneof(
        shuffled(String(vector)),
        fc.constant(vector.toString({ notDefined: true })),
        mutationsOf(String(vector), [...'/:XNLAé\0', '/E:U', '/AV:N']),
      ),
    );
    fc.assert(
      fc.property(texts, (text) => {
        const [fast, full] = [safeParse(text), safeParse(text, { check: () => true })];
        expect([String(fast.vector), fast.issues]).toEqual([String(full.vector), full.issues]);
      }),
      { numRuns: 5000 },
    );
  });
});

describe('repairs', () => {
  test.each([
    [` ${V31}\n`, V31],
    [`${V31}/`, V31],
    [`${V31}.`, V31],
    [`#${V31}`, V31],
    [encodeURIComponent(V31), V31],
    [`"${V31}"`, V31],
    [V31.toLowerCase(), V31],
    [V31.replace('/PR', '//PR'), V31],
    [V31.replaceAll('/', ' / '), V31],
    [V31.replaceAll('/', ' '), V31],
    [V31.replace('/PR', '/\u200bPR'), V31],
    [V31.replaceAll(':', '：'), V31],
    [`\x1b[32m${V31}\x1b[0m`, V31],
    [`9.8/${V31}`, V31],
    [`9.8 CRITICAL (${V31})`, V31],
    [`${V31} (9.8)`, V31],
    [`CVSSv3.0/${BODY}`, V30],
    [`CVSS3.0#${BODY}`, V30],
    [`[${V2}]`, V2],
    [`CVSS2#${V2}`, V2],
    [`CVSS:2.0/${V2}`, V2],
    [`https://example.org/calculator/3.0#${BODY}`, V30],
    [`https://example.org/calc?version=3.0&vector=${encodeURIComponent(BODY)}&x=1`, V30],
    [`https://example.org/calc?vector=(${V2})`, V2],
    [V4.slice(9), V4],
    [V4.replace('AV:N/AC:L', 'AC:L/AV:N'), V4],
  ])('%j is repaired, with a warning', (text, canonical) => {
    const { vector, issues } = safeParse(text);
    expect(String(vector)).toBe(canonical);
    expect(new Set(issues.map(({ code, level }) => `${level} ${code}`))).toEqual(new Set(['warning repaired']));
    expect([isValid(text), isValid(text, { strict: true })]).toEqual([true, false]);
  });

  test('a score beside the vector is a claim', () => {
    expect(codes(safeParse(`5.0/${V31}`))).toEqual(['repaired', 'score-mismatch']);
  });

  test('a 3.x vector without a prefix takes the hint, else 3.1; a prefix outranks the hint', () => {
    expect(safeParse(BODY)).toMatchObject({ vector: { system: 'CVSS:3.1' }, issues: [{ code: 'version-assumed' }] });
    expect(codes(safeParse(`CVSS3#${BODY}`))).toContain('version-assumed');
    expect(String(parse(BODY, { system: '3.0', strict: true }))).toBe(V30);
    expect(String(parse(V31, { system: '3.0' }))).toBe(V31);
    expect(String(parse(V2, { system: '3.0' }))).toBe(V2);
  });
});

describe('errors', () => {
  test('name metric, value, allowed values, and the position in the text as given', () => {
    const text = `  ${V31.replace('PR:N', 'PR:Q')}`;
    expect(issuesThrownBy(() => parse(text)).at(-1)).toMatchObject({
      code: 'unknown-value',
      level: 'error',
      metric: 'PR',
      value: 'Q',
      expected: ['N', 'L', 'H'],
      position: text.indexOf('PR'),
    });
  });

  test.each([
    [`${V31}/AV:N`, ['duplicate-metric']],
    [
      'CVSS:3.1/AV:N/AC:X/PR:N/UI:N/S:U/C:H/ZZ:H',
      ['unknown-value', 'unknown-metric', 'missing-metric', 'missing-metric'],
    ],
    [`CVSS:5.0/${BODY}`, ['unknown-system']],
    [`OTHER:1.0/${BODY}`, ['unknown-system']],
    ['CVSS:3.1/AV:NAC:L', ['malformed-vector']],
    ['', ['malformed-vector']],
    [42, ['malformed-vector']],
    [V31.padEnd(1001), ['limit-exceeded']],
  ])('%j is refused with its cause', (text, expected) => {
    expect(codes(safeParse(text))).toEqual(expected);
    expect(() => parse(text)).toThrow(CvssError);
  });

  test('1,000 characters are within the limit', () => {
    expect(String(parse(V31.padEnd(1000)))).toBe(V31);
  });
});

describe('options', () => {
  test('ignoreUnknown skips metrics, but never values', () => {
    const { vector, issues } = safeParse(`${V31}/ZZ:1`, { ignoreUnknown: true, strict: true });
    expect([String(vector), issues]).toMatchObject([V31, [{ code: 'unknown-metric', level: 'warning', metric: 'ZZ' }]]);
    expect(isValid(`${V31}/E:Q`, { ignoreUnknown: true })).toBe(false);
  });

  test('allowMissing gives a vector that can be completed, and not scored before', () => {
    const partial = parse('CVSS:3.1/AV:N/AC:L/PR:N/UI:N/S:U/C:H', { allowMissing: true });
    expect([partial.complete, partial.missing]).toEqual([false, ['I', 'A']]);
    for (const use of [score, toXml])
      expect(issuesThrownBy(() => use(partial)).map(({ metric }) => metric)).toEqual(['I', 'A']);
    expect(score(partial.with({ I: 'H', A: 'H' })).base).toBe(9.8);
  });

  test("check adds the caller's rule", () => {
    const check = (metric, value) => (metric === 'AV' && value === 'N' ? 'no network here' : true);
    expect(safeParse(V31, { check }).issues).toMatchObject([
      { level: 'error', message: 'no network here', metric: 'AV', position: 9 },
    ]);
    expect(isValid(V31.replace('AV:N', 'AV:L'), { check })).toBe(true);
    expect(isValid(V31, { check: () => false })).toBe(false);
    expect(isValid(V31, { check: () => JSON.parse('') })).toBe(false);
  });
});

test.each([
  ['CVSS:3.1/A:H/AC:L/AV:N/C:H/I:H/PR:N/S:U/UI:N/A:L', 'duplicate-metric'],
  ['CVSS:3.1/E:X/A:H/AC:L/AV:N/C:H/I:H/PR:N/S:U/UI:N/E:U', 'duplicate-metric'],
  ['A:P/AC:L/AV:N/Au:N/C:P/I:P/A:N', 'duplicate-metric'],
  ['CVSS:3.1/A:H/AC:L/AV:N/C:H/E:U/I:H/PR:N/S:U', 'missing-metric'],
])('%s is refused in any order', (text, code) => {
  expect(safeParse(text)).toMatchObject({ success: false, issues: [{ code }] });
});
