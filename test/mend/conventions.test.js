import { describe, expect, test } from 'vitest';
import { fix } from '../../src/index.js';
import { codes, inChunks, V2, V31, V4 } from '../support/samples.js';

const BODY = V31.slice('CVSS:3.1/'.length);
const LOCAL = V31.replace('AV:N', 'AV:L');
const mended = async (input, options) => (await fix(input, options)).output;

describe("a document's own way of writing stays", () => {
  test.each([
    ['7', V2.replace('C:P/I:P', 'C:N/I:N'), '5'],
    ['7', V31, '9.8'],
    ['1.0 (Low)', V31, '9.8 (Critical)'],
    ['LOW: 1.0', V31, 'CRITICAL: 9.8'],
    ['1.0/10', V31, '9.8/10'],
  ])('the score %s beside %s becomes %s', async (wrong, vector, right) => {
    const table = (score) => `vector,CVSS Score\n${vector},${score}\n`;
    expect(await fix(table(wrong))).toMatchObject({ output: table(right), issues: [] });
  });

  test('a severity that is right keeps its spelling', async () => {
    const table = (score) => `vector,score,CVSS Severity\n${V31},${score},CriticaL\n`;
    expect(await mended(table('1.0'))).toBe(table('9.8'));
  });

  test("a table's decimal commas reach a whole number, but not a score that has a point", async () => {
    const table = (...scores) => `vector;score\n${scores.map((score) => `${V31};${score}\n`).join('')}`;
    expect(await mended(table('9,8', '1', '1.0'))).toBe(table('9,8', '9,8', '9.8'));
  });

  test('a decimal comma never splits a cell', async () => {
    const table = (...scores) => `vector,score\n${scores.map((score) => `${V31},${score}\n`).join('')}`;
    expect(await mended(table('"9,8"', '1', '"1,0"'))).toBe(table('"9,8"', '9.8', '"9,8"'));
  });

  test('a decimal comma stays in XML', async () => {
    const xml = (score) => `<a><vector>${V31}</vector><score>${score}</score></a>`;
    expect(await mended(xml('1,0'))).toBe(xml('9,8'));
  });

  test('escaped slashes stay', async () => {
    const json = (vector) => JSON.stringify({ vector }).replaceAll('/', '\\/');
    expect(await mended(json(V31), { set: 'AV:L' })).toBe(json(LOCAL));
  });

  test.each([
    ['N', 'L'],
    ['Network', 'Local'],
    ['network', 'local'],
    ['NETWORK', 'LOCAL'],
  ])('the metric field %s becomes %s', async (before, after) => {
    const xml = (value) => `<a><AV>${value}</AV><AC>L</AC><Au>N</Au><C>P</C><I>P</I><A>P</A></a>`;
    expect(await fix(xml(before), { set: 'AV:L' })).toMatchObject({ output: xml(after), issues: [] });
  });

  test('an empty metric field is filled only when it is set', async () => {
    const json = (vector, E, score) =>
      JSON.stringify({ vector, AV: 'N', AC: 'L', Au: 'N', C: 'P', I: 'P', A: 'P', E, score });
    expect(await mended(json(V2.toLowerCase(), '', 7.5))).toBe(json(V2, '', 7.5));
    expect(await mended(json(V2, '', 7.5), { set: 'E:U' })).toBe(json(`${V2}/E:U/RL:ND/RC:ND`, 'U', 6.4));
  });

  test('a contradicting field is mended where the score sides with the vector', async () => {
    const json = (AV) => JSON.stringify({ vector: V2, AV, AC: 'L', Au: 'N', C: 'P', I: 'P', A: 'P', score: 7.5 });
    expect(await fix(json('Local'))).toMatchObject({ output: json('Network'), issues: [] });
  });

  test('a vector that spells out every metric still does', async () => {
    const rest = '/RL:X/RC:X/CR:X/IR:X/AR:X/MAV:X/MAC:X/MPR:X/MUI:X/MS:X/MC:X/MI:X/MA:X';
    expect(await mended(`${V31}/E:X${rest}`, { set: 'E:U' })).toBe(`${V31}/E:U${rest}`);
  });

  test('a vector that does not change keeps its order', async () => {
    const sorted = `vector,score\nCVSS:3.1/A:H/AC:L/AV:N/C:H/I:H/PR:N/S:U/UI:N,9.8\n`;
    expect(await mended(sorted.replace('9.8', '1.0'))).toBe(sorted);
    expect(await mended(sorted, { set: 'AV:N' })).toBe(sorted);
  });

  test("a score that FIRST's calculator gives stays until its vector changes", async () => {
    const vector = 'CVSS:3.0/AV:N/AC:L/PR:N/UI:N/S:C/C:H/I:H/A:H/RC:U';
    const table = (text, score) => `vector,Temporal Score\n${text},${score}\n`;
    expect(await mended(table(`${vector}/`, 9.3))).toBe(table(vector, 9.3));
    expect(await mended(table(vector, 9.3), { set: 'RC:R' })).toBe(table(vector.replace('RC:U', 'RC:R'), 9.6));
  });
});

describe('under an assumed version', () => {
  test.each([BODY, `CVSS3#${BODY}`])('a repair of %s does not name 3.1', async (vector) => {
    expect(await mended(vector.replace('AV:N', 'av:n'))).toBe(vector);
  });

  test('a vector that is mended gains the prefix that the user vouches for', async () => {
    expect(await mended(BODY, { assume: '3.0' })).toBe(BODY);
    expect(await mended(`1.0 ${BODY}`, { assume: '3.0' })).toBe(`9.8 CVSS:3.0/${BODY}`);
  });

  test('a score on which 3.0 and 3.1 differ is left, and one on which they agree is mended', async () => {
    const vector = 'AV:N/AC:L/PR:L/UI:R/S:C/C:H/I:H/A:H/CR:M';
    const table = (base) => `vector,Base Score,Environmental Score\n${vector},${base},9.0\n`;
    const { output, issues } = await fix(table('1.0'));
    const mismatches = issues.filter(({ code }) => code === 'score-mismatch');
    expect([output, mismatches]).toMatchObject([table('9.0'), [{ value: 9, expected: 9.1 }]]);
  });
});

describe('a score that does not say which it is', () => {
  const table = (heading, vector, ...cells) => `vector,${heading}\n${[vector, ...cells]}\n`;
  const lowered = `${V31}/E:U/RL:O/RC:U`;

  test.each([
    ['stays the base score that it was', 'score', [9.8], [8.4], 'AV:L'],
    ['stays the overall score that it was', 'score', [7.8], [6.7], 'AV:L'],
    ['goes by its severity, if it is wrong', 'score,CVSS Severity', [1.1, 'Critical'], [9.8, 'Critical']],
    ['goes by its number before its severity', 'score,CVSS Severity', [7.8, 'Critical'], [7.8, 'High']],
    [
      'is the base score, if it is only a severity beside that',
      'Base Score,CVSS Severity',
      [9.8, 'Low'],
      [9.8, 'Critical'],
    ],
  ])('fix keeps to it: %s', async (_, heading, before, after, set) => {
    const vector = set ? lowered.replace('AV:N', set) : lowered;
    expect(await mended(table(heading, lowered, ...before), { set })).toBe(table(heading, vector, ...after));
  });

  test('is the score of the whole vector in 4.0', async () => {
    expect(await mended(table('score', V4, 7.1), { set: 'E:U' })).toBe(table('score', `${V4}/E:U`, 4.9));
  });
});

describe('temporal metrics that stand apart', () => {
  const table = (...cells) => `vector,temporal vector\n${cells}\n`;

  test.each([
    [[V31, 'E:P'], 'RL:W', [V31, 'E:P/RL:W']],
    [[V31, 'CVSS:3.1/E:P'], 'E:X', [V31, 'CVSS:3.1/E:X/RL:X/RC:X']],
    [[V31, 'RC:R/E:P'], 'AV:L', [LOCAL, 'RC:R/E:P']],
    [[V2, 'E:F/RL:W/RC:C'], 'RL:ND', [V2, 'E:F/RL:ND/RC:C']],
    [[V31, ''], 'E:P', [V31, 'CVSS:3.1/E:P']],
    [[`${V31}/E:F`, ''], 'E:P', [`${V31}/E:P`, '']],
  ])('the value %j, re-scored with %s, becomes %j', async (before, set, after) => {
    expect(await fix(table(...before), { set })).toMatchObject({ output: table(...after), issues: [] });
  });

  test('Nessus gains the elements that it has for them', async () => {
    const scan = (more) =>
      `<NessusClientData_v2><ReportItem pluginID="1">${more}<cvss3_vector>${V31}</cvss3_vector></ReportItem></NessusClientData_v2>`;
    expect(await mended(scan(''), { set: 'E:U' })).toBe(
      scan(
        '<cvss3_temporal_vector>CVSS:3.1/E:U</cvss3_temporal_vector><cvss3_temporal_score>9.0</cvss3_temporal_score>',
      ),
    );
  });

  test.each([
    [`vector,environmental vector\n${V31},CR:L\n`, 'CR:H', 'CR'],
    ['<a><AV>N</AV><AC>L</AC><Au>N</Au><C>P</C><I>P</I><A>P</A></a>', 'E:U', 'E'],
  ])('a metric without a place is not set: %#', async (text, set, code) => {
    const { output, issues } = await fix(text, { set });
    expect([output, issues.map(({ message }) => message)]).toEqual([
      text,
      [expect.stringContaining(`no place for ${code}`)],
    ]);
  });

  test('an environmental fragment stays apart when a base metric is set', async () => {
    const text = (vector) => `vector,environmental vector\n${vector},CR:L\n`;
    expect(await mended(text(V31), { set: 'AV:L' })).toBe(text(LOCAL));
  });
});

describe('attach', () => {
  const attached = (text) => mended(text, { attach: true });

  test.each([
    [
      'a Markdown table',
      `| vector |x|\n|---|---|\n| ${V31} |a|\n`,
      `| vector |x| CVSS Score | CVSS Severity |\n|---|---|---|---|\n| ${V31} |a| 9.8 | CRITICAL |\n`,
    ],
    ['a short row', `vector,note\n${V31}\n`, `vector,note,CVSS Score,CVSS Severity\n${V31},,9.8,CRITICAL\n`],
    [
      'a row with empty cells to spare',
      `vector,id\n${V31},A,,\n`,
      `vector,id,CVSS Score,CVSS Severity\n${V31},A,9.8,CRITICAL,,\n`,
    ],
    [
      'a cell that ends in a bar',
      `vector,id\n${V31},A|\n`,
      `vector,id,CVSS Score,CVSS Severity\n${V31},A|,9.8,CRITICAL\n`,
    ],
    [
      'a table that has its score',
      `vector,score\n${V31}/E:U/RL:O,9.8\n`,
      `vector,score,CVSS Severity\n${V31}/E:U/RL:O,9.8,CRITICAL\n`,
    ],
    [
      'a table with a temporal score only',
      `vector,Temporal Score\n${V31},9.8\n`,
      `vector,Temporal Score,CVSS Score,CVSS Severity\n${V31},9.8,9.8,CRITICAL\n`,
    ],
    [
      'decimal commas',
      `vector;Temporal Score\n${V31};9,8\n`,
      `vector;Temporal Score;CVSS Score;CVSS Severity\n${V31};9,8;9,8;CRITICAL\n`,
    ],
    ['empty cells', `vector,score,CVSS Severity\n${V31},,\n`, `vector,score,CVSS Severity\n${V31},9.8,CRITICAL\n`],
    [
      'a broken vector',
      `id,vector\nA,${V31}\nB,${V31}/Q:Q\n`,
      `id,vector,CVSS Score,CVSS Severity\nA,${V31},9.8,CRITICAL\nB,${V31}/Q:Q,,\n`,
    ],
    [
      'two sources',
      `NVD v2 Vector,Acme v3 Vector\n${V2},${V31}\n,${LOCAL}\n`,
      'NVD v2 Vector,Acme v3 Vector,Nvd CVSS v2 Score,Nvd CVSS v2 Severity,Acme CVSS v3 Score,Acme CVSS v3 Severity\n' +
        `${V2},${V31},7.5,HIGH,9.8,CRITICAL\n,${LOCAL},,,8.4,HIGH\n`,
    ],
  ])('adds the due cells to %s', async (_, text, expected) => {
    expect(await attached(text)).toBe(expected);
  });

  test('each new cell is a change, with its file and line', async () => {
    const { changes, issues } = await fix(`id,vector,score\nA,${V31},9.8\nB,,\n`, { attach: true, name: 'a.csv' });
    const change = { file: 'a.csv', field: 'CVSS Severity', from: null };
    expect([changes, issues]).toEqual([
      [
        { ...change, line: 1, to: 'CVSS Severity' },
        { ...change, line: 2, to: 'CRITICAL' },
      ],
      [],
    ]);
  });

  test('a row with more cells than headings gains none', async () => {
    const { output, changes } = await fix(`id,vector,score\nA,${V31},9.8\nB,${V31},9.8,more\n`, { attach: true });
    expect([output.split('\n')[2], changes.map(({ line }) => line)]).toEqual([`B,${V31},9.8,more`, [1, 2]]);
  });

  test.each([
    ['no headings', `A,${V31}\nB,${V31}\n`],
    ['two columns of one heading', `vector,vector\n${V31},${LOCAL}\n`],
  ])('a table with %s stays, and is named once', async (_, text) => {
    const { output, issues } = await fix(text, { attach: true, name: 'a.csv' });
    expect([output, issues]).toMatchObject([text, [{ code: 'not-mended', file: 'a.csv' }]]);
  });

  test('a CycloneDX rating gains its score and severity, in the order of the schema', async () => {
    const bom = (rating) => JSON.stringify({ bomFormat: 'CycloneDX', vulnerabilities: [{ ratings: [rating] }] });
    const rest = { method: 'CVSSv31', vector: V31 };
    expect(await attached(bom(rest))).toBe(bom({ score: 9.8, severity: 'critical', ...rest }));
  });
});

test('a score that a spreadsheet turned into a date is restored without being asked', async () => {
  const table = (base, temporal) => `vector;Base Score;Temporal Score\n${V31}/E:U;${base};${temporal}\n`;
  expect(await fix(table('09. Aug', '01. Sep'))).toMatchObject({ output: table('9.8', '9.0'), issues: [] });
});

test('a score that is no number stays, and is reported', async () => {
  const table = (score) => `vector,CVSS Score,Temporal Score\n${V31},${score},soon\n`;
  const fixed = await fix(table('1.0'));
  expect([fixed.output, codes(fixed)]).toEqual([table('9.8'), ['unchecked-score']]);
});

describe('bytes', () => {
  const xml = (score, more = '') => `<a><vector>${V31}</vector><score>${score}</score>${more}</a>`;

  test('UTF-16 with its high byte first stays so', async () => {
    const encode = (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16();
    expect(Buffer.from(await mended(encode(xml(1))))).toEqual(encode(xml(9.8)));
  });

  test('an edit at the very start comes after the byte-order mark, and a later mark counts as text', async () => {
    const list = (vector) => Buffer.from(`\ufeff${vector}\n# \ufeff\n${vector}`);
    expect(Buffer.from(await mended(inChunks(list(V31.toLowerCase()), 1)))).toEqual(list(V31));
  });

  test('ISO-2022-JP is refused, since an edit could fall inside an escape', async () => {
    await expect(fix(Buffer.from(xml(1)), { encoding: 'iso-2022-jp' })).rejects.toThrow('save it as UTF-8');
  });

  test('a signature is noticed across chunks, and is void only after a change', async () => {
    const signature = `${'<b/>'.repeat(80)}<Signature xmlns="http://www.w3.org/2000/09/xmldsig#"/>`;
    expect(codes(await fix(inChunks(Buffer.from(xml(1, signature)), 3)))).toEqual(['not-mended']);
    for (const input of [xml(9.8, signature), Buffer.from(xml(9.8, signature))])
      expect(codes(await fix(input))).toEqual([]);
    expect(codes(await fix(Buffer.from(xml(1, '<design/>'))))).toEqual([]);
  });
});
