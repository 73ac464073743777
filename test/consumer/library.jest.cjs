const use = require('./use.cjs');

test('the library works in Jest', async () => {
  expect(await use(require('cvss-interchange'))).toEqual(use.expected);
});

test('so does its entry for Node, with bytes from outside the sandbox', async () => {
  const { extractFiles } = require('cvss-interchange/node');
  const { fromXml } = require('cvss-interchange');
  const { value } = await extractFiles('score.xml').next();
  expect(String(fromXml(require('node:fs').readFileSync('score.xml')))).toBe(value.vector);
});
