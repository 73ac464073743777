import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { ROOT } from './samples.js';

export const PAGE = join(ROOT, 'dist/web/index.html');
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
export async function open(fragment = '', options = {}, address = pathToFileURL(PAGE).href) {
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

export const choose = (page, metric, value) => page.check(`input[name="${metric}"][value="${value}"]`);
export const shows = (page, selector) => expect.poll(() => page.textContent(selector), { timeout: 60_000 });
export const fragmentOf = (page) => new URL(page.url()).hash.slice(1);

export async function downloaded(page, name) {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name, exact: true }).click(),
  ]);
  return readFileSync(await download.path(), 'utf8');
}

export async function expectAccessible(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate('axe.run()');
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
}

export async function downloadedAs(page, format) {
  await page.selectOption('#format', format);
  return downloaded(page, 'Download');
}

export async function pasted(text, width = 1280) {
  const page = await open('', { viewport: { width, height: 800 } });
  await page.fill('#input', text);
  await shows(page, '#verdict').toContain(':');
  return page;
}

export const rowsOf = (page, ...columns) =>
  page.$$eval(
    '#rows tr',
    (rows, names) => rows.map((row) => names.map((name) => row.querySelector(`[data-column=${name}]`).textContent)),
    columns,
  );
