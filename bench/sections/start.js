import assert from 'node:assert/strict';
import { toXml } from '../../dist/index.js';
import { compareCommands, cvssx, scratchFolder, report } from '../support/measure.js';

const vector = 'CVSS:3.1/AV:N/AC:L/PR:N/UI:R/S:C/C:L/I:L/A:N';
const commands = {
  cvssx: cvssx('convert', vector, '--to', 'xml'),
  node: [process.execPath, '-e', '0'],
};
const [ours, bare] = compareCommands(commands, scratchFolder(), 41);
assert.equal(ours.output, toXml(vector));

const ratio = ours.seconds / bare.seconds;
const ms = ({ seconds }) => `${Math.round(seconds * 1000)} ms`;
report(`cvssx convert VECTOR --to xml ${ms(ours)}, node -e 0 ${ms(bare)}`, `${ratio.toFixed(2)}×`);
