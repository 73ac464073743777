import { checkLabels, cvesIn } from '../../model/ids.js';
import { suppressedAs } from '../../model/labels.js';
import { toolRating } from '../../model/ratings.js';
import type { TableKind, XmlKind } from '../kind.js';
import { declaredScores, type ScorePlace } from '../shared/declared.js';
import { hostsWith, noteOutcome, undescribedChecks, type CheckOutcome } from './hosts.js';

const SCORES: ScorePlace[] = [
  { in: '.|CVSS_SCORE', vector: 'CVSS_BASE', fragment: 'CVSS_TEMPORAL', version: '2.0' },
  { in: '.|CVSS3_SCORE', vector: 'CVSS3_BASE', fragment: 'CVSS3_TEMPORAL', version: '3' },
];

/** `Ig` is information gathered. A detection that was fixed, or whose ticket says to ignore it, is set aside. */
function outcomeOf(type: string | null = '', status: string | null = '', ticket: string | null = ''): CheckOutcome {
  if (/^(ig|info)/i.test(type ?? '')) return 'passed';
  return /^fixed$/i.test(status ?? '') ? 'fixed' : /ignored/i.test(ticket ?? '') ? 'ignored' : 'live';
}

export const qualysXml: XmlKind = {
  name: 'qualys',
  roots: ['ASSET_DATA_REPORT'],
  tells: () => true,
  items: ['HOST', 'VULN_DETAILS'],
  close: (report) => undescribedChecks(report, 'Qualys'),
  note(host, report) {
    for (const detection of host.name === 'HOST' ? host.all('VULN_INFO_LIST/VULN_INFO') : []) {
      const outcome = outcomeOf(
        detection.textAt('TYPE'),
        detection.textAt('VULN_STATUS'),
        detection.textAt('TICKET_STATE'),
      );
      noteOutcome(report, detection, detection.textAt('QID') ?? '', outcome, host.textAt('IP|IPV6|DNS'));
    }
  },
  read(item, report) {
    if (item.name === 'HOST') return [];
    const qid = item.textAt('QID');
    return [
      {
        ...checkLabels(qid, item.textsAt('CVE_ID_LIST/CVE_ID/ID')),
        ...hostsWith(report, qid ?? ''),
        source: 'Qualys',
        title: item.textAt('TITLE'),
        ...toolRating(item.textAt('SEVERITY'), 1),
        place: item.place,
        scores: declaredScores(item, SCORES),
      },
    ];
  },
};

export const qualysCsv: TableKind = {
  name: 'qualys',
  tells: (has) => has('QID'),
  // The bare CVSS columns hold the final score, with the asset's own weights.
  ignores: /^(severity|cvss[\d.]*|cvss[\d.]* environment)$/i,
  labels(cell) {
    // The second names, and these two flags, are those of the VMDR export.
    const isIgnored = ['Ignored', 'Disabled'].some((flag) => /^(yes|true)$/i.test(cell(flag)?.text ?? ''));
    const ticket = isIgnored ? 'ignored' : cell('Ticket State')?.text;
    const outcome = outcomeOf(cell('Type', 'Type Detected')?.text, cell('Vuln Status', 'Status')?.text, ticket);
    const qid = cell('QID')?.text;
    const rated = toolRating(cell('Severity')?.text, 1);
    return {
      ...checkLabels(qid, cvesIn(cell('CVE ID')?.text ?? '')),
      source: 'Qualys',
      products: [cell('IP', 'Asset IPV4', 'Asset Name')?.text ?? ''],
      title: cell('Title')?.text,
      ...(outcome !== 'live' && outcome !== 'passed' && suppressedAs(outcome)),
      // A row with neither a QID nor a severity only says that a host has nothing to report.
      ...(outcome === 'passed' || !(qid || rated.rating) ? { rating: 'NONE' } : rated),
    };
  },
};
