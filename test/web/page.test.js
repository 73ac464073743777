import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { convert, getSystem, randomVector, score, toJson, toXml } from '../../src/index.js';
import { fixture, outcomes, ROOT, SYSTEMS, V2, V31, V4 } from '../support/samples.js';

const PAGE = join(ROOT, 'dist/web/index.html');
let browser;

beforeAll(async () => {
  const candidates = ['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
    process.env.PATH.split(delimiter).map((folder) => join(folder, name)),
  );
  const executablePath = process.env.CHROMIUM ?? candidates.find((path) => existsSync(path));
  if (!executablePath) throw new Error('no Chromium on PATH: install it, or set CHROMIUM to its path');
  browser = await chromium.launch({ executablePath, args: ['--disable-quic'] });
});
afterAll(() => browser?.close());

/** Opens the page, and fails the test on any error in it or request from it. */
async function open(fragment = '', options = {}, address = pathToFileURL(PAGE).href) {
  const page = await browser.newPage({ permissions: ['clipboard-read', 'clipboard-write'], ...options });
  const faults = [];
  page.on('pageerror', (fault) => faults.push(fault.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('request', (request) => !request.url().startsWith(address) && faults.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(`${address}#${fragment}`);
  return page;
}

const choose = (page, metric, value) => page.check(`input[name="${metric}"][value="${value}"]`);
const shows = (page, selector) => expect.poll(() => page.textContent(selector), { timeout: 60_000 });
const fragmentOf = (page) => new URL(page.url()).hash.slice(1);

async function downloaded(page, name) {
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByRole('button', { name }).click()]);
  return readFileSync(await download.path(), 'utf8');
}

test.each(SYSTEMS)('%s is clicked together, and has no score before its last base metric', async (system) => {
  const page = await open();
  const vector = randomVector({ system, seed: 'page' });
  await choose(page, 'system', system);
  for (const { metric, name, value } of vector.metrics('base')) {
    expect(await page.textContent('#scores')).toBe('');
    expect(await page.textContent('#missing')).toContain(name);
    await choose(page, metric, value);
  }
  const { overall, severity } = score(vector);
  expect(await page.textContent('.score.overall')).toContain(`${overall.toFixed(1)} ${severity}`);
  expect([await page.textContent('#output-vector'), fragmentOf(page)]).toEqual([String(vector), String(vector)]);
  expect(await page.locator('.metric').count()).toBe(getSystem(system).metrics.length);
  expect(await page.locator('#bars .track').count()).toBe(3);
});

test('the address sets the page and follows it, and Back works', async () => {
  const start = 'CVSS:3.1/AV:A/AC:H/PR:H/UI:R/S:U/C:N/I:N/A:L';
  const page = await open(start);
  await shows(page, '.score.overall').toContain('1.8 LOW');
  await choose(page, 'A', 'H');
  expect(fragmentOf(page)).toBe(start.replace(/L$/, 'H'));
  await choose(page, 'system', 'CVSS:2.0');
  await choose(page, 'AV', 'N');
  await page.reload();
  expect([await page.isChecked('input[value="CVSS:2.0"]'), await page.isVisible('#link-message')]).toEqual([
    true,
    false,
  ]);
  for (let step = 0; step < 3; step++) await page.goBack();
  await shows(page, '#output-vector').toBe(start);
});

test("a bad fragment shows the parser's message, and no score", async () => {
  const page = await open(V31);
  await page.evaluate((hash) => (location.hash = hash), V31.replace('AV:N', 'AV:Q'));
  await shows(page, '#link-message').toContain('AV (Attack Vector) cannot be "Q"');
  expect(await page.textContent('#scores')).toBe('');
});

test('each output can be copied and downloaded', async () => {
  const page = await open(V4);
  for (const [name, text] of [
    ['Vector', V4],
    ['FIRST XML', toXml(V4)],
    ['FIRST JSON', await convert(V4, { to: 'json' })],
  ]) {
    await page.getByRole('button', { name: `Copy ${name}` }).click();
    await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe(text);
    expect((await downloaded(page, `Download ${name}`)).trimEnd()).toBe(text.trimEnd());
  }
});

test('help comes on hover, focus and touch', async () => {
  const page = await open('', { hasTouch: true });
  const [{ description, metrics }] = getSystem('3.1').groups;
  await page.hover('summary');
  await shows(page, '#tooltip:visible').toBe(description);
  await page.focus('input[name="AC"]');
  await shows(page, '#tooltip:visible').toBe(metrics[1].values[0].description);
  await page.tap('#metric-PR');
  await shows(page, '#tooltip:visible').toBe(metrics[2].description);
  await page.keyboard.press('Escape');
  expect(await page.isVisible('#tooltip')).toBe(false);
});

test('the keyboard alone makes a score, and every control has a name', async () => {
  const page = await open();
  await page.focus('summary');
  for (let metric = 0; metric < 8; metric++)
    for (const key of ['Tab', 'Tab', 'Space', 'ArrowRight']) await page.keyboard.press(key);
  expect(fragmentOf(page)).toBe('CVSS:3.1/AV:A/AC:H/PR:L/UI:R/S:C/C:L/I:L/A:L');
  await page.fill('#input', V31);
  await shows(page, '#verdict').toContain('Valid');
  const tree = await page.locator('body').ariaSnapshot();
  expect(tree).toContain('radiogroup "Attack Vector AV"');
  expect(tree).not.toMatch(/- (button|radio|radiogroup|textbox|searchbox|checkbox)(?! "|\w)/);
});

test('pasted XML is checked by the real schema, with lines, also from a static host', async () => {
  const server = createServer((_, response) => response.setHeader('content-type', 'text/html').end(readFileSync(PAGE)));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close());
  for (const address of [undefined, `http://127.0.0.1:${server.address().port}/`]) {
    const page = await open('', {}, address);
    await page.evaluate((text) => navigator.clipboard.writeText(text), fixture('incoming.xml'));
    await page.keyboard.press('ControlOrMeta+v');
    await shows(page, '#verdict').toBe('Invalid: 1 record, 2 errors, 0 warnings.');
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
    JSON.stringify({ id, cvss: { ...toJson(V2), accessVector: id } }),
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
  await shows(page, '#verdict').toContain('Valid: 20,000 records');
  expect(await page.locator('#rows tr').count()).toBe(100);
  await page.click('#record-pages >> text=Last');
  await shows(page, '#rows tr:last-child').toContain('CVE-2099-29999');
  expect(await outcomes(await downloaded(page, 'Download CSV'))).toHaveLength(20_000);
  await page.fill('#filter', '2099-12345');
  expect(await page.locator('#rows tr').count()).toBe(1);
});

test.each([
  ['light', 'rgb(243, 245, 248)'],
  ['dark', 'rgb(14, 19, 27)'],
])('at 360 px in %s, nothing overflows', async (colorScheme, background) => {
  for (const system of SYSTEMS) {
    const page = await open(String(randomVector({ system, groups: 'all', seed: 1 })), {
      colorScheme,
      viewport: { width: 360, height: 740 },
    });
    await page.fill('#input', fixture('findings.csv').replace('9.8', '1'));
    await shows(page, '#verdict').toContain('3 records');
    expect(
      await page.evaluate(() => [
        document.documentElement.scrollWidth,
        getComputedStyle(document.body).backgroundColor,
      ]),
    ).toEqual([360, background]);
  }
});

test("the script-tag bundle replaces FIRST's, and a bundler needs no polyfill for the whole package", async () => {
  const page = await open('', {}, 'about:blank');
  await page.addScriptTag({ path: join(ROOT, 'dist/cvss-interchange.browser.js') });
  expect(
    await page.evaluate(
      `[CVSS31.calculateCVSSFromVector('${V31}').baseSeverity, CvssInterchange.score('${V4}').overall]`,
    ),
  ).toEqual(['Critical', 7.1]);

  const { outputFiles } = buildSync({
    stdin: { contents: "import * as all from 'cvss-interchange'; window.all = all;", resolveDir: ROOT },
    bundle: true,
    write: false,
  });
  await page.addScriptTag({ content: outputFiles[0].text });
  const result = await page.evaluate(
    async (csv) => window.all.validate(await window.all.convert(csv, { to: 'xml' })),
    fixture('findings.csv'),
  );
  expect(result).toMatchObject({ valid: true, issues: [] });
});
