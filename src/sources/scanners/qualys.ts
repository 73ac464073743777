import { declaredScores, type ScorePlace } from '../declared.js';
import { checkLabels, cvesIn } from '../ids.js';
import { note, type TableKind, type XmlKind } from '../kind.js';

const SCORES: ScorePlace[] = [
  { in: '.|CVSS_SCORE', vector: 'CVSS_BASE', fragment: 'CVSS_TEMPORAL', version: '2.0' },
  { in: '.|CVSS3_SCORE', vector: 'CVSS3_BASE', fragment: 'CVSS3_TEMPORAL', version: '3' },
];

export const qualysXml: XmlKind = {
  name: 'qualys',
  roots: ['ASSET_DATA_REPORT'],
  tells: () => true,
  items: ['HOST', 'VULN_DETAILS'],
  read(item, report) {
    if (item.name === 'HOST') {
      const address = item.textAt('IP|IPV6|DNS');
      if (address) for (const qid of item.textsAt('VULN_INFO_LIST/VULN_INFO/QID')) note(report, qid, address);
      return [];
    }
    const qid = item.textAt('QID');
    const ids = checkLabels(qid, item.textsAt('CVE_ID_LIST/CVE_ID/ID'));
    return declaredScores(
      item,
      { ...ids, source: 'Qualys', products: [...(report.notes.get(qid ?? '') ?? [])] },
      SCORES,
    );
  },
};

export const qualysCsv: TableKind = {
  name: 'qualys',
  tells: (has) => has('QID'),
  // The bare CVSS columns hold the final score, with the asset's own weights.
  ignores: /^(severity|cvss[\d.]*|cvss[\d.]* environment)$/i,
  labels: (cell) => ({
    ...checkLabels(cell('QID')?.text, cvesIn(cell('CVE ID')?.text ?? '')),
    source: 'Qualys',
    products: [cell('IP')?.text ?? ''],
  }),
};
