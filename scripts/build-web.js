import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { build } from 'esbuild';

/** The licences of the packages in a bundle, which must travel with it. */
function licences({ inputs }) {
  const folders = new Set(
    Object.keys(inputs).flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []),
  );
  const notices = ['.', ...[...folders].sort()].map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const files = readdirSync(folder).filter((file) => /^licen[cs]e/i.test(file));
    return [
      `${name} ${version} (${license})`,
      ...files.map((file) => readFileSync(`${folder}/${file}`, 'utf8').trim()),
    ].join('\n');
  });
  return `/*\n${notices.join('\n\n').replaceAll('*/', '* /').replaceAll('\r', '')}\n*/\n`;
}

export const ENGINE = 'dist/validation/load-libxml2.js';
/** The modules of `validation/` whose content the build replaces. */
export const GENERATED = /\/(load-libxml2|compiled-schemas)\.js$/;

async function bundle(options) {
  const { outputFiles, metafile } = await build({
    bundle: true,
    minify: true,
    target: 'es2022',
    legalComments: 'none',
    metafile: true,
    write: false,
    ...options,
  });
  return outputFiles[0].text + licences(metafile);
}

/**
 * libxml2-wasm with its top-level await inside a function, and without its calls into Node. As it is published, it
 * cannot be required or go into a classic script, and imported lazily it deadlocks in esbuild's output.
 */
export async function buildEngine() {
  const stdin = { contents: "import * as library from 'libxml2-wasm'; loaded = library;", resolveDir: '.' };
  const code = await bundle({
    stdin,
    format: 'esm',
    define: { 'import.meta.url': '""', 'globalThis.process': 'undefined' },
  });
  // Its one import() is never reached, but webpack would warn of it.
  const body = code.replace(/=>import\((\w+)\)/, '=>$1');
  const start = "import { textCodecs } from '../core/host.js';\nasync function load({ TextEncoder, TextDecoder }) {";
  const loader = `${start}\nlet loaded;\n${body}return loaded;\n}\n`;
  writeFileSync(ENGINE, `${loader}let loading;\nexport const loadLibxml2 = () => (loading ??= load(textCodecs()));\n`);
  return code.slice(code.lastIndexOf('/*\n'));
}

const NAMES_ONLY = { '@exodus/bytes/encoding.js': './scripts/encoding-names.js' };

const bundledFiles = () => readdirSync('dist/bundled').filter((file) => file.endsWith('.js'));

/** A bundle drops the comments of the bundles in it, so their licences are added again. */
const licencesOf = (names) =>
  names
    .map((name) => readFileSync(`dist/bundled/${name}`, 'utf8'))
    .map((code) => code.slice(code.lastIndexOf('/*\n')))
    .join('');

/**
 * Each module of `bundled/` names what we use of a library, and is replaced by just that code. The libraries install
 * many times as much, or come only as ES modules, which Jest cannot load.
 */
export async function buildBundled() {
  for (const name of bundledFiles()) {
    const path = `dist/bundled/${name}`;
    const code = await bundle({
      entryPoints: [path],
      format: 'esm',
      alias: NAMES_ONLY,
      define: { 'import.meta.url': '""' },
    });
    // zip.js can import a codec that its caller registers. We register none, but webpack would warn of the call.
    writeFileSync(path, code.replace(/await import\((\w+)\)/, '$1'));
  }
}

const generated = {
  name: 'generated',
  setup(bundler) {
    bundler.onResolve({ filter: GENERATED }, ({ path }) => ({ path: resolve('dist/validation', path) }));
    bundler.onResolve({ filter: /\/bundled\// }, ({ path }) => ({ path: resolve('dist/bundled', basename(path)) }));
    // The page has only the built-in systems and takes no schema, so it never compiles one.
    bundler.onResolve({ filter: /\/ajv\.js$/ }, () => ({ external: true }));
  },
};

export async function buildWeb(engineLicences) {
  writeFileSync(
    'dist/cvss-interchange.browser.js',
    (await bundle({ entryPoints: ['src/web/global.ts'], plugins: [generated] })) + licencesOf(['encodings.js']),
  );

  const code = await bundle({ entryPoints: ['src/web/main.ts'], plugins: [generated] });

  // A page opened from file:// may load no module, so everything is inline. HTML ends or derails a script at these.
  const script = (code + engineLicences + licencesOf(bundledFiles())).replace(/<(?=!--|\/?script)/gi, '\\x3c');
  const { outputFiles } = await build({ entryPoints: ['src/web/style.css'], bundle: true, minify: true, write: false });
  const style = outputFiles[0].text;
  const page = readFileSync('src/web/index.html', 'utf8')
    .replace('%SCRIPT_HASH%', `sha256-${createHash('sha256').update(script).digest('base64')}`)
    .replace('<!-- %STYLE% -->', () => `<style>${style}</style>`)
    .replace('<!-- %SCRIPT% -->', () => `<script type="module">${script}</script>`);
  mkdirSync('dist/web', { recursive: true });
  writeFileSync('dist/web/index.html', page);
}
