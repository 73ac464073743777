import { expect, test } from 'vitest';
import { toXml } from '../../src/index.js';
import { choose, open, pasted, shows } from '../support/browser.js';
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

test('after a typo, the value that was chosen before can be clicked again', async () => {
  const page = await open(V);
  await page.fill('#vector', V.replace('AV:N', 'AV:M'));
  expect([await inForm(page), await page.textContent('#scores')]).toEqual([V.slice(14), '']);
  await page.click('input[name=AV][value=N]');
  expect(await page.inputValue('#vector')).toBe(V);
});

test('a mistyped link takes no metric from the link before it', async () => {
  const page = await open(`${V31}/MAV:P`);
  await page.evaluate((text) => (location.hash = text), V31.replace('A:H', 'A:M'));
  await shows(page, '#vector-message').toContain('cannot be read');
  await choose(page, 'A', 'L');
  expect(await page.textContent('.score.overall')).toContain('9.4');
});

test("emptying the field key by key, for another version's vector, leaves the first version whole", async () => {
  const whole = `${V}/E:U/CR:H`;
  const page = await open(whole);
  await page.press('#vector', 'ControlOrMeta+End');
  for (let left = whole.length; left > 0; left--) await page.keyboard.press('Backspace');
  await page.keyboard.type(V2);
  await choose(page, 'system', 'CVSS:3.1');
  expect(await page.inputValue('#vector')).toBe(whole);
  await choose(page, 'system', 'CVSS:2.0');
  expect(await page.inputValue('#vector')).toBe(V2);
});

test('each entered vector is one step of the history', async () => {
  const page = await open();
  for (const text of [V, V31]) {
    await page.press('#vector', 'ControlOrMeta+a');
    await page.keyboard.type(`${text}\n`);
  }
  for (const text of [V, '']) {
    await page.goBack();
    await expect.poll(() => page.inputValue('#vector')).toBe(text);
  }
});

test("Reset takes a pasted vector's badge with it", async () => {
  const page = await pasted(V);
  expect(await page.locator('#verdict .badge').count()).toBe(1);
  await page.click('#reset');
  expect(await page.locator('#verdict .badge').count()).toBe(0);
});

test.each([
  [1366, 657],
  [360, 740],
])('at %d×%d, Pin brings the comparison into sight', async (width, height) => {
  const page = await open(V, { viewport: { width, height } });
  await page.click('#pin');
  const { x, y } = await page.locator('#pinned').boundingBox();
  expect(await page.evaluate(([left, top]) => document.elementFromPoint(left + 5, top + 5)?.id, [x, y])).toBe('pinned');
});

test('a group can be cleared by itself', async () => {
  const page = await open(`${V}/E:U/RL:O/CR:H`);
  await page.getByRole('button', { name: 'Clear temporal metrics' }).click();
  expect(await page.inputValue('#vector')).toBe(`${V}/CR:H`);
});

test('without the clipboard API, Copy still gives the canonical vector', async () => {
  const page = await open();
  await page.evaluate(() => (navigator.clipboard.writeText = undefined));
  await page.fill('#vector', V.toLowerCase());
  await page.getByRole('button', { name: 'Copy vector' }).click();
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe(V);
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

test('a tap gives help in the note and opens no bubble, so the next tap chooses', async () => {
  const page = await open(V, PHONE);
  const note = () => page.textContent('.metric:has(#metric-PR) .metric-note');
  const ofValue = await note();
  for (const target of ['input[name=PR][value=N]', '#metric-PR']) {
    await page.tap(target);
    expect(await page.isVisible('#tooltip')).toBe(false);
  }
  expect(await note()).not.toBe(ofValue);
  await page.tap('input[name=AC][value=H]');
  expect(await page.inputValue('#vector')).toContain('AC:H');
});

test('a tap on the score strip changes no metric below it', async () => {
  const page = await open(V, PHONE);
  const cover = (selector) =>
    page.evaluate((one) => {
      const { x, y, width, height } = document.querySelector(one).getBoundingClientRect();
      const style = `position:fixed;left:${x}px;top:${y}px;width:${width}px;height:${height}px`;
      document.querySelector('input[name=AC][value=H]').style = style;
    }, selector);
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
