import { readdirSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { convert, CVSS31, CvssError, fix, toJson, toXml, validate } from '../../src/index.js';
import { tarMember, tarOf, workbookOf, zipOf } from '../support/archives.js';
import { codes, fixture, inChunks, outcomes, records, ROOT, V2, V31, V31_MEDIUM, V4 } from '../support/samples.js';

// The scans in gate/ have no scores to spoil.
const SOUND = readdirSync(`${ROOT}/fixtures`, { recursive: true }).filter(
  (name) => name.includes('.') && !/^gate|incoming|\.txt$|osv/.test(name),
);
/** In the fixtures, these numbers stand only for stated scores. One is left out that could be mended to either of two. */
const STATED = /(?<![\w.-]|RL:W,)(9\.8|8\.[45]|7\.[15]|6\.[15]|5\.5)(?![\w.])/g;
const ids = async (input) => (await records(input)).map(({ id }) => id);
const mended = async (input, options) => (await fix(input, options)).output;

const ENCODINGS = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a BOM and CRLF': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  'UTF-16': (text) => Buffer.from(`\ufeff${text.replace('UTF-8', 'UTF-16')}`, 'utf16le'),
  'Windows-1252': (text) => Buffer.from(text.replace('UTF-8', 'windows-1252'), 'latin1'),
};

describe.each(SOUND)('the sound document %s', (name) => {
  const original = fixture(name);

  test('mending spoiled scores restores the original bytes', { tags: 'slow' }, async () => {
    const spoilers = fc.array(fc.constantFrom(undefined, '0.1', '2.3', '10.0'), { minLength: 8, maxLength: 8 });
    await fc.assert(
      fc.asyncProperty(spoilers, fc.constantFrom(...Object.values(ENCODINGS)), async (wrong, encode) => {
        const encoding = encode === ENCODINGS['Windows-1252'] ? 'windows-1252' : undefined;
        let count = 0;
        const spoiled = original.replace(STATED, (right) => wrong[count++ % 8] ?? right);
        const { output, changes } = await fix(inChunks(encode(spoiled), 61), { encoding });
        expect([count > 0, Buffer.from(output).equals(encode(original)), changes.length > 0]).toEqual([
          true,
          true,
          spoiled !== original,
        ]);
      }),
      { numRuns: 25 },
    );
  });

  test.each([{ attach: true }, { set: 'E:U' }, { set: 'AV:L/CR:L', attach: true }])(
    '%j leaves no mismatch, the same ids, and nothing for a second run',
    async (options) => {
      const { output, issues } = await fix(original, options);
      expect([codes(await validate(output, { lenient: true })), await ids(output)]).toEqual([[], await ids(original)]);
      expect(await fix(output, options)).toMatchObject({ output, changes: [] });
      if (issues.length > 0) expect(new Set(codes({ issues }))).toEqual(new Set(['not-mended']));
      else
        expect(await outcomes(output)).toEqual(
          await outcomes(await convert(original, { to: 'vector', set: options.set })),
        );
    },
  );
});

test("the XML of FIRST's calculator becomes valid, and each change has its place", async () => {
  const written = CVSS31.generateXMLFromVector(V31).xmlString;
  expect(await mended(written.replaceAll('CRITICAL', 'Critical'))).toBe(written);
  expect(await fix(fixture('incoming.xml'), { name: 'in.xml' })).toMatchObject({
    changes: [
      { file: 'in.xml', line: 17, field: 'base-severity', from: 'Medium', to: 'MEDIUM' },
      { file: 'in.xml', line: 24, field: 'temporal-score', from: '6.1', to: '6.0' },
    ],
    issues: [],
  });
});

test.each([
  [
    'big numbers, escapes and odd spacing',
    `{"n":12345678901234567890, "t":"\\u00e9\\/" ,"vector":"${V31.replaceAll('/', '\\/')}","score" : 1e0}`,
    ['1e0', '9.8'],
  ],
  [
    'comments and CDATA',
    `<a><!-- 1.0 --><vector>${V31}</vector><score><![CDATA[1.0]]></score></a>`,
    ['[1.0]', '[9.8]'],
  ],
  [
    'decimal commas and the case of ratings',
    `vector;score;CVSS severity\n${V31};"1,0";low\n`,
    ['"1,0";low', '"9,8";critical'],
  ],
  ['a score that does not say which it is becomes the overall one', `vector,score\n${V31}/E:U,1.0\n`, ['1.0', '9.0']],
  ["a vector's slip", `${V2}\n${V31.toLowerCase()}\n`, [V31.toLowerCase(), V31]],
  [
    'what the schema requires',
    `{\n\t"version": "3.1",\n\t"vectorString": "${V31}"\n}`,
    ['"\n}', '",\n\t"baseScore": 9.8,\n\t"baseSeverity": "CRITICAL"\n}'],
  ],
])('fix makes the one due edit: %s', async (_, text, [from, to]) => {
  expect(await mended(text)).toBe(text.replace(from, to));
});

test('attach gives a table its columns, and keeps all of its own', async () => {
  expect(await mended(`id,vector,note\r\nA,${V31},"x, ""y"""\r\nB,,\r\n`, { attach: true })).toBe(
    `id,vector,note,CVSS Score,CVSS Severity\r\nA,${V31},"x, ""y""",9.8,CRITICAL\r\nB,,,,\r\n`,
  );
});

test('set changes all that follows from the vector', async () => {
  const tight = (vector) => toXml(vector).replaceAll('\n\n', '\n');
  expect(await mended(tight(V31), { set: 'AV:L/E:U' })).toBe(tight(`${V31.replace('AV:N', 'AV:L')}/E:U`));
  expect(JSON.parse(await mended(JSON.stringify(toJson(V4)), { set: 'E:U' }))).toEqual(toJson(`${V4}/E:U`));
  const scan = await mended(fixture('scanners/scan.nessus'), { set: 'E:H' });
  expect(scan).toContain(
    '<cvss3_temporal_score>9.4</cvss3_temporal_score>\n        <cvss3_temporal_vector>CVSS:3.1/E:H/RL:O/RC:C<',
  );
});

test.each([
  ['a format without a place for the metric', fixture('scanners/scan.nessus'), { set: 'CR:H' }, 'no place for CR'],
  [
    'one place for products that now differ',
    JSON.stringify({
      bomFormat: 'CycloneDX',
      vulnerabilities: [{ ratings: [{ vector: V31 }], affects: [{ ref: 'lab' }, { ref: 'shop' }] }],
    }),
    { profile: { rules: [{ product: 'lab', set: 'CR:L' }] } },
    'products that now differ',
  ],
  [
    'fields and a score that side against the vector',
    JSON.stringify({ ...toJson(V31_MEDIUM), vectorString: V31 }),
    {},
    'is stated as',
  ],
])('it leaves %s, and says so', async (_, text, options, cause) => {
  const { output, issues } = await fix(text, options);
  expect([output, issues[0]]).toEqual([
    text,
    expect.objectContaining({ level: 'error', message: expect.stringContaining(cause) }),
  ]);
});

test('a long feed is mended as it streams, and gzip stays gzip', { tags: 'slow' }, async () => {
  const { vulnerabilities, ...rest } = JSON.parse(fixture('nvd-response.json'));
  const feed = JSON.stringify(
    { ...rest, vulnerabilities: Array(500).fill(vulnerabilities).flat(), note: 'é😀' },
    null,
    1,
  );
  const { output, changes } = await fix(inChunks(gzipSync(feed.replaceAll('9.8', '10')), 5000));
  expect([gunzipSync(output).toString() === feed, changes.length]).toEqual([true, 500]);
});

test('it warns that a signature no longer holds', async () => {
  const signed = `<a><vector>${V31}</vector><score>1.0</score><Signature xmlns="http://www.w3.org/2000/09/xmldsig#"/></a>`;
  expect((await fix(signed)).issues).toMatchObject([
    { level: 'warning', message: expect.stringContaining('signature') },
  ]);
});

test.each([
  [zipOf({ a: V31 }), 'zip archive'],
  [gzipSync(tarOf(tarMember('a', V31))), 'archive'],
  [workbookOf({ a: '' }), 'workbook'],
  [fixture('incoming.xml').slice(0, -20), 'cut short'],
  [fixture('nvd-response.json').replace('7.1', 'NaN'), 'not valid JSON'],
])('fix refuses document %# that it cannot edit, and gives the reason', async (input, reason) => {
  await expect(fix(input)).rejects.toThrow(CvssError);
  await expect(fix(input)).rejects.toThrow(reason);
});

test('a signature is noticed anywhere in the document', async () => {
  const signed = { vector: V31, score: 1, note: 'x'.repeat(200), signature: { value: 'y'.repeat(200) } };
  expect(codes(await fix(Buffer.from(JSON.stringify(signed))))).toEqual(['not-mended']);
});

test('elements that are put in order keep the corrections made in and around them', async () => {
  const right = toXml(V31);
  const [scope] = /<scope>.*<\/scope>/.exec(right);
  const [complexity] = /<attack-complexity>.*<\/attack-complexity>/.exec(right);
  const swapped = right.replace(scope, complexity.replace('LOW', 'low')).replace(complexity, scope);
  expect((await fix(swapped.replace('9.8', '1.0'))).output).toBe(right);
});

test.each([
  ['JSON', `[{"vector":"${V31}","score":1.0},${'['.repeat(300)}${']'.repeat(300)}]`],
  ['XML', `<r><f><vector>${V31}</vector><score>1.0</score></f>${'<a>'.repeat(300)}${'</a>'.repeat(300)}</r>`],
])('fix refuses %s that goes past a limit after a wrong score', async (_, text) => {
  await expect(fix(text)).rejects.toMatchObject({ issues: [{ code: 'limit-exceeded' }] });
});
