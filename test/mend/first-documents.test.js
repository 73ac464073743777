import { describe, expect, test } from 'vitest';
import { fix, toJson, toXml, validate } from '../../src/index.js';
import { codes, V2, V31, V4 } from '../support/samples.js';

const listed = (changes) => changes.map(({ field, from, to }) => [field, from, to]);

describe("FIRST's JSON", () => {
  const right = { version: '3.1', vectorString: V31, baseScore: 9.8, baseSeverity: 'CRITICAL' };
  const whole = toJson(V31);

  test.each([
    ['a score as text', { baseScore: '9.8' }, ['baseScore', '"9.8"', '9.8']],
    ['a score of null', { baseScore: null }, ['baseScore', 'null', '9.8']],
    ['a severity in title case', { baseSeverity: 'Critical' }, ['baseSeverity', 'Critical', 'CRITICAL']],
    ['a version as a number', { version: 3.1 }, ['version', '3.1', '"3.1"']],
    ['a value as its code', { attackVector: 'N' }, ['attackVector', 'N', 'NETWORK']],
    ['a value in lower case', { scope: 'unchanged' }, ['scope', 'unchanged', 'UNCHANGED']],
    ['an empty value', { scope: '' }, ['scope', null, 'UNCHANGED']],
    ['a field that the score speaks against', { attackVector: 'LOCAL' }, ['attackVector', 'LOCAL', 'NETWORK']],
    ['a value that no metric has', { attackVector: 'REMOTE' }, ['attackVector', 'REMOTE', 'NETWORK']],
    ['an empty vector', { vectorString: '' }, ['vectorString', '""', `"${V31}"`]],
    ['a vector without its prefix', { vectorString: V31.slice(9) }, ['vectorString', V31.slice(9), V31]],
  ])('%s is mended', async (_, fault, change) => {
    const { output, changes, issues } = await fix(JSON.stringify({ ...whole, ...fault }));
    expect([output, listed(changes), issues]).toEqual([JSON.stringify(whole), [change], []]);
  });

  test.each(['version', 'vectorString', 'baseSeverity'])('a missing %s is added, with its place', async (key) => {
    const { output, changes } = await fix(JSON.stringify({ cvssData: { ...whole, [key]: undefined } }));
    expect([JSON.parse(output).cvssData, changes]).toEqual([
      whole,
      [{ path: `/cvssData/${key}`, line: 1, field: key, from: null, to: whole[key] }],
    ]);
  });

  test.each([
    [JSON.stringify(right), ',"baseSeverity":"CRITICAL"'],
    [JSON.stringify(right, null, 1).replace(/\n */g, ' '), ', "baseSeverity": "CRITICAL"'],
    [JSON.stringify(right, null, 4).replaceAll('\n', '\r\n'), ',\r\n    "baseSeverity": "CRITICAL"'],
  ])('a new member is laid out like the last: %#', async (text, member) => {
    expect((await fix(text.replace(member, ''))).output).toBe(text);
  });

  test('a member beside a lone one is spaced like its colon', async () => {
    expect((await fix(`{"vectorString": "${V31}"}`)).output).toBe(
      `{"vectorString": "${V31}", "version": "3.1", "baseScore": 9.8, "baseSeverity": "CRITICAL"}`,
    );
  });

  test.each(['see/also', 'see~1also'])('a member is added after the key %j, which a pointer escapes', async (key) => {
    const { baseSeverity, ...faulty } = { ...right, [key]: 'x' };
    expect((await fix(JSON.stringify(faulty))).output).toBe(JSON.stringify({ ...faulty, baseSeverity }));
  });

  test.each(['a/b', 'a~1b'])('a null under the key %j costs the object none of its other members', async (key) => {
    const { output } = await fix(JSON.stringify({ ...toJson(V4), [key]: null }));
    expect(JSON.parse(output)).toMatchObject(toJson(V4));
  });

  test("a tool's prefix goes where the schema refuses it", async () => {
    expect((await fix(JSON.stringify({ ...toJson(V2), vectorString: `CVSS2#${V2}` }))).output).toBe(
      JSON.stringify(toJson(V2)),
    );
  });

  test('a version that is only assumed is not written down, unless the user vouches for it', async () => {
    const bare = JSON.stringify({ ...right, version: undefined, vectorString: V31.slice(9) });
    expect((await fix(bare)).output).toBe(bare);
    expect(JSON.parse((await fix(bare, { assume: '3.1' })).output)).toEqual(right);
  });

  test('a wrong version stays, and is reported', async () => {
    const text = JSON.stringify({ ...right, version: 4 });
    const fixed = await fix(text);
    expect([fixed.output, codes(fixed)]).toEqual([text, expect.arrayContaining(['metric-mismatch'])]);
  });

  test("NVD's former names in 4.0 become FIRST's, but never a key that is there already", async () => {
    const text = JSON.stringify(toJson(V4));
    const former = text.replace('vulnConfidentialityImpact', 'vulnerableSystemConfidentiality');
    const { output, changes, issues } = await fix(former);
    expect([output, listed(changes), issues]).toEqual([
      text,
      [['name', 'vulnerableSystemConfidentiality', 'vulnConfidentialityImpact']],
      [],
    ]);
    const both = JSON.stringify({ ...toJson(V4), vulnerableSystemConfidentiality: 'HIGH' });
    const fixed = await fix(both);
    expect([fixed.output, codes(fixed)]).toEqual([both, ['schema']]);
  });

  test('a key that the schema of 3.1 does not know keeps its name, and its way of spelling values', async () => {
    const text = (baseScore) => JSON.stringify({ ...right, baseScore, attack_vector: 'network', AC: 'L' });
    expect((await fix(text(1))).output).toBe(text(9.8));
    expect(JSON.parse((await fix(text(9.8), { set: 'AV:L/AC:H' })).output)).toMatchObject({
      attack_vector: 'local',
      AC: 'H',
    });
  });

  test.each([
    ['no score that tells', { attackVector: 'LOCAL', baseScore: 1 }],
    ['a score that fits both', { confidentialityRequirement: 'LOW' }],
    ['scores that disagree', { attackVector: 'LOCAL', temporalScore: 8.4 }],
    ['an unknown value and a wrong score', { attackVector: 'REMOTE', baseScore: 8.4, baseSeverity: 'HIGH' }, 9.8],
  ])('a contradicting field stays, with %s', async (_, fault, baseScore = fault.baseScore ?? 9.8) => {
    const { output, issues } = await fix(JSON.stringify({ ...whole, ...fault }));
    expect(JSON.parse(output)).toMatchObject({ ...fault, baseScore, baseSeverity: 'CRITICAL' });
    expect(codes({ issues })).toContain('metric-mismatch');
  });

  test('a score that is wrong for the vector and for the fields alike is mended', async () => {
    const text = (baseScore) => JSON.stringify({ ...whole, confidentialityRequirement: 'LOW', baseScore });
    const fixed = await fix(text(1));
    expect([fixed.output, codes(fixed)]).toEqual([text(9.8), ['metric-mismatch']]);
  });

  test('an object whose fields contradict its vector is not re-scored', async () => {
    const text = JSON.stringify({ ...whole, attackVector: 'LOCAL', baseScore: 8.4, baseSeverity: 'HIGH' });
    const { output, issues } = await fix(text, { set: 'E:U' });
    expect([output, issues.at(-1).message]).toEqual([text, expect.stringContaining('not re-scored')]);
  });

  test('a modified metric that restates its base metric follows that, or takes its own value', async () => {
    const text = JSON.stringify({ ...whole, modifiedAttackVector: 'NETWORK' });
    const after = async (set) => JSON.parse((await fix(text, { set })).output).modifiedAttackVector;
    expect([await after('AV:L'), await after('MAV:P')]).toEqual(['LOCAL', 'PHYSICAL']);
  });

  test('set adds scores, and the changed metrics only where metrics are spelled out', async () => {
    const added = { vectorString: `${V31}/E:U`, temporalScore: 9, temporalSeverity: 'CRITICAL' };
    const after = async (object) => JSON.parse((await fix(JSON.stringify(object), { set: 'E:U' })).output);
    expect(await after(right)).toEqual({ ...right, ...added });
    expect(await after(whole)).toEqual({ ...whole, ...added, exploitCodeMaturity: 'UNPROVEN' });
  });

  test('attach adds the scores of the groups that the vector defines', async () => {
    const object = { ...right, vectorString: `${V31}/E:U` };
    expect((await fix(JSON.stringify(object))).changes).toEqual([]);
    expect(listed((await fix(JSON.stringify(object), { attach: true })).changes)).toEqual([
      ['temporalScore', null, '9.0'],
      ['temporalSeverity', null, 'CRITICAL'],
    ]);
  });

  test("the severity in NVD's wrapper keeps its letter case", async () => {
    const text = (baseSeverity) => JSON.stringify({ cvssData: toJson(V2), baseSeverity });
    expect((await fix(text('Low'))).output).toBe(text('High'));
  });

  test('a base score that is right for the base metrics of 4.0 alone stays one', async () => {
    const table = (vector, ...scores) => `vector,Base Score,Threat Score\n${[`${vector}/E:U`, ...scores]}\n`;
    expect((await fix(table(V4, 7.1, 4.9))).issues.at(-1).message).toContain('right for the base metrics alone');
    expect((await fix(table(V4, 7.1, 4.9), { set: 'PR:N' })).output).toBe(table(V4.replace('PR:L', 'PR:N'), 8.7, 6.6));
  });
});

describe("FIRST's XML", () => {
  const right = toXml(V31);
  const prefixed = (xml) => xml.replace(/<(\/?)(?=[a-z])/g, '<$1c:').replace('xmlns=', 'xmlns:c=');
  const without = (name, xml = right) => xml.replace(new RegExp(`\\n *<${name}>.*`), '');
  const namespace = 'https://www.first.org/cvss/cvss-v3.1.xsd';
  const temporal = toXml(`${V31}/E:U`);

  describe.each([
    ['plain', (xml) => xml],
    ['prefixed', prefixed],
  ])('%s', (_, spell) => {
    test.each([
      ['a value in lower case', right.replace('NETWORK', 'network'), ['attack-vector', 'network', 'NETWORK']],
      ['a decimal comma', right.replace('9.8', '9,8'), ['base-score', '9,8', '9.8']],
      ['an empty score', right.replace(/<base-score>.*/, '<base-score/>'), ['base-score', null, '9.8']],

      [
        'a misspelled name',
        right.replaceAll('attack-vector', 'attackVector'),
        ['name', 'attackVector', 'attack-vector'],
      ],
    ])('%s is mended', async (_, faulty, change) => {
      const { output, changes, issues } = await fix(spell(faulty));
      expect([output, listed(changes), issues]).toEqual([spell(right), [change], []]);
    });

    test('another namespace is replaced', async () => {
      const { output, changes } = await fix(spell(right.replace(`="${namespace}"`, '="urn:other"')));
      expect([output, changes]).toEqual([
        spell(right),
        [expect.objectContaining({ from: 'urn:other', to: namespace })],
      ]);
    });
  });

  test('a missing namespace is added', async () => {
    const { output, changes } = await fix(right.replace(/<cvssv3.1[^>]*>/, '<cvssv3.1>'));
    expect([(await validate(output)).valid, listed(changes)]).toEqual([true, [['xmlns', null, namespace]]]);
  });

  test("FIRST's namespace for 4.0 stays, although ours stands in for it", async () => {
    const xml = toXml(V4).replace(/xmlns="[^"]*"/, 'xmlns="https://www.first.org/cvss/cvss-v4.0.xsd"');
    expect((await fix(xml.replace('7.1', '1.0'))).output).toBe(xml);
  });

  test.each([
    ['its first metric', (xml) => without('exploit-code-maturity', xml), toXml(`${V31}/RL:W`)],
    ['a metric in its middle', (xml) => without('remediation-level', xml), temporal],
    [
      'the right name of an empty metric',
      (xml) => xml.replace(/<report-confidence>.*/, '<reportConfidence/>'),
      temporal,
    ],
    ['the value of an empty metric', (xml) => xml.replace(/<report-confidence>.*/, '<report-confidence/>'), temporal],
  ])('a group gains %s', async (_, spoil, xml) => {
    expect(await fix(spoil(xml))).toMatchObject({ output: xml, issues: [] });
  });

  test('a group that is empty is filled when its metrics are set', async () => {
    const empty = temporal.replace(/<temporal_metrics>[^]*<\/temporal_metrics>/, '<temporal_metrics/>');
    const { output, changes } = await fix(empty, { set: 'E:U' });
    expect([output, listed(changes)[0]]).toEqual([temporal, ['exploit-code-maturity', null, 'UNPROVEN']]);
  });

  test.each([V2, V31, V4])('groups are added in order, and to one line without white space: %s', async (vector) => {
    const oneLine = (text) => toXml(text).replace(/>\s+</g, '><');
    const set = 'E:U/CR:L';
    expect(await fix(oneLine(vector), { set })).toMatchObject({ output: oneLine(`${vector}/${set}`), issues: [] });
    expect((await fix(oneLine(`${vector}/E:U`), { set })).output).toBe(oneLine(`${vector}/${set}`));
  });

  test('optional scores are added only with attach', async () => {
    const bare = without('temporal-score', without('base-severity', temporal));
    expect((await fix(bare.replace('9.8', '1.0'))).output).toBe(bare);
    expect((await fix(bare, { attach: true })).output).toBe(temporal);
  });

  test('a score that cannot be recomputed keeps its text when it has to move', async () => {
    const inOrder = toXml(V31, { allGroups: true }).replace('<temporal-score>9.8', '<temporal-score>9.1');
    const [both, score, gap, severity] = /(<temporal-score>.*)(\s+)(<temporal-severity>.*)/.exec(inOrder);
    const fixed = await fix(inOrder.replace(both, severity + gap + score));
    expect([fixed.output, codes(fixed)]).toEqual([inOrder, ['score-mismatch', 'not-mended']]);
  });

  test('a metric in the wrong group is not copied, and what the schema still refuses has its line', async () => {
    const stray = right.replace('<base-score>', '<exploit-code-maturity>UNPROVEN</exploit-code-maturity>$&');
    const embedded = `<a>\n\n${stray.slice(stray.indexOf('<cvss'))}</a>`;
    const line = embedded.split('\n').findIndex((text) => text.includes('UNPROVEN')) + 1;
    expect(await fix(embedded.replace('9.8', '1.0'))).toMatchObject({
      output: embedded,
      issues: [{ code: 'schema', line }],
    });
  });
});
