import { expect, test } from 'vitest';
import { toXml } from '../../src/index.js';
import { choose, open, shows } from '../support/browser.js';
import { V2, V31 } from '../support/samples.js';

const V = 'CVSS:3.1/AV:N/AC:L/PR:N/UI:R/S:C/C:L/I:L/A:N';
const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true };
const inForm = (page) =>
  page.$$eval('#groups details:first-child :checked', (inputs) =>
    inputs.map(({ name, value }) => `${name}:${value}`).join('/'),
  );

async function tapMiddleOf(page, selector) {
  const { x, y, width, height } = await page.locator(selector).boundingBox();
  await page.touchscreen.tap(x + width / 2, y + height / 2);
}

test.each([V2, 'CVSS:3.1/AV:L/A'])("typing %s under 2.0 leaves another version's choices", async (text) => {
  const page = await open(V);
  await choose(page, 'system', 'CVSS:2.0');
  await page.locator('#vector').pressSequentially(text);
  await choose(page, 'system', 'CVSS:4.0');
  await choose(page, 'system', 'CVSS:3.1');
  expect(await page.inputValue('#vector')).toBe(V);
});

test('a typo leaves the form as it was, and the next click builds on it', async () => {
  const page = await open(V);
  await page.fill('#vector', V.replace('AC:L', 'AC:Q'));
  expect([await inForm(page), await page.textContent('#scores')]).toEqual([V.slice(9), '']);
  await choose(page, 'A', 'H');
  expect(await page.inputValue('#vector')).toBe(V.replace('A:N', 'A:H'));
});

test('a typo in another vector takes nothing from the one before', async () => {
  const page = await open(V);
  await page.fill('#vector', V31.replace('AC:L', 'AC:Q'));
  expect(await inForm(page)).toBe(V31.slice(9).replace('AC:L/', ''));
});

test('a mistyped link keeps its text and its good metrics, with the error in sight', async () => {
  const text = V.replace('AC:L', 'AC:Q');
  const page = await open(text, PHONE);
  expect([await page.inputValue('#vector'), await inForm(page)]).toEqual([text, V.slice(9).replace('AC:L/', '')]);
  const { y, height } = await page.locator('#vector-message').boundingBox();
  expect([y >= 0, y + height <= 740]).toEqual([true, true]);
});

test('a vector without a prefix is of the chosen version, and Enter keeps the notes', async () => {
  const page = await open('CVSS:3.0');
  await page.fill('#vector', `9.9 ${V.slice(9)}`);
  await page.press('#vector', 'Enter');
  expect(await page.inputValue('#vector')).toBe(V.replace('3.1', '3.0'));
  expect(await page.textContent('#vector-message')).toMatch(/assumed CVSS:3.0.*9\.9/);
});

test('the field of a fresh page is empty, so a vector can be pasted into it', async () => {
  const page = await open();
  await page.evaluate((text) => navigator.clipboard.writeText(text), V);
  await page.click('#vector');
  await page.keyboard.press('ControlOrMeta+v');
  await shows(page, '.score.overall').toContain('6.1');
});

test('the first click on Copy after a repaired vector copies', async () => {
  const page = await open();
  await page.fill('#vector', V.toLowerCase());
  await page.getByRole('button', { name: 'Copy XML' }).click({ delay: 50 });
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe(toXml(V));
});

test('a tap on the score strip or on a help bubble changes no metric below it', async () => {
  const page = await open(V, PHONE);
  const cover = (selector) =>
    page.evaluate((one) => {
      const { x, y, width, height } = document.querySelector(one).getBoundingClientRect();
      const style = `position:fixed;left:${x}px;top:${y}px;width:${width}px;height:${height}px`;
      document.querySelector('input[name=AC][value=H]').style = style;
    }, selector);
  await page.tap('#metric-PR');
  await cover('#tooltip');
  await tapMiddleOf(page, '#tooltip');
  expect([await page.inputValue('#vector'), await page.isVisible('#tooltip')]).toEqual([V, false]);
  await cover('#glance');
  await tapMiddleOf(page, '#glance');
  expect(await page.inputValue('#vector')).toBe(V);
});

test('at 1280×800 the score stays in sight with the documents', async () => {
  const page = await open(V, { viewport: { width: 1280, height: 800 } });
  await page.evaluate(() => {
    document.querySelector('.side').scrollTop = 9999;
    scrollTo(0, 9999);
  });
  expect((await page.locator('.score.overall').boundingBox()).y).toBeGreaterThanOrEqual(0);
});

test.each([V, `${V}/E:Q`])('a reload keeps the typed text %s', async (text) => {
  const page = await open();
  await page.locator('#vector').pressSequentially(text);
  await page.reload();
  expect(await page.inputValue('#vector')).toBe(text);
});

test("in 4.0, a note says why the document's baseScore is not the Base tile", async () => {
  const page = await open('CVSS:4.0/AV:N/AC:L/AT:N/PR:N/UI:N/VC:H/VI:H/VA:H/SC:N/SI:N/SA:N/E:U');
  expect(await page.textContent('#output-note')).toMatch(/whole vector, 8\.1.*9\.3/);
});
