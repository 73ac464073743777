import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { convert, fix, toJson } from '../../src/index.js';
import { OUTPUT_FORMATS } from '../../src/output/format.js';
import {
  downloaded,
  downloadedAs,
  expectAccessible,
  fragmentOf,
  open,
  PAGE,
  pasted,
  rowsOf,
  shows,
} from '../support/browser.js';
import { fixture, outcomes, V2, V31, V31_TEMPORAL } from '../support/samples.js';

const SPOILED = fixture('nvd-response.json').replace('7.1', '1.7');

const REPORT = fixture('trivy-findings.json');

test.each([
  ['a vector', V31, ['#verdict', '.score.overall', '#vector']],
  ['one score', fixture('incoming.xml'), ['#verdict', '#issues', '#mended', '.score.overall']],
  ['a feed', SPOILED, ['#verdict', '#severities', '#downloads', '#mended', '#rows tr:first-child']],
])('the result of %s shows without scrolling, and passes axe', async (_, text, selectors) => {
  const page = await pasted(text);
  for (const selector of selectors.toReversed()) await page.waitForSelector(selector);
  for (const selector of selectors) {
    const { y, height } = await page.locator(selector).boundingBox();
    expect([y >= 0, y + height <= 800], selector).toEqual([true, true]);
  }
  await expectAccessible(page);
});

test('a single score loads into the calculator, and is mended with a list of changes', async () => {
  const page = await pasted(fixture('incoming.xml'));
  expect(await page.inputValue('#vector')).toBe(V31_TEMPORAL);
  const { output } = await fix(fixture('incoming.xml'));
  expect([await downloaded(page, 'Download mended.xml'), await page.textContent('#mended-text')]).toEqual([
    output,
    output,
  ]);
  expect(await page.locator('#change-list div').allTextContents()).toEqual(['Medium → MEDIUM', '6.1 → 6.0']);
});

test('the table sorts, and filters by severity, version and issues', async () => {
  const page = await pasted(SPOILED);
  const scores = async () => (await page.locator('#rows .badge').allTextContents()).map(parseFloat);
  await page.selectOption('#view', 'record');
  expect(await page.locator('#severity-bars b').allTextContents()).toEqual(['1', '2', '1', '0', '0']);
  expect(await scores()).toEqual([9.8, 7.5, 7.1, 6]);
  await page.click('#headings >> text=Score');
  expect(await scores()).toEqual([6, 7.1, 7.5, 9.8]);
  await page.selectOption('#filter-version', 'CVSS:3.1');
  expect(await scores()).toEqual([6, 9.8]);
  await page.selectOption('#filter-version', '');
  await page.selectOption('#filter-severity', 'HIGH');
  expect(await scores()).toEqual([7.1, 7.5]);
  await page.check('#filter-issues');
  expect(await scores()).toEqual([7.1]);
  expect(await page.locator('#severity-bars b').allTextContents()).toEqual(['0', '1', '0', '0', '0']);
  expect(await outcomes(await downloadedAs(page, 'vector'))).toHaveLength(1);
});

test('every score downloads in every format as the command would write it', async () => {
  const page = await pasted(REPORT);
  await page.selectOption('#view', 'record');
  for (const to of OUTPUT_FORMATS) {
    expect(await downloadedAs(page, to), to).toBe(await convert(REPORT, { to }));
    // Chromium drops downloads that come in a burst.
    await page.waitForTimeout(150);
  }
  await page.selectOption('#format', 'vector');
  expect(await page.textContent('#download-note')).toBe(
    'Writes 4 records. This format leaves out 1 finding without a vector, all ids and products, and the mark on 1 suppressed record.',
  );
});

test.each([1280, 360])('at %d px, the view by finding has the worst first, marked and unclipped', async (width) => {
  const page = await pasted(REPORT, width);
  expect(await rowsOf(page, 'Id', 'Score', 'Source', 'Product', 'Notes')).toEqual([
    ['CVE-2099-0001', '9.8 CRITICAL', 'nvd', 'widget 1.0.0', ''],
    ['CVE-2099-0003', 'HIGH', '', 'gizmo 0.3.1', 'no vector'],
    ['CVE-2099-0002', '7.1 HIGH', 'ghsa', 'gadget 2.1.0', ''],
    ['CVE-2099-0004', '9.8 CRITICAL', 'nvd', 'sprocket 4.0.2', 'suppressed'],
  ]);
  for (const view of ['record', 'finding']) {
    await page.selectOption('#view', view);
    await expectAccessible(page);
    const clipped = await page.$$eval('html, main :not(.unseen, textarea, select, pre, pre *)', (all) =>
      all
        .filter((one) => one.scrollWidth > one.clientWidth + 1 && one.clientWidth > 0)
        .map((one) => one.outerHTML.slice(0, 80)),
    );
    expect(clipped).toEqual([]);
  }
});

test('the table is one tab stop, and the arrow keys move in it', async () => {
  const page = await pasted(REPORT);
  const focused = () => page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);
  const after = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
    return focused();
  };
  await page.focus('#filter-issues');
  expect([
    await after('Tab'),
    await after('ArrowDown', 'ArrowRight'),
    await after('PageUp'),
    await after('ArrowDown', 'End'),
  ]).toEqual(['CVE-2099-0001', 'HIGH', 'Score', 'Load CVE-2099-0001 into the calculator']);
  await after('Tab');
  expect(await page.locator('#record-table :focus').count()).toBe(0);
});

test('a verdict, a badge and a loaded score go as soon as their input changes', async () => {
  const page = await pasted(V31);
  const shown = await page.evaluate(() => {
    document.getElementById('input').value += '/';
    document.getElementById('input').dispatchEvent(new Event('input'));
    return [document.getElementById('verdict').textContent, document.querySelectorAll('.score.overall').length];
  });
  expect(shown).toEqual(['', 0]);
});

test('real errors come first, and repairs of one kind share a line', async () => {
  const page = await pasted(`${`${V31.toLowerCase()}\n`.repeat(30)}${V31}/E:Q\n`);
  expect(await page.locator('#issue-list li').allTextContents()).toEqual([
    expect.stringContaining('unknown-value line 31'),
    ...Array(2).fill(expect.stringMatching(/repaired line 1.*in 29 more places/)),
  ]);
  await expectAccessible(page);
});

test('YAML is read but not mended', async () => {
  const page = await open();
  await page.fill('#input', `id: CVE-2099-0001\nvector: ${V31}\nscore: 1.0\n`);
  await shows(page, '#issue-list').toContain('score-mismatch line 3');
  expect(await page.textContent('#mend-status')).toContain('this is YAML');
});

test('pasted XML is checked by the real schema, with lines, also from a static host', async () => {
  const server = createServer((_, response) => response.setHeader('content-type', 'text/html').end(readFileSync(PAGE)));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close());
  for (const address of [undefined, `http://127.0.0.1:${server.address().port}/`]) {
    const page = await open('', {}, address);
    await page.evaluate((text) => navigator.clipboard.writeText(text), fixture('incoming.xml'));
    await page.keyboard.press('ControlOrMeta+v');
    await shows(page, '#verdict').toBe('6.0 MEDIUM Invalid: 1 score, 2 errors.');
    expect(await page.locator('#issue-list li').allTextContents()).toEqual([
      expect.stringContaining('error schema line 17'),
      expect.stringContaining('error score-mismatch line 24'),
    ]);
  }
});

test("a dropped file's text is only text, and a row loads into the calculator", async () => {
  const page = await open();
  const id = '<img src=x onerror="document.title=1">';
  await page.evaluate(
    (text) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], '<b>name</b>.json'));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
    },
    JSON.stringify([{ id, cvss: { ...toJson(V2), accessVector: id } }, toJson(V31)]),
  );
  await shows(page, '#rows').toContain(id);
  expect(await page.locator('img, #verdict b').count()).toBe(0);
  await page.getByRole('button', { name: 'Load <img' }).click();
  expect([fragmentOf(page), await page.textContent('.score.overall')]).toEqual([
    V2,
    expect.stringContaining('7.5 HIGH'),
  ]);
});

test('20,000 records are paged, filtered and downloaded', async () => {
  const page = await open();
  const vulnerabilities = Array.from({ length: 20_000 }, (_, n) => ({
    cve: { id: `CVE-2099-${n + 10_000}`, metrics: { cvssMetricV31: [{ cvssData: toJson(V31) }] } },
  }));
  await page.setInputFiles('#files', {
    name: 'feed.json.gz',
    mimeType: 'application/gzip',
    buffer: gzipSync(JSON.stringify({ vulnerabilities })),
  });
  await shows(page, '#verdict').toContain('Valid: 20,000 scores');
  expect(await page.locator('#rows tr').count()).toBe(100);
  await page.click('#record-pages >> text=Last');
  await shows(page, '#rows tr:last-child').toContain('CVE-2099-29999');
  expect(await outcomes(await downloadedAs(page, 'csv'))).toHaveLength(20_000);
  await page.fill('#filter', '2099-12345');
  expect(await page.locator('#rows tr').count()).toBe(1);
});
