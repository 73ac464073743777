import { checkLabels } from '../../model/ids.js';
import { bandOf, worstScore } from '../../model/ratings.js';
import { elementsBelow, XmlElement } from '../../syntax/xml/element.js';
import type { Document, XmlKind } from '../kind.js';
import { declaredScores } from '../shared/declared.js';
import { hostsWith, noteOutcome, undescribedChecks } from './hosts.js';

const SCORES = [
  { vector: '@cvssVector', claims: { base: '@cvssScore' } },
  { vector: '@cvssV3Vector', version: '3', claims: { base: '@cvssV3Score' } },
];

function noteTests(node: XmlElement, report: Document): void {
  for (const test of elementsBelow(node, ({ name }) => name === 'test')) {
    const id = test.textAt('@id')?.toLowerCase() ?? '';
    const status = test.textAt('@status') ?? '';
    if (/^(vulnerable|potential)/.test(status)) noteOutcome(report, test, id, 'live', node.textAt('@address'));
    else noteOutcome(report, test, id, status.startsWith('exception') ? 'exception' : 'passed');
  }
}

export const nexpose: XmlKind = {
  name: 'nexpose',
  roots: ['NexposeReport'],
  tells: () => true,
  items: ['node', 'vulnerability'],
  close: (report) => undescribedChecks(report, 'Rapid7'),
  note(part, report) {
    if (part instanceof XmlElement && part.name === 'node') noteTests(part, report);
  },
  read(item, report) {
    if (item.name === 'node') return [];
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
        title: item.textAt('@title'),
        rating: severity === undefined ? undefined : bandOf(severity),
        place: item.place,
        scores: declaredScores(item, SCORES),
      },
    ];
  },
};
