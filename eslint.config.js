import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

// Data flows one way: a folder imports only from those before it.
const LAYERS = [
  'core',
  'systems',
  'vector',
  'formats',
  'validation',
  'sources',
  'input',
  'output',
  'compat',
  'node',
  'cli',
  'web',
];

const layerRules = LAYERS.map((layer, index) => {
  const isNodeOnly = layer === 'node' || layer === 'cli';
  const forbidden = layer === 'web' ? ['node', 'cli'] : LAYERS.slice(index + 1);
  const patterns = [{ regex: `^(\\.\\./)+(${forbidden.join('|')})/`, message: 'See docs/architecture.md.' }];
  if (!isNodeOnly) patterns.push({ regex: '^node:', message: 'This code also runs in browsers.' });
  return { files: [`src/${layer}/**/*.{ts,cts}`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
});

export default defineConfig(
  { ignores: ['dist/', '**/node_modules/'] },
  js.configs.recommended,
  { files: ['**/*.js'], languageOptions: { globals: globals.node } },
  { files: ['test/browser/*.js'], languageOptions: { globals: globals.browser } },
  {
    files: ['src/**/*.{ts,cts}'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      'no-unreachable': 'error',
      // With noUncheckedIndexedAccess, `!` marks an index that the metric table guarantees.
      '@typescript-eslint/no-non-null-assertion': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  { files: ['src/**/*.cts'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  { files: ['test/consumer/*'], extends: [tseslint.configs.recommended] },
  layerRules,
);
