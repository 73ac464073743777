import { expect, test } from 'vitest';
import { choose, downloadedAs, expectAccessible, open, pasted, rowsOf, shows } from '../support/browser.js';
import { fixture, recordLines, records, V2, V31, V31_MEDIUM } from '../support/samples.js';

const [A, B, C] = [1, 2, 3].map((number) => `CVE-2099-000${number}`);
const V2_TOP = 'AV:N/AC:L/Au:N/C:C/I:C/A:C';
const REPORT = recordLines([
  { id: A, vector: V2_TOP },
  { id: A, vector: V31 },
  { id: B, vector: V2 },
  { id: B, vector: V31_MEDIUM },
  { id: C, rating: 'HIGH', title: 'Weak cipher', suppressed: true, reason: 'No fix' },
]);
const toneOf = (page) => page.getAttribute('#verdict', 'class');

test('a vulnerability is rated once, as the gate would, and each filter gives what the chart counts', async () => {
  const page = await pasted(REPORT);
  expect(await rowsOf(page, 'Score')).toEqual([['10.0 CRITICAL'], ['7.5 HIGH'], ['HIGH']]);
  const chart = (await page.locator('#severity-bars b').allTextContents()).map(Number);
  const filtered = [];
  for (const category of ['CRITICAL', 'HIGH', 'MEDIUM', 'LOW', 'NONE', 'SUPPRESSED']) {
    await page.selectOption('#filter-severity', category);
    filtered.push((await rowsOf(page)).length);
  }
  expect([chart, filtered]).toEqual(Array(2).fill([1, 1, 0, 0, 0, 1]));
  await page.selectOption('#filter-severity', 'HIGH');
  expect(await downloadedAs(page, 'vector')).toBe(`${V2}\n`);
});

test('what the Critical filter shows is what is saved, and each row of it says critical', async () => {
  const page = await pasted(REPORT + recordLines([{ id: 'RATED', vector: V31_MEDIUM, rating: 'CRITICAL' }]));
  await page.selectOption('#filter-severity', 'CRITICAL');
  expect(await rowsOf(page, 'Id', 'Score', 'Notes')).toEqual([
    [A, '10.0 CRITICAL', ''],
    ['RATED', '6.1 CRITICAL', 'rated CRITICAL'],
  ]);
  const [, ...saved] = (await downloadedAs(page, 'csv-excel')).trim().split('\n');
  expect(saved).toEqual([A, 'RATED'].map((id) => expect.stringMatching(new RegExp(`${id}.*CRITICAL`))));
});

test('products with different scores have a row each, with the source of its own score', async () => {
  const rows = [
    { id: A, vector: V31, source: 'lab', products: ['relay'] },
    { id: A, vector: V2, source: 'other', products: ['relay'] },
    { id: A, vector: V31_MEDIUM, source: 'maker', products: ['switch'] },
  ];
  const page = await pasted(recordLines(rows));
  expect(await rowsOf(page, 'Score', 'Source', 'Product')).toEqual([
    ['9.8 CRITICAL', 'lab', 'relay'],
    ['6.1 MEDIUM', 'maker', 'switch'],
  ]);
  await page.selectOption('#filter-severity', 'MEDIUM');
  expect(await rowsOf(page, 'Product')).toEqual([['switch']]);
});

test('the filter for a version shows and saves only scores of that version', async () => {
  const page = await pasted(fixture('nvd-response.json'));
  await page.selectOption('#filter-version', 'CVSS:2.0');
  const vectors = (await rowsOf(page, 'Vector')).flat();
  expect(vectors).toEqual([expect.stringContaining('/Au:')]);
  expect(await downloadedAs(page, 'vector')).toBe(`${vectors[0]}\n`);
});

test('Find matches aliases and several words, and a version is shown once', async () => {
  const components = [{ name: 'widget-2.1.jar', version: '2.1' }];
  const page = await pasted(
    recordLines([
      { id: A, aliases: ['GO-7'], vector: V31, components },
      { id: B, vector: V31 },
    ]),
  );
  await page.fill('#filter', 'critical go-7');
  expect(await rowsOf(page, 'Id', 'Product')).toEqual([[A, 'widget-2.1.jar']]);
});

test('the view of every score ends with its input', async () => {
  const page = await pasted(REPORT);
  await page.selectOption('#view', 'record');
  await page.click('#clear');
  await page.fill('#input', REPORT);
  await shows(page, '#verdict').toContain('4 scores');
  expect(await page.inputValue('#view')).toBe('finding');
});

test('at 360 px, many warnings leave the table near', async () => {
  const page = await pasted(`id,vector,severity\n${`${A},${V31},Low\n`.repeat(116)}`, 360);
  expect((await page.locator('#issues').boundingBox()).height).toBeLessThan(800);
});

test('running text is the fallback for input of no known kind only', async () => {
  const page = await pasted(`It was scored ${V31} by someone, they say.`);
  expect(await page.textContent('#verdict')).toContain('Found in running text: 1 score');
  await page.fill('#input', fixture('incoming.xml'));
  await shows(page, '#verdict').toContain('Invalid: 1 score, 2 errors');
});

test.each([
  ['a sound vector', 'Valid', 'valid', V31],
  ['a clean report', 'Nothing to check', '', fixture('gate/clean.json')],
  ['a report without vectors', 'Nothing to check', '', fixture('gate/one-finding.json')],
  [
    'a failed scan',
    'Incomplete scan',
    'invalid',
    '{"version":"2.1.0","runs":[{"tool":{"driver":{"name":"t"}},"invocations":[{"executionSuccessful":false}],"results":[]}]}',
  ],
])('only what was checked is green: %s is called "%s"', async (_, word, tone, text) => {
  const page = await pasted(text);
  expect([await page.textContent('#verdict'), await toneOf(page)]).toEqual([expect.stringContaining(word), tone]);
});

test('the verdict counts informational items', async () => {
  const items = `<ReportItem pluginID="1" severity="0"/><ReportItem pluginID="2" severity="3"/>`;
  const page = await pasted(
    `<NessusClientData_v2><Report><ReportHost>${items}</ReportHost></Report></NessusClientData_v2>`,
  );
  expect(await page.textContent('#verdict')).toContain('1 informational item not shown');
  expect(await rowsOf(page)).toHaveLength(1);
});

test('a check that found nothing is counted, and is neither a row nor in an export', async () => {
  const tests = '<test id="found" status="vulnerable-version"/><test id="absent" status="not-vulnerable"/>';
  const checks = `<vulnerability id="found" cvssVector="${V2}"/><vulnerability id="absent" cvssVector="${V2_TOP}"/>`;
  const page = await pasted(`<NexposeReport><node address="10.0.0.1">${tests}</node>${checks}</NexposeReport>`);
  expect(await rowsOf(page, 'Id')).toEqual([['found']]);
  expect(await page.textContent('#verdict')).toContain('1 check that found nothing not shown');
  expect(await downloadedAs(page, 'cyclonedx')).not.toContain('absent');
});

test('the marks are explained, and a finding shows its title and reason', async () => {
  const page = await pasted(REPORT);
  expect(await page.textContent('#legend')).toMatch(/“Suppressed” means.*“No vector” means/);
  expect((await rowsOf(page, 'Details')).at(-1)).toEqual(['Weak cipher · Reason: No fix']);
});

test('a report with one finding has a table, whose products can be opened', async () => {
  const page = await pasted(recordLines([{ id: A, vector: V31, products: [...'abcde'] }]));
  await page.getByRole('button', { name: 'and 2 more' }).click();
  expect(await rowsOf(page, 'Product')).toEqual([[expect.stringContaining('a, b, c, d, e')]]);
  await expectAccessible(page);
});

test('one filtered score is saved with its id, and no rows save nothing', async () => {
  const page = await pasted(recordLines([A, B].map((id) => ({ id, vector: V31 }))));
  await page.fill('#filter', B);
  for (const to of ['xml', 'json']) expect(await records(await downloadedAs(page, to))).toMatchObject([{ id: B }]);
  expect(await page.textContent('#download-note')).toBe('Writes 1 record.');
  await page.fill('#filter', 'no such thing');
  expect(await page.isDisabled('#download')).toBe(true);
});

test.each(['#filter', 'h1'])('text of the page that is dragged to %s leaves the report', async (target) => {
  const page = await pasted(REPORT);
  const dataTransfer = await page.evaluateHandle(() => new DataTransfer());
  await dataTransfer.evaluate((transfer, id) => transfer.setData('text/plain', id), A);
  await page.dispatchEvent('#rows td', 'dragstart', { dataTransfer });
  await page.dispatchEvent(target, 'drop', { dataTransfer });
  expect(await rowsOf(page)).toHaveLength(3);
});

test('a second paste replaces the first, unless a line was begun for it, and Clear empties the page', async () => {
  const page = await pasted(REPORT);
  const paste = async (text) => {
    await page.evaluate((one) => navigator.clipboard.writeText(one), text);
    await page.press('#input', 'ControlOrMeta+v');
    return page.inputValue('#input');
  };
  expect(await paste('404: Not Found')).toBe('404: Not Found');
  await shows(page, '#verdict').toContain('Invalid');
  expect([await page.isVisible('#severities'), await page.isVisible('#downloads')]).toEqual([false, false]);
  expect(await paste(V31)).toBe(V31);
  await page.press('#input', 'Enter');
  expect(await paste(V2)).toBe(`${V31}\n${V2}`);
  await shows(page, '#verdict').toContain('2 scores');
  await page.click('#clear');
  expect([
    await page.inputValue('#input'),
    await page.textContent('#verdict'),
    await page.isVisible('#records'),
  ]).toEqual(['', '', false]);
});

test("a document's scores leave the calculator with it, in every version, and the user's own come back", async () => {
  const page = await open(V31_MEDIUM);
  await page.fill('#input', REPORT);
  for (const id of [A, B]) await page.getByRole('button', { name: `Load ${id}` }).click();
  await page.fill('#input', fixture('gate/clean.json'));
  await shows(page, '#verdict').toContain('Nothing');
  expect(await page.inputValue('#vector')).toBe('');
  await choose(page, 'system', 'CVSS:3.1');
  expect(await page.inputValue('#vector')).toBe(V31_MEDIUM);
});

test('at 360 px no reason is cut off, and a long file name does not widen the page', async () => {
  const page = await open('', { viewport: { width: 360, height: 740 } });
  const file = {
    name: `${'long_'.repeat(20)}.xml`,
    mimeType: 'text/xml',
    buffer: Buffer.from(fixture('incoming.xml')),
  };
  await page.setInputFiles('#files', file);
  await shows(page, '#verdict').toContain('Invalid');
  const list = await page.$eval('#issue-list', ({ scrollHeight, clientHeight }) => scrollHeight - clientHeight);
  expect([list, await page.evaluate(() => document.documentElement.scrollWidth)]).toEqual([0, 360]);
});

test('the focused row stays below the sticky headings', async () => {
  const page = await pasted(recordLines(Array.from({ length: 40 }, (_, n) => ({ id: `A-${n}`, vector: V31 }))));
  await page.locator('#rows tr:last-child td').first().focus();
  for (let step = 0; step < 25; step++) {
    await page.keyboard.press('ArrowUp');
    const heading = await page.locator('#headings th').first().boundingBox();
    expect((await page.locator('#rows :focus').boundingBox()).y).toBeGreaterThanOrEqual(heading.y + heading.height - 1);
  }
});
