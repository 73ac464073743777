import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { convert, getSystem, randomVector, score, toXml } from '../../src/index.js';
import { choose, downloaded, expectAccessible, fragmentOf, open, shows } from '../support/browser.js';
import { fixture, ROOT, SYSTEMS, V2, V31, V4 } from '../support/samples.js';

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
  expect([await page.inputValue('#vector'), fragmentOf(page)]).toEqual([String(vector), String(vector)]);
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
  expect([await page.isChecked('input[value="CVSS:2.0"]'), await page.isVisible('#vector-message')]).toEqual([
    true,
    false,
  ]);
  for (let step = 0; step < 3; step++) await page.goBack();
  await expect.poll(() => page.inputValue('#vector')).toBe(start);
});

test("a bad fragment shows the parser's message, and no score", async () => {
  const page = await open(V31);
  await page.evaluate((hash) => (location.hash = hash), V31.replace('AV:N', 'AV:Q'));
  await shows(page, '#vector-message').toContain('AV (Attack Vector) cannot be "Q"');
  expect(await page.textContent('#scores')).toBe('');
});

test('each output can be copied and downloaded', async () => {
  const page = await open(V4);
  for (const [name, text] of [
    ['vector', V4],
    ['XML', toXml(V4)],
    ['JSON', await convert(V4, { to: 'json' })],
  ]) {
    await page.getByRole('button', { name: `Copy ${name}` }).click();
    await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe(text);
    expect((await downloaded(page, `Download ${name}`)).trimEnd()).toBe(text.trimEnd());
  }
});

test('help comes on hover, focus and touch', async () => {
  const page = await open('', { hasTouch: true });
  const [{ description, metrics }] = getSystem('3.1').groups;
  await page.hover('#groups summary');
  await shows(page, '#tooltip:visible').toBe(description);
  await page.focus('input[name="AC"]');
  await shows(page, '#tooltip:visible').toBe(metrics[1].values[0].description);
  await page.focus('#metric-PR');
  await shows(page, '#tooltip:visible').toBe(metrics[2].description);
  await page.keyboard.press('Escape');
  expect(await page.isVisible('#tooltip')).toBe(false);
});

test('the keyboard alone makes a score, and every control has a name', async () => {
  const page = await open();
  await page.focus('#groups summary');
  for (let metric = 0; metric < 8; metric++)
    for (const key of ['Tab', 'Tab', 'Space', 'ArrowRight']) await page.keyboard.press(key);
  expect(fragmentOf(page)).toBe('CVSS:3.1/AV:A/AC:H/PR:L/UI:R/S:C/C:L/I:L/A:L');
  await page.fill('#input', V31);
  await shows(page, '#verdict').toContain('Valid');
  const tree = await page.locator('body').ariaSnapshot();
  expect(tree).toContain('radiogroup "Attack Vector AV"');
  expect(tree).not.toMatch(/- (button|radio|radiogroup|textbox|searchbox|checkbox)(?! "|\w)/);
});

test('the vector can be edited, and one that cannot be read shows no score', async () => {
  const page = await open(V2);
  await page.fill('#vector', V31.toLowerCase());
  expect([await page.textContent('.score.overall'), await page.isChecked('input[name="S"][value="U"]')]).toEqual([
    expect.stringContaining('9.8'),
    true,
  ]);
  await page.press('#vector', 'Enter');
  expect([await page.inputValue('#vector'), fragmentOf(page)]).toEqual([V31, V31]);

  await page.fill('#vector', `${V31}/E:Q`);
  expect([await page.textContent('#scores'), await page.textContent('#vector-message')]).toEqual([
    '',
    expect.stringContaining('cannot be "Q"'),
  ]);
});

test('a pinned vector is compared with the current one', async () => {
  const page = await open(V31);
  const rows = () => page.locator('#difference-rows tr').allInnerTexts();
  await page.click('#pin');
  await choose(page, 'AV', 'L');
  expect(await rows()).toEqual([
    'Attack Vector (AV)\tNetwork (N)\tLocal (L)',
    'Base\t9.8 CRITICAL\t8.4 HIGH',
    'Overall\t9.8 CRITICAL\t8.4 HIGH (-1.4)',
  ]);
  await page.fill('#vector', V4);
  expect([await page.textContent('#comparison-note'), (await rows()).at(-1)]).toEqual([
    expect.stringContaining('different versions'),
    'Overall\t9.8 CRITICAL\t7.1 HIGH (-2.7)',
  ]);
  await expectAccessible(page);
  await page.click('#unpin');
  expect(await page.isVisible('#comparison')).toBe(false);
});

test("unset groups say so, only 3.x XML is FIRST's, and previews are tall", async () => {
  const page = await open(V31.replace('PR:N', 'PR:L').replace('S:U', 'S:C'));
  const titles = () => page.locator('#outputs h3').allTextContents();
  expect(await page.locator('.score').allTextContents()).toEqual([
    'Base 9.9 CRITICAL overall',
    'Temporal – not set',
    'Environmental – not set',
  ]);
  expect(await titles()).toEqual(['FIRST XML', 'FIRST JSON']);
  expect((await page.locator('#output-xml').boundingBox()).height).toBeGreaterThan(300);
  for (const vector of [V2, V4]) {
    await page.fill('#vector', vector);
    expect(await titles()).toEqual(["XML, by this project's schema", 'FIRST JSON']);
  }
});

test('4.0 has its subgroups, and its macrovector in words', async () => {
  const page = await open(V4);
  const base = ['Exploitability', 'Vulnerable system impact', 'Subsequent system impact'];
  expect(await page.locator('.subgroup').allTextContents()).toEqual([
    ...base,
    'Security requirements',
    ...base.map((name) => `Modified ${name.toLowerCase()}`),
  ]);
  expect((await page.locator('#macrovector dt b').allTextContents()).join('')).toBe('101200');
  expect(await page.locator('#macrovector dd').nth(3).textContent()).toBe('no high impact');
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
    await shows(page, '#verdict').toContain('3 scores');
    await expectAccessible(page);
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
