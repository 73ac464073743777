import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  CvssError,
  fromJson,
  fromMetrics,
  fromXml,
  parse,
  schemaText,
  systems,
  toJson,
  toJsonText,
  toMetrics,
  toXml,
  validate,
} from '../../src/index.js';
import {
  anyVector,
  fixture,
  issuesThrownBy,
  mutationsOf,
  outcomes,
  ROOT,
  V2,
  V31,
  V31_TEMPORAL,
  V4,
} from '../support/samples.js';

function heard(read, input) {
  const issues = [];
  return [String(read(input, { lenient: true, onIssue: ({ code }) => issues.push(code) })), issues];
}
const refusal = (action) =>
  issuesThrownBy(action)
    .filter(({ level }) => level === 'error')
    .map(({ code }) => code);

test('every format reads back, and is valid against its schema', { tags: 'slow' }, async () => {
  await fc.assert(
    fc.asyncProperty(anyVector, fc.boolean(), async (vector, allGroups) => {
      const [json, xml, strict] = [toJson(vector, { allGroups }), toXml(vector, { allGroups }), { strict: true }];
      const copies = [
        parse(String(vector), strict),
        fromMetrics(toMetrics(vector)),
        fromJson(json, strict),
        fromJson({ ...json, vectorString: undefined }, strict),
        fromXml(xml, strict),
      ];
      expect(copies.map(String)).toEqual(Array(5).fill(String(vector)));
      expect(toJsonText(vector, { allGroups })).toBe(JSON.stringify(json));
      for (const document of [json, xml]) expect(await validate(document)).toMatchObject({ valid: true, issues: [] });
    }),
    { numRuns: 1500 },
  );
});

test('the files in schemas/ are current: npm run schemas', async () => {
  for (const system of systems()) {
    for (const kind of ['xsd', 'json']) {
      expect(readFileSync(`${ROOT}/schemas/${system.name.toLowerCase()}-v${system.version}.${kind}`, 'utf8')).toBe(
        await schemaText(system, kind),
      );
    }
  }
});

describe('metric objects', () => {
  test('hold the defined metrics', () => {
    expect(toMetrics(`${V2}/E:F`)).toEqual({
      system: 'CVSS:2.0',
      AV: 'N',
      AC: 'L',
      Au: 'N',
      C: 'P',
      I: 'P',
      A: 'P',
      E: 'F',
    });
  });

  test('are read with long names too, and nothing in them is skipped', () => {
    const { AV, ...rest } = toMetrics(V31);
    expect(String(fromMetrics({ ...rest, attackVector: 'NETWORK' }))).toBe(V31);
    expect(refusal(() => fromMetrics({ ...rest, AV, attackVector: 'LOCAL' }))).toEqual(['duplicate-metric']);
    expect(refusal(() => fromMetrics({ ...rest, AV, MVA: 'N' }))).toEqual(['unknown-metric']);
    expect(refusal(() => fromMetrics(rest))).toEqual(['missing-metric']);
    expect(refusal(() => fromMetrics({ AV }))).toEqual(['unknown-system']);
  });
});

describe('JSON', () => {
  test('has only the groups that the vector defines, and no severity in 2.0', () => {
    expect(toJson(V31_TEMPORAL)).toMatchObject({
      baseScore: 6.1,
      exploitCodeMaturity: 'NOT_DEFINED',
      temporalScore: 6,
      temporalSeverity: 'MEDIUM',
    });
    expect(toJson(V31_TEMPORAL)).not.toHaveProperty('environmentalScore');
    expect(toJson(V2)).not.toHaveProperty('baseSeverity');
  });

  test("spells 4.0 as FIRST does, and reads NVD's older spellings", () => {
    const vector = `${V4}/E:U/CR:L/MAV:A/MSC:N/S:P`;
    const json = toJson(vector);
    expect(json).toMatchObject({
      modifiedAttackVector: 'ADJACENT',
      modifiedSubConfidentialityImpact: 'NEGLIGIBLE',
      Safety: 'PRESENT',
    });
    expect(Object.keys(json).filter((key) => key.endsWith('Score'))).toEqual(['baseScore']);
    const { vulnConfidentialityImpact, confidentialityRequirement, Safety, ...rest } = json;
    const older = {
      ...rest,
      vectorString: undefined,
      vulnerableSystemConfidentiality: vulnConfidentialityImpact,
      confidentialityRequirements: confidentialityRequirement,
      safety: Safety,
      modifiedSubConfidentialityImpact: 'NONE',
    };
    expect(String(fromJson(older))).toBe(vector);
  });

  test("is read as text, as bytes and in NVD's wrapper", () => {
    const text = fixture('score.json');
    for (const input of [text, Buffer.from(`\ufeff${text}`, 'utf16le'), { cvssData: JSON.parse(text) }])
      expect(heard(fromJson, input)).toEqual([V31_TEMPORAL, []]);
  });

  test('the vector outranks every claim', () => {
    const json = {
      ...toJson(V31),
      version: '3.0',
      attackVector: 'LOCAL',
      exploitCodeMaturity: 'HIGH',
      baseScore: 1,
      baseSeverity: 'LOW',
    };
    expect(heard(fromJson, json)).toEqual([
      V31,
      ['metric-mismatch', 'metric-mismatch', 'metric-mismatch', 'score-mismatch', 'severity-mismatch'],
    ]);
    expect(() => fromJson(json, { strict: true })).toThrow(CvssError);
  });

  test('refuses what would have to be guessed', () => {
    const fields = { ...toJson(V31), vectorString: undefined };
    expect(refusal(() => fromJson({ ...fields, modifiedAtackVector: 'LOCAL' }))).toEqual(['unknown-metric']);
    expect(refusal(() => fromJson({ ...fields, version: '3.2' }))).toEqual(['unknown-system']);
    expect(refusal(() => fromJson({ version: '3.1', baseScore: 5 }))).toEqual(['missing-vector']);
    expect(refusal(() => fromJson(`{"vectorString":"${V31}","vectorString":"${V2}"}`))).toEqual(['duplicate-metric']);
  });
});

describe('XML', () => {
  const xml = toXml(V31_TEMPORAL);

  test("only 3.x claims FIRST's namespace; 2.0 has NIST's names", () => {
    expect(xml).toContain('<cvssv3.1 xmlns="https://www.first.org/cvss/cvss-v3.1.xsd"');
    expect(xml).toContain('<temporal-score>6.0</temporal-score>');
    expect(toXml(V4)).toContain('<cvssv4.0 xmlns="urn:cvss-interchange:cvss:4.0">');
    expect(toXml(V2.replace('Au:N', 'Au:S'))).toContain('<authentication>SINGLE_INSTANCE</authentication>');
  });

  test.each([
    ['title-case severities', xml.replaceAll('MEDIUM', 'Medium'), []],
    ['an envelope', `<mail><body>${xml.slice(xml.indexOf('\n'))}</body></mail>`, []],
    [
      'comments, CDATA, instructions and references',
      xml.replace('NETWORK', "<!-- x -->N<?pi it's?>E<![CDATA[TW]]>&#79;&#x52;K"),
      [],
    ],
    ['a DOCTYPE without entities', xml.replace('\n', '\n<!DOCTYPE cvssv3.1 SYSTEM "absent.dtd">\n'), []],
    ['a blank line before the declaration', `\n${xml}`, ['repaired']],
    ['an empty optional element', xml.replace('NOT_DEFINED', ''), ['repaired']],
    ['an absent optional element', xml.replace(/<report-conf.*/, ''), ['repaired']],
    ['a foreign element', xml.replace('<scope>', '<constructor>hello</constructor><scope>'), ['repaired']],
  ])('reads %s', (_, text, warnings) => {
    expect(heard(fromXml, text)).toEqual([V31_TEMPORAL, warnings]);
  });

  test.each([
    ['a misspelled metric', xml.replaceAll('remediation-level', 'remedy-level'), 'unknown-metric'],
    ["another version's namespace", xml.replace('cvss-v3.1.xsd', 'cvss-v3.0.xsd'), 'unknown-system'],
    ['an unknown version', xml.replaceAll('cvssv3.1', 'cvssv3.2'), 'unknown-system'],
    ['a document cut after its base group', xml.slice(0, xml.indexOf('<temporal_')), 'malformed-document'],
    [
      'an entity declaration',
      xml.replace('\n', '\n<!DOCTYPE a [<!ENTITY b SYSTEM "absent.txt">]>'),
      'malformed-document',
    ],
    ['XML without a score', '<a/>', 'unknown-format'],
  ])('refuses %s', (_, text, code) => {
    expect(refusal(() => fromXml(text))).toEqual([code]);
  });
});

test('no input makes a reader throw anything but CvssError', { tags: 'slow' }, async () => {
  const noise = [...'<>/&"{}[],:;\n\\é\0', '<!--', '<![CDATA[', '<?', 'null', '__proto__'];
  const names = [
    'score.xml',
    'score.json',
    'nvd-response.json',
    'nvd-1.1.json',
    'cve-record.json',
    'csaf.json',
    'osv.json',
    'cyclonedx.json',
    'cvrf.xml',
    'findings.csv',
    'vectors.txt',
  ];
  const withValueReplaced = (text) =>
    fc
      .tuple(fc.nat(60), fc.jsonValue({ maxDepth: 2 }))
      .map(([at, value]) => JSON.parse(text, (_, old) => (at-- === 0 ? value : old)));
  const inputs = fc.oneof(
    fc.anything(),
    fc.uint8Array(),
    fc.string({ unit: 'binary' }),
    ...names.map((name) => mutationsOf(fixture(name), noise)),
    ...names.filter((name) => name.endsWith('.json')).map((name) => withValueReplaced(fixture(name))),
  );
  await fc.assert(
    fc.asyncProperty(inputs, async (input) => {
      for (const read of [parse, fromJson, fromXml, fromMetrics]) {
        try {
          read(input);
        } catch (thrown) {
          expect(thrown).toBeInstanceOf(CvssError);
        }
      }
      await expect(outcomes(input)).resolves.toBeInstanceOf(Array);
      await expect(validate(input)).resolves.toHaveProperty('valid');
    }),
    { numRuns: 4000 },
  );
});

test('toXml gives the element alone when the declaration is turned off', () => {
  expect(`<?xml version="1.0" encoding="UTF-8"?>\n${toXml(V31, { declaration: false })}`).toBe(toXml(V31));
  expect(toXml(V31, { declaration: undefined })).toBe(toXml(V31));
});
