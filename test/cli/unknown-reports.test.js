import { expect, test } from 'vitest';
import { cvssx } from '../support/command.js';
import { A, B } from '../support/reading.js';
import { V31, V31_MEDIUM } from '../support/samples.js';

// Reports of tools that we do not know, each with a harmless vector and something worse beside it.

const text = (input) => (typeof input === 'string' ? input : JSON.stringify(input));
const lines = (...values) => values.map(text).join('\n');
const gate = (input) => cvssx(['summary', '--fail-on', 'high', '--quiet', '--lenient'], { input: text(input) });
const said = (status, words) => ({ status, stderr: expect.stringMatching(words) });
const harmless = { cve: A, vector: V31_MEDIUM };

test.each([
  ['has its vector in a list of its own', { rows: [{ cves: [harmless] }, { cves: [], severity: 'Critical' }] }],
  ['comes later', { rows: [{ cves: [], severity: 'Critical' }, { cves: [harmless] }] }],
  ['is another line', lines({ info: { classification: harmless } }, { info: { severity: 'critical' } })],
  ['stands under another rating', { summary: { LOW: [harmless], CRITICAL: [{ name: 'x', severity: 'CRITICAL' }] } }],
])('a critical item fails the gate if its sibling %s', async (_, report) => {
  expect(await gate(report)).toMatchObject(said(3, /reached by 1 finding/));
});

test.each([0, 2_500_000])(
  'a rating around vectors does not overrule them, with %i characters before them',
  async (length) => {
    const cves = [{ note: 'x'.repeat(length) }, { note: 'y' }, harmless];
    expect(await gate({ risk: 'High', cves })).toMatchObject(said(0, /of 1 judged/));
  },
);

test('a line that waited for a finding to follow it is named by its own number', async () => {
  expect(await gate(lines({ severity: 'critical' }, {}, harmless))).toMatchObject(said(3, /<stdin>:1 /));
});

const RATINGS = [
  ['an object', { severity: { value: 'Critical', source: 'nvd' } }],
  ['a priority', { priority: 'Very High' }],
  ['a level', { level: 'critical' }],
];

test.each(RATINGS)('a sibling whose rating is %s fails the gate', async (_, rating) => {
  expect(await gate([harmless, { name: 'x', ...rating }])).toMatchObject(said(3, /CRITICAL/));
});

test.each(RATINGS)('a rating that is %s fails the gate beside a lower vector', async (_, rating) => {
  expect(await gate([{ ...harmless, ...rating }])).toMatchObject(said(3, /CRITICAL +rating, its vector gives 6.1/));
});

test('a row that has only an impact fails the gate, and one with a numbered priority is not judged', async () => {
  const table = (heading, value) => `Title,${heading},Vector\na,,${V31_MEDIUM}\nb,${value},\n`;
  expect(await gate(table('Impact', 'High'))).toMatchObject(said(3, /HIGH/));
  expect(await gate(table('Priority', '9'))).toMatchObject(said(0, /1 finding not judged/));
});

test('a vague name neither makes a report of a log, nor hides the rating around it', async () => {
  expect(await gate([{ level: 'info', about: A }])).toMatchObject(said(1, /no known kind/));
  const steps = [{ priority: 'low', what: 'x' }];
  expect(await gate([harmless, { cve: B, severity: 'High', steps }])).toMatchObject(said(3, B));
});

test('a rating in an unknown word is not judged by a vague field beside it', async () => {
  expect(await gate([harmless, { severity: 'Kritisch', impact: 'low' }])).toMatchObject(
    said(0, /1 finding not judged/),
  );
});

test('a finding that is not judged is counted, although a judged one without an id shares its line', async () => {
  const xml = `<r><i><name>a</name><severity>5</severity></i><i><vector>${V31_MEDIUM}</vector></i></r>`;
  expect(await gate(xml)).toMatchObject(said(0, /1 finding not judged/));
});

test('a 0 in the place of a missing score does not hide the score of another version', async () => {
  const table = `CVE,CVSS,CVSS3,CVSS3 Vector\n${A},,,${V31_MEDIUM}\n${B},7.5,0,\n`;
  expect(await gate(table)).toMatchObject(said(3, /7\.5 +HIGH/));
});

test('a setting of the whole report is no sibling of its findings', async () => {
  const hosts = [{ vulns: [{ cve: A, severity: 'low' }] }];
  expect(await gate({ options: { severity: 'high' }, hosts })).toMatchObject(said(0, /of 1 judged/));
});

test.each([
  ['a flag that it failed', { success: false }],
  ['a critical item in another list', { policy: [{ title: 'x', severity: 'critical' }] }],
  ['a next page', { next: '/page/2' }],
  ['nothing amiss', {}],
])('a report with %s passes only under --lenient, which the verdict names', async (_, more) => {
  const report = { findings: [harmless], ...more };
  const run = await cvssx(['summary', '--fail-on', 'high'], { input: text(report) });
  expect(run).toMatchObject(said(1, /--lenient[^]*"findings".* is of no known kind/));
  expect(await gate(report)).toMatchObject(said(0, /of 1 judged\n.*no known kind/));
});

test.each([
  ['a map of advisories', { status: 'accepted', vulnerabilities: { [A]: { vector: V31 } } }],
  ['one result', { state: 'ignored', result: { cve: A, vector: V31 } }],
  ['a result without an id', { suppressed: true, results: { first: { vector: V31 } } }],
  ['XML', `<report status="ignored"><finding><cve>${A}</cve><vector>${V31}</vector></finding></report>`],
  ['a list of hosts', { hosts: [{ status: 'dismissed', found: { [A]: { vector: V31 } } }, {}] }],
])("a report's own status does not suppress the finding in %s", async (_, report) => {
  expect((await gate(report)).status).toBe(3);
});

test('of more rated items than can be held, none is lost', { tags: 'slow' }, async () => {
  const items = Array.from({ length: 20_002 }, (_, n) => ({ name: `n${n}`, severity: n === 20_001 ? 'high' : 'low' }));
  items[0] = { name: 'x', severity: 'critical', suppressed: true };
  expect(await gate([...items, harmless])).toMatchObject(said(3, /reached by 1 finding/));
});

test.each(['High (7.5)', '2 - High', 'SEVERITY_HIGH', '**High**', 'High Risk'])(
  'the rating %s fails the gate, also beside a lower vector',
  async (severity) => {
    expect(await gate([harmless, { name: 'x', severity }])).toMatchObject(said(3, /HIGH/));
    expect(await gate([{ ...harmless, severity }])).toMatchObject(said(3, /HIGH/));
  },
);

test('a rating among other words is not judged', async () => {
  expect(await gate([harmless, { name: 'x', severity: 'not critical' }])).toMatchObject(
    said(0, /1 finding not judged/),
  );
});

test.each(['max_severity', 'highestSeverity', 'threatCategory', 'Risk Category'])(
  'a sibling that is rated only under %s fails the gate',
  async (name) => {
    expect(await gate([harmless, { name: 'x', [name]: 'critical' }])).toMatchObject(said(3, /CRITICAL/));
  },
);

test('a rating in full-width letters fails the gate', async () => {
  expect(await gate([harmless, { name: 'x', severity: 'Ｃｒｉｔｉｃａｌ' }])).toMatchObject(said(3, /CRITICAL/));
});

test.each(['deduplicatedFindings', 'correlated_vulns'])(
  'a critical advisory under %s fails the gate, since the name sets nothing aside',
  async (name) => {
    expect(await gate({ findings: [harmless], [name]: [{ cve: B, severity: 'critical' }] })).toMatchObject(said(3, B));
  },
);

test.each([
  ['an advisory fails the gate', { low: [harmless], critical: [{ cve: B }] }, 3, B],
  ['an item without an id fails the gate', { critical: [{ title: 'x' }], low: [harmless] }, 3, /CRITICAL/],
  ['an item one level down fails the gate', { low: { items: [harmless] }, high: { items: [{ cve: B }] } }, 3, B],
  ['a harmless vector fails the gate', { critical: [harmless] }, 3, /CRITICAL/],
  ["an item's own rating counts first", { high: [{ cve: B, severity: 'low' }] }, 0, /of 1 judged\n/],
  ['a count is no finding', { low: [harmless], critical: [{ count: 0 }] }, 0, /of 1 judged\n/],
])('in a list that is named by a rating, %s', async (_, report, status, words) => {
  expect(await gate(report)).toMatchObject(said(status, words));
});
