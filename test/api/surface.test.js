import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import * as library from '../../src/index.js';
import { extractFiles } from '../../src/node/index.js';
import { ROOT, V31 } from '../support/samples.js';

const MAIN = [
  'parse',
  'score',
  'toXml',
  'toJson',
  'fromXml',
  'fromJson',
  'convert',
  'validate',
  'extract',
  'fix',
  'summarize',
  'diffRecords',
  'defineSystem',
  'extractFiles',
];

test('every export has JSDoc, and the main ones an example', { tags: 'slow' }, () => {
  const entries = ['dist/index.d.ts', 'dist/node/index.d.ts'].map((file) => join(ROOT, file));
  const program = ts.createProgram(entries, { module: ts.ModuleKind.NodeNext });
  const checker = program.getTypeChecker();
  const symbols = entries
    .flatMap((file) => checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file))))
    .map((symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol));
  const names = (list) => list.map(({ name }) => name);
  expect(names(symbols.filter((symbol) => symbol.getDocumentationComment(checker).length === 0))).toEqual([]);
  expect(names(symbols.filter((symbol) => symbol.getJsDocTags().some(({ name }) => name === 'example')))).toEqual(
    expect.arrayContaining(MAIN),
  );
});

test('no wrong call throws anything but UsageError or CvssError', { tags: 'slow' }, async () => {
  const options = [
    'to',
    'from',
    'set',
    'profile',
    'prefer',
    'system',
    'source',
    'groups',
    'schema',
    'onIssue',
    'encoding',
    'assume',
    'check',
    'name',
    'prefix',
  ];
  const junk = [undefined, null, 7, 'x', true, [], [null], {}, () => 1];
  const seconds = [
    ...junk,
    V31,
    ...options.flatMap((key) => [null, 7, {}, [7]].map((value) => ({ to: 'vector', [key]: value }))),
  ];
  const functions = Object.entries({ ...library, extractFiles }).filter(([name]) => /^[a-z]/.test(name));
  const strays = new Set();
  for (const [name, call] of functions) {
    const calls = [
      ...seconds.map((first) => [first]),
      ...[V31, library.toXml(V31), []].flatMap((first) => seconds.map((second) => [first, second])),
    ];
    for (const args of calls) {
      try {
        const result = await call(...args);
        await result?.next?.();
      } catch (thrown) {
        if (!['UsageError', 'CvssError'].includes(thrown.name) && !thrown.syscall)
          strays.add(`${name}: ${thrown.message}`);
      }
    }
  }
  expect([...strays]).toEqual([]);
  await expect(library.convert(V31)).rejects.toThrow(
    new library.UsageError(
      'the option "to" is missing; expected one of vector, metrics, json, xml, jsonl, csv, csv-excel, cyclonedx, cyclonedx-xml, sarif, table, markdown',
    ),
  );
});
