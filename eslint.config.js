import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import regexp from 'eslint-plugin-regexp';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { noImportCircle } from './scripts/no-import-circle.js';

// Data flows one way: a folder imports only from those before it.
const LAYERS = [
  'bundled',
  'core',
  'systems',
  'vector',
  'syntax',
  'formats',
  'validation',
  'model',
  'sources',
  'input',
  'records',
  'output',
  'mend',
  'api',
  'compat',
  'node',
  'cli',
  'web',
];

const layerRules = LAYERS.map((layer, index) => {
  const isNodeOnly = layer === 'node' || layer === 'cli';
  const forbidden = layer === 'web' ? ['node', 'cli'] : LAYERS.slice(index + 1);
  // Syntax knows nothing of CVSS.
  if (layer === 'syntax') forbidden.push('systems', 'vector');
  // Records and writers know documents only through the model.
  if (layer === 'records' || layer === 'output') forbidden.push('sources', 'input');
  const patterns = [{ regex: `^(\\.\\./)+(${forbidden.join('|')})/`, message: 'See docs/architecture.md.' }];
  if (!isNodeOnly)
    patterns.push({ regex: '^node:', allowTypeImports: true, message: 'This code also runs in browsers.' });
  return { files: [`src/${layer}/**/*.ts`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
});

export default defineConfig(
  { ignores: ['dist/', '**/node_modules/'] },
  js.configs.recommended,
  { files: ['**/*.js'], languageOptions: { globals: globals.node } },
  { files: ['test/web/*.js'], languageOptions: { globals: globals.browser } },
  {
    files: ['src/**/*.ts'],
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
  {
    files: ['src/**/*.ts'],
    plugins: { project: { rules: { 'no-import-circle': noImportCircle } } },
    rules: { 'project/no-import-circle': 'error' },
  },
  {
    // Patterns meet text of any length, so none may take more than linear time.
    files: ['src/**/*.ts'],
    plugins: { regexp },
    rules: {
      'regexp/no-super-linear-backtracking': ['error', { report: 'potential' }],
      'regexp/no-super-linear-move': ['error', { report: 'potential' }],
    },
  },
  { files: ['test/consumer/*.?ts'], extends: [tseslint.configs.recommended] },
  { files: ['test/consumer/*.cjs'], languageOptions: { globals: { ...globals.node, ...globals.jest } } },
  layerRules,
);
