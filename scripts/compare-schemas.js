// Usage: node scripts/compare-schemas.js FOLDER
// Checks that schemas/ gives the verdicts of FIRST's schemas in FOLDER, on valid documents and on mutations of them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { XmlDocument, XmlValidateError, XsdValidator } from 'libxml2-wasm';
import { randomVectors, systems, toJson, toXml } from '../dist/index.js';

const official = (name) => readFileSync(join(process.argv[2], name), 'utf8');
const ours = (name) => readFileSync(join(import.meta.dirname, '../schemas', name), 'utf8');

const allMetrics = systems().flatMap(({ metrics }) => metrics);
const WORDS = [
  ...new Set(allMetrics.flatMap(({ values }) => values.map(({ json }) => json))),
  'CRITICAL',
  'Medium',
  'network',
  'N',
  '',
];
const PAIRS = [
  ...new Set(allMetrics.flatMap(({ code, values }) => values.map((value) => `${code}:${value.code}`))),
  '',
  'av:n',
];
const NUMBERS = [...Array.from({ length: 103 }, (_, i) => (i - 1) / 10), 0.05, 3.95, 5.55, 6.95, 7.55, 8.95, 9.25];

/** The keys and words of FIRST's schema, so that one that ours lacks is tried too. */
const wordsIn = (schema) => [...new Set(schema.match(/(?<=")[A-Z_]+(?=")/g))];

function* jsonMutations(json, schemaText) {
  const keys = new Set([
    ...Object.keys(json),
    ...Object.keys(JSON.parse(schemaText).properties),
    'threatScore',
    'temporalScore',
    'extra',
  ]);
  const values = [
    ...new Set([...WORDS, ...wordsIn(schemaText)]),
    undefined,
    null,
    true,
    [],
    {},
    '5.0',
    '2.0',
    '3.0',
    '3.1',
    '4.0',
    3.1,
  ];
  for (const key of keys)
    for (const value of key.endsWith('Score') ? [...values, ...NUMBERS] : values) yield { ...json, [key]: value };
  for (const baseSeverity of ['NONE', 'LOW', 'MEDIUM', 'HIGH', 'CRITICAL'])
    for (const baseScore of NUMBERS) yield { ...json, baseScore, baseSeverity };
  const parts = json.vectorString.split('/');
  for (const at of parts.keys()) {
    const edits = [
      parts.toSpliced(at, 1),
      parts.slice(0, at),
      ...PAIRS.flatMap((pair) => [parts.with(at, pair), parts.toSpliced(at + 1, 0, pair)]),
    ];
    for (const edited of edits) yield { ...json, vectorString: edited.join('/') };
  }
}

function* xmlMutations(xml, schemaText) {
  const lines = xml.split('\n');
  const words = [...new Set([...WORDS, ...wordsIn(schemaText)]), ' LOW ', '<a/>'];
  for (const [at, line] of lines.entries()) {
    if (!/^ {4}</.test(line)) continue;
    const texts = line.includes('-score') ? [...NUMBERS, '5.50', '+5', '.5', '5,5', '1e0', ''] : words;
    const changed = [
      ...texts.map((text) => line.replace(/>.*</, `>${text}<`)),
      '',
      line + line,
      `${line}<extra/>`,
      `${line}text`,
      line.replace('>', ' a="1">'),
    ];
    for (const other of changed) yield lines.with(at, other).join('\n');
    if (/^ {4}</.test(lines[at + 1]))
      yield lines
        .with(at, lines[at + 1])
        .with(at + 1, line)
        .join('\n');
  }
  const groups = xml.match(/<(\w+_metrics)>.*?<\/\1>/gs);
  for (const group of groups) for (const other of ['', group + group, ...groups]) yield xml.replace(group, other);
  yield xml.replace(/xmlns="[^"]*"/, '');
}

function jsonVerdict(Engine, text, options) {
  const schema = JSON.parse(text);
  delete schema.$schema;
  delete schema.id;
  const isValid = new Engine(options).compile(schema);
  return (json) => isValid(JSON.parse(JSON.stringify(json)));
}

function xmlVerdict(xsd) {
  const source = XmlDocument.fromString(xsd);
  const schema = { source, validator: XsdValidator.fromDoc(source) };
  return (xml) => {
    const document = XmlDocument.fromString(xml);
    try {
      schema.validator.validate(document);
      return true;
    } catch (thrown) {
      if (thrown instanceof XmlValidateError) return false;
      throw thrown;
    } finally {
      document.dispose();
    }
  };
}

function compare(name, documents, mutate, theirs, mine) {
  const counts = { accepted: 0, refused: 0, different: 0 };
  const unsound = documents.filter((document) => !theirs(document));
  for (const document of [...documents, ...documents.slice(0, 4).flatMap((original) => [...mutate(original)])]) {
    const verdict = theirs(document);
    if (verdict === mine(document)) counts[verdict ? 'accepted' : 'refused']++;
    else if (counts.different++ < 3)
      console.log(`only ${verdict ? "FIRST's" : 'ours'} accepts ${JSON.stringify(document)}`);
  }
  console.log(
    `${name}: both accept ${counts.accepted}, both refuse ${counts.refused}, they differ on ${counts.different}`,
  );
  if (unsound.length > 0) console.log(`FIRST's refuses our own ${JSON.stringify(unsound[0])}`);
  if (counts.different > 0 || counts.refused === 0 || unsound.length > 0) process.exitCode = 1;
}

for (const version of ['2.0', '3.0', '3.1', '4.0']) {
  const streams = ['all', []].map((groups) => randomVectors({ system: version, groups, seed: 'schemas' }));
  const vectors = Array.from({ length: 1000 }, (_, i) => streams[i % 2].next().value);

  const name = `cvss-v${version}`;
  const schema = official(`${name}.json`);
  // Ours must work in ajv as it comes; FIRST's 4.0 needs help with `multipleOf`.
  const verdicts = [
    jsonVerdict(Ajv2020, schema, { strict: false, multipleOfPrecision: 9 }),
    jsonVerdict(Ajv, ours(`${name}.json`), {}),
  ];
  compare(
    `${name}.json`,
    vectors.map((vector) => toJson(vector)),
    (json) => jsonMutations(json, schema),
    ...verdicts,
  );

  if (!version.startsWith('3')) continue;
  // FIRST's 3.1 calculator writes the 3.0 structure under the new version's names.
  const xsd = official('cvss-v3.0.xsd').replaceAll('v3.0', `v${version}`);
  compare(
    `${name}.xsd`,
    vectors.map((vector) => toXml(vector)),
    (xml) => xmlMutations(xml, xsd),
    xmlVerdict(xsd),
    xmlVerdict(ours(`${name}.xsd`)),
  );
}
