import { elementsBelow } from '../../syntax/xml/element.js';
import { declaredScores } from '../declared.js';
import { checkLabels } from '../ids.js';
import { note, type XmlKind } from '../kind.js';

const SCORES = [
  { vector: '@cvssVector', claims: { base: '@cvssScore' } },
  { vector: '@cvssV3Vector', version: '3', claims: { base: '@cvssV3Score' } },
];

export const nexpose: XmlKind = {
  name: 'nexpose',
  roots: ['NexposeReport'],
  tells: () => true,
  items: ['node', 'vulnerability'],
  read(item, report) {
    if (item.name === 'node') {
      for (const test of elementsBelow(item, ({ name }) => name === 'test'))
        if (/^(vulnerable|potential)/.test(test.textAt('@status') ?? ''))
          note(report, test.textAt('@id')?.toLowerCase() ?? '', item.textAt('@address') ?? '');
      return [];
    }
    const check = item.textAt('@id');
    const cves = item.all('references/reference').filter((reference) => reference.textAt('@source') === 'CVE');
    const products = [...(report.notes.get(check?.toLowerCase() ?? '') ?? [])];
    return declaredScores(
      item,
      {
        ...checkLabels(
          check,
          cves.map(({ text }) => text),
        ),
        source: 'Rapid7',
        products,
      },
      SCORES,
    );
  },
};
