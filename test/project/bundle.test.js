import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { ROOT, V31 } from '../support/samples.js';

const bundle = (contents) =>
  build({
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    minify: true,
    platform: 'browser',
    metafile: true,
    write: false,
  });

test('parse and score alone bundle to under 20 kB gzipped, without any dependency', { tags: 'slow' }, async () => {
  const { outputFiles, metafile } = await bundle(
    `import { parse, score } from 'cvss-interchange'; result = score(parse('${V31}')).base;`,
  );
  const [{ text }] = outputFiles;
  expect(gzipSync(text).length).toBeLessThan(20_000);
  expect(
    Object.keys(Object.values(metafile.outputs)[0].inputs).filter((file) => file.includes('node_modules')),
  ).toEqual([]);
  expect(runInNewContext(`${text}; result`, { result: 0 })).toBe(9.8);
});

test('the script-tag bundle sets both globals', () => {
  const page = {};
  runInNewContext(readFileSync(`${ROOT}/dist/cvss-interchange.browser.js`, 'utf8'), page);
  expect(page.CVSS31.calculateCVSSFromVector(V31).baseMetricScore).toBe('9.8');
  expect(String(page.CvssInterchange.fromXml(page.CVSS31.generateXMLFromVector(V31).xmlString))).toBe(V31);
});
