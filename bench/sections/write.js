import assert from 'node:assert/strict';
import ae from 'ae-cvss-calculator';
import { create } from 'xmlbuilder2';
import { fromXml, getSystem, toJson, toJsonText, toXml } from '../../dist/index.js';
import { distinctVectors } from '../support/vectors.js';
import { count, OURS, rates, reportRates, report } from '../support/measure.js';

const vectors = distinctVectors('3.1', 30_000);

const peerJson = (text) => JSON.stringify(new ae.Cvss3P1(text).createJsonSchema());
for (const text of vectors.slice(0, 1000)) {
  const [ours, theirs] = [toJsonText(text), peerJson(text)].map((json) => JSON.parse(json));
  for (const key of ['attackVector', 'scope', 'baseScore', 'baseSeverity', 'temporalScore'])
    assert.equal(ours[key], theirs[key], `${key} of ${text}`);
}
// Counting its bytes makes V8 flatten a string that is still a tree of fragments.
const flattened = (write) => (text) => Buffer.byteLength(write(text));

console.log('vector to JSON text');
const { stringified, ...json } = await rates(
  {
    [OURS]: flattened(toJsonText),
    stringified: flattened((text) => JSON.stringify(toJson(text))),
    'ae-cvss-calculator': flattened(peerJson),
  },
  vectors,
);
reportRates(json);
const ratio = stringified / json['ae-cvss-calculator'];
report(`as JSON.stringify(toJson(vector)): ${count(stringified)}/s`, `${ratio.toFixed(1)}×`);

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

console.log('vector to XML text, flattened');
reportRates(await rates({ [OURS]: flattened(toXml), xmlbuilder2: flattened(builtXml) }, vectors.slice(0, 15_000)));
