import assert from 'node:assert/strict';
import { XMLParser } from 'fast-xml-parser';
import libxmljs from 'libxmljs2';
import { fromXml, schemaText, score, toXml, validate } from '../../dist/index.js';
import { distinctVectors } from '../support/vectors.js';
import { OURS, rates, reportRates } from '../support/measure.js';

const documents = JSON.parse(JSON.stringify(distinctVectors('3.1', 4000).map((vector) => toXml(vector))));
const xsd = libxmljs.parseXml(await schemaText('3.1', 'xsd'));
const parser = new XMLParser();

// Each gives the base score of a valid document, and -1 for an invalid one.
const ours = async (xml) => ((await validate(xml)).valid ? score(fromXml(xml)).base : -1);
const peer = (xml) =>
  libxmljs.parseXml(xml).validate(xsd) ? parser.parse(xml)['cvssv3.1'].base_metrics['base-score'] : -1;

for (const xml of documents.slice(0, 200).flatMap((good) => [good, good.replace('<scope>', '<scope>X')]))
  assert.equal(await ours(xml), peer(xml));
reportRates(await rates({ [OURS]: ours, 'libxmljs2 + fast-xml-parser': peer }, documents));
