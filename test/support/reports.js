// A report of each kind, from its items. Each item is `{ id, vector, rating }`, any of which may be absent.
import { score, toJson } from '../../src/index.js';

const LEVELS = ['NONE', 'LOW', 'MEDIUM', 'HIGH', 'CRITICAL'];
const rank = (rating) => LEVELS.indexOf(rating);
const tag = (name, text) => (text === undefined ? '' : `<${name}>${text}</${name}>`);
const attribute = (name, text) => (text === undefined ? '' : ` ${name}="${text}"`);
const row = (...cells) => `${cells.map((cell) => cell ?? '').join()}\n`;
const each = (items, write) => items.map(write).join('');

const osv = ({ id, vector, rating }) => ({
  id,
  modified: '2099-01-01T00:00:00Z',
  affected: [{ package: { ecosystem: 'npm', name: 'widget' } }],
  severity: vector && [{ type: 'CVSS_V3', score: vector }],
  database_specific: { severity: rating },
});
const plain = ({ id, vector, rating }) => ({ title: 'A flaw', cve: id, severity: rating, cvss: { vector } });

/** As objects, so that a test can pad them and reorder their keys. */
export const JSON_REPORTS = {
  Trivy: (items) => ({
    SchemaVersion: 2,
    ArtifactName: 'app',
    Results: [
      {
        Target: 'lock',
        Vulnerabilities: items.map(({ id, vector, rating }) => ({
          VulnerabilityID: id,
          PkgName: 'widget',
          Severity: rating,
          CVSS: { nvd: { V3Vector: vector } },
        })),
      },
    ],
  }),
  Grype: (items) => ({
    descriptor: { name: 'grype' },
    matches: items.map(({ id, vector, rating }) => ({
      vulnerability: { id, severity: rating, cvss: vector && [{ vector }] },
      artifact: { name: 'widget' },
    })),
  }),
  Snyk: (items) => ({
    ok: false,
    packageManager: 'npm',
    vulnerabilities: items.map(({ id, vector, rating }) => ({
      id,
      CVSSv3: vector,
      severity: rating,
      packageName: 'widget',
    })),
  }),
  'osv-scanner': (items) => ({
    results: [{ packages: [{ package: { name: 'widget', ecosystem: 'npm' }, vulnerabilities: items.map(osv) }] }],
  }),
  'npm audit': (items) => ({
    auditReportVersion: 2,
    vulnerabilities: {
      widget: {
        via: items.map(({ id, vector, rating }) => ({
          source: id,
          name: 'widget',
          severity: rating,
          cvss: { vectorString: vector },
        })),
      },
    },
  }),
  'Dependency-Check': (items) => ({
    reportSchema: '1.1',
    dependencies: items.map(({ id, vector, rating }) => ({
      fileName: 'a.jar',
      vulnerabilities: [{ name: id, severity: rating, cvssv3: vector && toJson(vector) }],
    })),
  }),
  Inspector: (items) => ({
    findings: items.map(({ id, vector, rating }) => ({
      findingArn: id && `arn:${id}`,
      severity: rating,
      packageVulnerabilityDetails: { vulnerabilityId: id, cvss: vector && [{ scoringVector: vector }] },
    })),
  }),
  'Security Hub': (items) => ({
    Findings: items.map(({ id, vector, rating }) => ({
      ProductArn: 'arn',
      Severity: { Label: rating },
      Vulnerabilities: [{ Id: id, Cvss: vector && [{ BaseVector: vector }] }],
    })),
  }),
  SARIF: (items) => ({
    version: '2.1.0',
    runs: [
      {
        tool: {
          driver: {
            rules: items.map(({ id = 'R', vector, rating }) => ({
              id,
              properties: { cvssv3_vector: vector, severity: rating },
            })),
          },
        },
        results: items.map(({ id }, ruleIndex) => ({ ruleId: id, ruleIndex, message: { text: 'A flaw' } })),
      },
    ],
  }),
  CycloneDX: (items) => ({
    bomFormat: 'CycloneDX',
    vulnerabilities: items.map(({ id, vector, rating }) => ({
      id,
      ratings: [{ method: vector ? 'CVSSv31' : 'other', vector, severity: rating.toLowerCase() }],
    })),
  }),
  CSAF: (items) => ({
    document: { csaf_version: '2.0' },
    vulnerabilities: items.map(({ id, vector, rating }) => ({
      cve: id,
      product_status: { known_affected: ['P'] },
      scores: vector && [{ products: ['P'], cvss_v3: toJson(vector) }],
      threats: [{ category: 'impact', details: rating }],
    })),
  }),
  SPDX: (items) => ({
    '@context': 'https://spdx.org/rdf/3.0.1/spdx-context.jsonld',
    '@graph': items.flatMap(({ id = 'v', vector, rating }) => [
      { type: 'security_Vulnerability', spdxId: id, name: id },
      {
        type: 'security_CvssV3VulnAssessmentRelationship',
        spdxId: `${id}/score`,
        from: id,
        to: ['p'],
        security_vectorString: vector,
        security_severity: rating,
      },
    ]),
  }),
  'a list of OSV advisories': (items) => items.map((item) => osv({ ...item, id: item.id ?? 'X-1' })),
  'an NVD page': (items) => ({
    format: 'NVD_CVE',
    vulnerabilities: items.map(({ id, vector, rating }) => ({
      cve: {
        id,
        sourceIdentifier: 'a',
        descriptions: [],
        metrics: { cvssMetricV31: [{ cvssData: vector ? toJson(vector) : { baseScore: 9.8, baseSeverity: rating } }] },
      },
    })),
  }),
  'CVE records': (items) =>
    items.map(({ id, vector, rating }) => ({
      dataType: 'CVE_RECORD',
      cveMetadata: { cveId: id },
      containers: {
        cna: { metrics: [vector ? { cvssV3_1: toJson(vector) } : { other: { content: { text: rating } } }] },
      },
    })),
  'unknown JSON': (items) => ({ tool: 'x', scan: { hosts: [{ host: 'h', issues: items.map(plain) }] } }),
  'an unknown JSON list': (items) => items.map(plain),
  'an unknown JSON map': (items) => ({
    issues: Object.fromEntries(items.map((item) => [item.id ?? 'own-1', plain(item)])),
  }),
};

export const XML_REPORTS = {
  Nessus: (items) =>
    `<NessusClientData_v2><Report><ReportHost name="h">${each(items, ({ id, vector, rating }) => `<ReportItem severity="${rank(rating)}">${tag('cve', id)}${tag('cvss3_vector', vector)}</ReportItem>`)}</ReportHost></Report></NessusClientData_v2>`,
  Qualys: (items) =>
    `<ASSET_DATA_REPORT><GLOSSARY>${each(items, ({ id, vector, rating }) => `<VULN_DETAILS>${tag('QID', id)}${tag('SEVERITY', rank(rating) + 1)}${tag('CVSS3_BASE', vector)}</VULN_DETAILS>`)}</GLOSSARY></ASSET_DATA_REPORT>`,
  OpenVAS: (items) =>
    `<report format_id="a"><results>${each(items, ({ id, vector, rating }) => `<result><nvt${attribute('oid', id)}>${vector ? `<severities><severity>${tag('value', vector)}</severity></severities>` : ''}</nvt>${tag('threat', rating)}</result>`)}</results></report>`,
  Nexpose: (items) =>
    `<NexposeReport><VulnerabilityDefinitions>${each(items, ({ id, vector, rating }) => `<vulnerability${attribute('id', id)}${attribute('cvssV3Vector', vector)} severity="${Math.floor(rank(rating) * 2.5)}"/>`)}</VulnerabilityDefinitions></NexposeReport>`,
  CVRF: (items) =>
    `<cvrfdoc><DocumentTracking/>${each(items, ({ id, vector, rating }) => `<Vulnerability>${tag('CVE', id)}<Threats><Threat>${tag('Description', rating)}</Threat></Threats>${vector ? `<ScoreSetV3>${tag('BaseScoreV3', score(vector).base)}${tag('VectorV3', vector)}</ScoreSetV3>` : ''}</Vulnerability>`)}</cvrfdoc>`,
  'CycloneDX XML': (items) =>
    `<bom xmlns="http://cyclonedx.org/schema/bom/1.6"><vulnerabilities>${each(items, ({ id, vector, rating }) => `<vulnerability>${tag('id', id)}<ratings><rating>${tag('severity', rating.toLowerCase())}${tag('vector', vector)}</rating></ratings></vulnerability>`)}</vulnerabilities></bom>`,
  'Dependency-Check XML': (items) =>
    `<analysis xmlns="urn:dependency-check"><dependency><fileName>w.jar</fileName><vulnerabilities>${each(items, ({ id, vector, rating }) => `<vulnerability>${tag('name', id)}${tag('severity', rating)}${vector ? `<cvssV3>${tag('vectorString', vector)}</cvssV3>` : ''}</vulnerability>`)}</vulnerabilities></dependency></analysis>`,
  OVAL: (items) =>
    `<oval_definitions>${each(items, ({ id = '', vector, rating }) => `<definition><cve impact="${rating}"${attribute('cvss3', vector)}>${id}</cve></definition>`)}</oval_definitions>`,
  'unknown XML': (items) =>
    `<scan><issues>${each(items, ({ id, vector, rating }) => `<issue><title>A flaw</title>${tag('cve', id)}${tag('severity', rating)}${tag('vector', vector)}</issue>`)}</issues></scan>`,
};

export const TEXT_REPORTS = {
  'Tenable CSV': (items) =>
    row('Plugin ID', 'Risk', 'CVSS3 Vector') + each(items, ({ id, vector, rating }) => row(id, rating, vector)),
  'Qualys CSV': (items) =>
    row('QID', 'Severity', 'CVSS3 Base') + each(items, ({ id, vector, rating }) => row(id, rank(rating) + 1, vector)),
  'an unknown table': (items) =>
    row('CVE', 'Title', 'Severity', 'Vector') +
    each(items, ({ id, vector, rating }) => row(id, 'A flaw', rating, vector)),
  'a table without vectors': (items) =>
    row('CVE', 'Title', 'Severity') + each(items, ({ id, rating }) => row(id, 'A flaw', rating)),
  'unknown YAML': (items) => `issues:\n${each(items, (item) => `  - ${JSON.stringify(plain(item))}\n`)}`,
  'unknown JSON Lines': (items) => each(items, (item) => `${JSON.stringify(plain(item))}\n`),
};
