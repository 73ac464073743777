import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { idOf, prose, scoreOf, times, uuid } from './filler.js';

const DATE = '2099-01-02T03:04:05.678';
const indented = (value) => `    ${JSON.stringify(value, null, 2).replaceAll('\n', '\n    ')}`;
const references = (n, size, more) =>
  times(size, (i) => ({
    url: `https://example.org/security/advisories/${n}/${i}`,
    ...more,
    tags: ['Vendor Advisory', 'Patch'],
  }));

function nvdItem(n, isWrong) {
  const metric = (version, spoils) => {
    const cvssData = { ...scoreOf(version, n), ...(spoils && { baseScore: 0.1 }) };
    return [{ source: 'nvd@nist.gov', type: 'Primary', cvssData, exploitabilityScore: 3.9, impactScore: 5.9 }];
  };
  const cpeMatch = times(1 + (n % 11), (i) => ({
    vulnerable: true,
    criteria: `cpe:2.3:a:example:widget_${n}:2.${i}:*:*:*:*:*:*:*`,
    matchCriteriaId: uuid(n * 16 + i),
  }));
  return {
    id: idOf(n),
    sourceIdentifier: 'psirt@example.org',
    published: DATE,
    lastModified: DATE,
    vulnStatus: 'Analyzed',
    cveTags: [],
    descriptions: [
      { lang: 'en', value: prose(n) },
      { lang: 'es', value: `Una vulnerabilidad en la función de carga${n % 50 ? '' : ' “upload”'}. ${prose(n)}` },
    ],
    metrics: { cvssMetricV31: metric(3, isWrong), ...(n % 3 === 0 && { cvssMetricV2: metric(2) }) },
    weaknesses: [{ source: 'nvd@nist.gov', type: 'Primary', description: [{ lang: 'en', value: 'CWE-22' }] }],
    configurations: [{ nodes: [{ operator: 'OR', negate: false, cpeMatch }] }],
    references: references(n, 1 + (n % 7), { source: 'psirt@example.org' }),
  };
}

/** NVD 2.0, indented as its yearly feeds are: about 5 kB and 1.3 scores an entry. */
export const nvdFeed = (wrongEvery = Infinity) => ({
  head: '{\n  "format": "NVD_CVE",\n  "version": "2.0",\n  "vulnerabilities": [\n',
  separator: ',\n',
  tail: '\n  ]\n}\n',
  item(n) {
    const cve = nvdItem(n, n % wrongEvery === wrongEvery - 1);
    return { text: indented({ cve }), scores: Object.keys(cve.metrics).length };
  },
});

export const cycloneDxBom = {
  head: '{\n  "bomFormat": "CycloneDX",\n  "specVersion": "1.6",\n  "vulnerabilities": [\n',
  separator: ',\n',
  tail: '\n  ]\n}\n',
  item(n) {
    const { baseScore: score, baseSeverity, vectorString: vector } = scoreOf(3, n);
    const ratings = [
      { source: { name: 'NVD' }, score, severity: baseSeverity.toLowerCase(), method: 'CVSSv31', vector },
    ];
    const advisories = references(n, 4).map(({ url }) => ({ url }));
    const affects = [{ ref: `pkg:npm/widget-${n}@2.0.0` }];
    return { text: indented({ id: idOf(n), ratings, description: prose(n), advisories, affects }), scores: 1 };
  },
};

/** A Trivy report. With another `shift`, each finding has another vector. */
export const trivyReport = (size, shift = 0) =>
  JSON.stringify(
    {
      SchemaVersion: 2,
      ArtifactName: 'widget:2',
      Results: times(size / 1000, (target) => ({
        Target: `app-${target}/package-lock.json`,
        Vulnerabilities: times(1000, (i) => trivyFinding(target * 1000 + i, shift)),
      })),
    },
    null,
    2,
  );

function trivyFinding(n, shift) {
  const { vectorString, baseScore, baseSeverity } = scoreOf(3, n + shift);
  const name = `widget-${n % 5000}`;
  return {
    VulnerabilityID: idOf(n),
    PkgName: name,
    PkgIdentifier: { PURL: `pkg:npm/${name}@2.0.0` },
    InstalledVersion: '2.0.0',
    Description: prose(n),
    Severity: baseSeverity === 'NONE' ? 'LOW' : baseSeverity,
    CVSS: { nvd: { V3Vector: vectorString, V3Score: baseScore } },
    References: references(n, 3).map(({ url }) => url),
  };
}

/** Older records keep their version 4 form, whose vector the reader has to tell from a new one. */
function legacyRecord(n) {
  const { version, vectorString, baseScore } = scoreOf(3, n);
  return {
    CVE_data_meta: { ID: idOf(n), STATE: 'PUBLIC' },
    description: { description_data: [{ lang: 'eng', value: prose(n) }] },
    impact: { cvss: { version, vectorString, baseScore } },
  };
}

/** One record in eight has a vector that needs a repair, and so a warning. */
function cnaScore(version, n) {
  const score = scoreOf(version, n);
  return n % 8 === 5 && version === 3 ? { ...score, vectorString: `${score.vectorString}/` } : score;
}

function cveRecord(n) {
  const provider = (shortName) => ({ orgId: uuid(shortName.length), shortName, dateUpdated: DATE });
  const text =
    prose(n, 1 + (n % 6)) +
    (n % 15 ? '' : 'Found by Zoë’s team.') +
    (n % 10 === 3 ? ` CVSS Vector: (${scoreOf(3, n).vectorString}).` : '');
  const versions = times(1 + (n % 9), (i) => ({
    version: `2.${i}`,
    status: 'affected',
    lessThan: `2.${i}.4`,
    versionType: 'semver',
  }));
  const options = [{ Exploitation: 'none' }, { Automatable: 'no' }, { 'Technical Impact': 'partial' }];
  const ssvc = {
    other: { type: 'ssvc', content: { id: idOf(n), role: 'Coordinator', options, version: '2.0.3', timestamp: DATE } },
  };
  const scored = (key, version) => ({
    [key]: cnaScore(version, n),
    format: 'CVSS',
    scenarios: [{ lang: 'en', value: 'GENERAL' }],
  });
  return {
    dataType: 'CVE_RECORD',
    dataVersion: '5.1',
    cveMetadata: {
      cveId: idOf(n),
      assignerOrgId: uuid(1),
      state: 'PUBLISHED',
      dateReserved: DATE,
      datePublished: DATE,
      dateUpdated: DATE,
    },
    containers: {
      cna: {
        providerMetadata: provider('example'),
        title: `Path traversal in Widget ${n}`,
        descriptions: [
          { lang: 'en', value: text, supportingMedia: [{ base64: false, type: 'text/html', value: `<p>${text}</p>` }] },
        ],
        affected: times(1 + (n % 2), (i) => ({
          vendor: 'Example',
          product: `Widget ${n}.${i}`,
          defaultStatus: 'unaffected',
          versions,
        })),
        problemTypes: [
          { descriptions: [{ cweId: 'CWE-22', description: 'CWE-22 Path Traversal', lang: 'en', type: 'CWE' }] },
        ],
        metrics: [scored('cvssV3_1', 3), ...(n % 4 ? [] : [scored('cvssV4_0', 4)])],
        references: references(n, 1 + (n % 7)),
        ...(n % 4 === 1 && { x_legacyV4Record: legacyRecord(n) }),
      },
      adp: [
        { providerMetadata: provider('CVE'), title: 'CVE Program Container', references: references(n, 1 + (n % 7)) },
        {
          providerMetadata: provider('enricher'),
          metrics: [...(n % 3 ? [] : [{ cvssV3_1: scoreOf(3, n + 1) }]), ssvc],
        },
      ],
    },
  };
}

/** A folder as the CVE List has it: a file for each record, of about 8 kB and 1.6 scores. */
export function writeCveRecords(folder, size) {
  for (let n = 0; n < size; n++) {
    const thousand = join(folder, `${String(Math.floor(n / 1000)).padStart(2, '0')}xxx`);
    if (n % 1000 === 0) mkdirSync(thousand, { recursive: true });
    writeFileSync(join(thousand, `${idOf(n)}.json`), JSON.stringify(cveRecord(n), null, 2));
  }
}

/** SARIF as Semgrep writes it: the results first, and then their rules. Only the last rule is critical. */
export const sarifRulesLast = {
  head: '{"runs":[{"results":[\n',
  separator: ',\n',
  tail: `\n],"tool":{"driver":{"name":"scanner","rules":${JSON.stringify(times(50, (n) => ({ id: `rule-${n}`, properties: { 'security-severity': n === 49 ? '9.8' : '3.1' } })))}}}}],"version":"2.1.0"}\n`,
  item(n) {
    const physicalLocation = { artifactLocation: { uri: `src/module-${n % 5000}/index.js` }, region: { startLine: n } };
    const result = { ruleId: `rule-${n % 50}`, message: { text: prose(n, 1) }, locations: [{ physicalLocation }] };
    return { text: JSON.stringify(result), scores: 0 };
  },
};

/** An advisory in which each score is for the same 5,000 products. */
export function csafOfManyProducts() {
  const products = times(5000, (n) => `product-${n}`);
  const tree = { full_product_names: products.map((id) => ({ product_id: id, name: `Widget for ${id}` })) };
  return {
    head: `{"document":{"csaf_version":"2.0"},"product_tree":${JSON.stringify(tree)},"vulnerabilities":[\n`,
    separator: ',\n',
    tail: '\n]}\n',
    item: (n) => ({
      text: JSON.stringify({ cve: idOf(n), scores: [{ products, cvss_v3: scoreOf(3, n) }] }),
      scores: 1,
    }),
  };
}
