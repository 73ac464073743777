import { idOf, prose, scoreOf, times, uuid } from './filler.js';

const escaped = (text) => text.replaceAll('"', '&quot;');
const lines = (indent, list) => list.map((line) => `${' '.repeat(indent)}${line}\n`).join('');
const leaves = (indent, prefix, pairs) =>
  lines(
    indent,
    pairs.map(([name, text]) => `<${prefix}${name}>${text}</${prefix}${name}>`),
  );
const NIST_VALUES = { SINGLE: 'SINGLE_INSTANCE', MULTIPLE: 'MULTIPLE_INSTANCES' };
const NIST = 'http://scap.nist.gov/schema';

/** NVD XML 2.0: about 8 kB and 110 elements an entry. */
export const nvdXml = {
  head: `<?xml version='1.0' encoding='UTF-8'?>\n<nvd xmlns="${NIST}/feed/vulnerability/2.0" xmlns:cvss="${NIST}/cvss-v2/0.2" xmlns:vuln="${NIST}/vulnerability/0.4" xmlns:cpe-lang="http://cpe.mitre.org/language/2.0" nvd_xml_version="2.0">\n`,
  tail: '</nvd>\n',
  item(n) {
    const products = times(1 + (n % 79), (i) => `cpe:/a:example:widget_${n}:2.${i}`);
    const { baseScore, ...rest } = scoreOf(2, n);
    const fields = Object.entries(rest)
      .filter(([key]) => key !== 'version' && key !== 'vectorString')
      .map(([key, value]) => [
        key.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`),
        NIST_VALUES[value] ?? value,
      ]);
    const reference = (i) =>
      lines(4, [
        '<vuln:references xml:lang="en" reference_type="VENDOR_ADVISORY">',
        '  <vuln:source>CONFIRM</vuln:source>',
        `  <vuln:reference href="https://example.org/advisories/${n}/${i}" xml:lang="en">https://example.org/advisories/${n}/${i}</vuln:reference>`,
        '</vuln:references>',
      ]);
    const text = `  <entry id="${idOf(n)}">
    <vuln:vulnerable-configuration id="http://nvd.nist.gov/">
      <cpe-lang:logical-test negate="false" operator="OR">
${lines(
  8,
  products.map((name) => `<cpe-lang:fact-ref name="${name}" />`),
)}      </cpe-lang:logical-test>
    </vuln:vulnerable-configuration>
    <vuln:vulnerable-software-list>
${leaves(
  6,
  'vuln:',
  products.map((name) => ['product', name]),
)}    </vuln:vulnerable-software-list>
    <vuln:cve-id>${idOf(n)}</vuln:cve-id>
    <vuln:published-datetime>2099-01-02T03:04:05.678-05:00</vuln:published-datetime>
    <vuln:cvss>
      <cvss:base_metrics>
${leaves(8, 'cvss:', [['score', baseScore.toFixed(1)], ...fields, ['source', 'http://nvd.nist.gov']])}      </cvss:base_metrics>
    </vuln:cvss>
${times(1 + (n % 9), reference).join('')}    <vuln:summary>${prose(n)}</vuln:summary>
  </entry>\n`;
    return { text, scores: 1 };
  },
};

const scoreFields = (key, prefix, { baseScore, vectorString }) => [
  [`${key}_base_score`, baseScore.toFixed(1)],
  [`${key}_vector`, prefix + vectorString],
];

/** Nessus: about 5 kB and 35 elements an item, of which every third is only information. */
export const nessus = {
  head: '<?xml version="1.0"?>\n<NessusClientData_v2>\n<Report name="Example" xmlns:cm="http://www.nessus.org/cm">\n<ReportHost name="10.0.0.0">\n',
  tail: '</ReportHost>\n</Report>\n</NessusClientData_v2>\n',
  item(n) {
    const isScored = n % 3 > 0;
    const scores = [
      ...times(1 + (n % 5), (i) => ['cve', idOf(n * 5 + i)]),
      ...scoreFields('cvss3', '', scoreOf(3, n)),
      ['cvss3_temporal_vector', 'CVSS:3.1/E:U/RL:O/RC:C'],
      ...scoreFields('cvss', 'CVSS2#', scoreOf(2, n)),
      ['cvss_score_source', idOf(n * 5)],
      ['cvss_temporal_vector', 'CVSS2#E:U/RL:OF/RC:C'],
    ];
    const facts = [
      'agent',
      'cpe',
      'exploit_available',
      'fname',
      'patch_publication_date',
      'plugin_modification_date',
      'plugin_name',
      'plugin_type',
      'risk_factor',
      'script_version',
      'see_also',
      'solution',
      'synopsis',
      'vuln_publication_date',
    ];
    const output = times(
      n % 60,
      (i) => `  Path : /opt/widget/lib/part-${i}.jar -&gt; 2.${i}, fixed in 2.${i + 1}\n`,
    ).join('');
    const children = [
      ...(isScored ? scores : []),
      ['description', escaped(prose(n, 2 + (n % 17)))],
      ...facts.map((name) => [name, `the ${name} of check ${n}`]),
      ...times(n % 23, (i) => ['xref', `EX:2099-A-${i}`]),
      ['plugin_output', output],
    ];
    const host =
      n % 100 === 99
        ? `</ReportHost>\n<ReportHost name="10.0.${(n >> 8) % 256}.${n % 256}">\n<HostProperties>\n${lines(
            0,
            times(40, (i) => `<tag name="cpe-${i}">cpe:/a:example:widget:2.${i} -&gt; Widget</tag>`),
          )}</HostProperties>\n`
        : '';
    const start = `<ReportItem port="443" svc_name="www" protocol="tcp" severity="3" pluginID="${n}" pluginName="Widget &lt; 2.${n}" pluginFamily="Misc.">`;
    return { text: `${host}${start}\n${leaves(0, '', children)}</ReportItem>\n`, scores: isScored ? 2 : 0 };
  },
};

/** The same report under names that no kind knows, for the general reader. */
const renamed = (text) => text.replaceAll('NessusClientData_v2', 'scan');
export const unknownReport = { ...nessus, head: renamed(nessus.head), tail: renamed(nessus.tail) };

const { vectorString } = scoreOf(3, 0);

/** A BOM that is nearly all components, any of which its one vulnerability may refer to. */
export const componentsBom = {
  head: '<bom xmlns="http://cyclonedx.org/schema/bom/1.6">\n<components>\n',
  tail: `</components>\n<vulnerabilities><vulnerability><id>${idOf(0)}</id><ratings><rating><vector>${vectorString}</vector></rating></ratings><affects><target><ref>${uuid(0)}</ref></target></affects></vulnerability></vulnerabilities>\n</bom>\n`,
  item: (n) => ({
    text: `  <component type="library" bom-ref="${uuid(n)}">\n    <name>widget-library-${n}</name>\n    <version>2.${n % 97}.0</version>\n    <description>A library for widgets.</description>\n    <purl>pkg:npm/widget-library-${n}@2.${n % 97}.0</purl>\n  </component>\n`,
    scores: Number(n === 0),
  }),
};
