import { checkLabels } from '../../model/ids.js';
import { bandOf, worstScore } from '../../model/ratings.js';
import { elementsBelow, type XmlElement } from '../../syntax/xml/element.js';
import type { Document, XmlKind } from '../kind.js';
import { declaredScores } from '../shared/declared.js';
import { hostsWith, noteOutcome } from './hosts.js';

const SCORES = [
  { vector: '@cvssVector', claims: { base: '@cvssScore' } },
  { vector: '@cvssV3Vector', version: '3', claims: { base: '@cvssV3Score' } },
];

function noteTests(node: XmlElement, report: Document): void {
  for (const test of elementsBelow(node, ({ name }) => name === 'test')) {
    const id = test.textAt('@id')?.toLowerCase() ?? '';
    const status = test.textAt('@status') ?? '';
    if (/^(vulnerable|potential)/.test(status)) noteOutcome(report, id, 'live', node.textAt('@address'));
    else noteOutcome(report, id, status.startsWith('exception') ? 'suppressed' : 'passed');
  }
}

export const nexpose: XmlKind = {
  name: 'nexpose',
  roots: ['NexposeReport'],
  tells: () => true,
  items: ['node', 'vulnerability'],
  read(item, report) {
    if (item.name === 'node') {
      noteTests(item, report);
      return [];
    }
    const check = item.textAt('@id');
    const cves = item.all('references/reference').filter((reference) => reference.textAt('@source') === 'CVE');
    // Its severity runs from 1 to 10, and is the CVSS score rounded to a whole number.
    const severity = worstScore([item.textAt('@severity')]);
    return [
      {
        ...checkLabels(
          check,
          cves.map(({ text }) => text),
        ),
        ...hostsWith(report, check?.toLowerCase() ?? ''),
        source: 'Rapid7',
        rating: severity === undefined ? undefined : bandOf(severity),
        place: item.place,
        scores: declaredScores(item, SCORES),
      },
    ];
  },
};
