import assert from 'node:assert/strict';
import ae from 'ae-cvss-calculator';
import { create } from 'xmlbuilder2';
import { fromXml, getSystem, toJson, toXml } from '../../dist/index.js';
import { distinctVectors } from '../support/data.js';
import { OURS, rates, reportRates } from '../support/measure.js';

const vectors = distinctVectors('3.1', 30_000);

const ourJson = (text) => JSON.stringify(toJson(text));
const peerJson = (text) => JSON.stringify(new ae.Cvss3P1(text).createJsonSchema());
for (const text of vectors.slice(0, 1000)) {
  const [ours, theirs] = [ourJson(text), peerJson(text)].map((json) => JSON.parse(json));
  for (const key of ['attackVector', 'scope', 'baseScore', 'baseSeverity', 'temporalScore'])
    assert.equal(ours[key], theirs[key], `${key} of ${text}`);
}
console.log('vector to JSON text');
reportRates(
  await rates(
    { [OURS]: (text) => ourJson(text).length, 'ae-cvss-calculator': (text) => peerJson(text).length },
    vectors,
  ),
  5,
);

const { xmlRoot, xmlNamespace, groups } = getSystem('3.1');

/** The builder has no calculator, so it gets its values from `toJson`. */
function builtXml(text) {
  const json = toJson(text);
  const root = create({ version: '1.0', encoding: 'UTF-8' }).ele(xmlNamespace, xmlRoot);
  for (const { name, metrics } of groups) {
    const group = root.ele(`${name}_metrics`);
    for (const metric of metrics) group.ele(metric.xml).txt(json[metric.json]);
    group.ele(`${name}-score`).txt(json[`${name}Score`].toFixed(1));
    group.ele(`${name}-severity`).txt(json[`${name}Severity`]);
  }
  return root.end({ prettyPrint: true });
}
for (const text of vectors.slice(0, 200))
  for (const xml of [builtXml(text), toXml(text)]) assert.equal(String(fromXml(xml, { strict: true })), text);

// Counting its bytes makes V8 flatten a string that is still a tree of fragments.
console.log('vector to XML text, flattened');
reportRates(
  await rates(
    { [OURS]: (text) => Buffer.byteLength(toXml(text)), xmlbuilder2: (text) => Buffer.byteLength(builtXml(text)) },
    vectors.slice(0, 15_000),
  ),
  60,
);
