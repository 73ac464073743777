import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { launch } from 'puppeteer-core';
import { expect, onTestFinished, test } from 'vitest';
import { fix } from '../../src/index.js';
import { fixture, ROOT, V31 } from '../support/samples.js';

// Playwright drives only its own build of Firefox; Puppeteer drives the one that people have.
test('in Firefox, the page scores a link, and validates and mends a document', async () => {
  const candidates = ['firefox-esr', 'firefox'].flatMap((name) =>
    process.env.PATH.split(delimiter).map((folder) => join(folder, name)),
  );
  const executablePath = process.env.FIREFOX ?? candidates.find((path) => existsSync(path));
  if (!executablePath) throw new Error('no Firefox on PATH: install it, or set FIREFOX to its path');
  const browser = await launch({ browser: 'firefox', executablePath });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const textOf = (selector) => page.$eval(selector, ({ textContent }) => textContent);

  await page.goto(`${pathToFileURL(join(ROOT, 'dist/web/index.html')).href}#${V31}`);
  expect(await textOf('.score.overall')).toContain('9.8 CRITICAL');

  await page.$eval(
    '#input',
    (input, text) => {
      input.value = text;
      input.dispatchEvent(new Event('input'));
    },
    fixture('incoming.xml'),
  );
  await expect.poll(() => textOf('#verdict'), { timeout: 60_000 }).toContain('Invalid: 1 score, 2 errors');
  expect(await textOf('#issue-list')).toContain('error schema line 17');
  expect(await textOf('#mended-text')).toBe((await fix(fixture('incoming.xml'))).output);
});
