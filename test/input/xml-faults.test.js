import { describe, expect, test } from 'vitest';
import { fixture, inChunks, records } from '../support/samples.js';

const lineOf = (text, part) => text.slice(0, text.indexOf(part)).split('\n').length;
const idsOrFaults = async (text) =>
  (await records(inChunks(text, 4096))).map(({ id, issues }) => id ?? `${issues[0].code} ${issues[0].line}`);

/** Rows of: the fault, the sound text, its broken form, and a mark on the line to report. */
function faultsOfItem(item, child) {
  const split = `<${item.slice(0, 3)} ${item.slice(3)}`;
  return [
    ['a bare ampersand', `<${child}>`, `<${child}>R&D`, 'R&D'],
    ['a control character', `<${child}>`, `<${child}>\x01`, '\x01'],
    ['a wrong end tag', `</${child}>`, '</csv>', '</csv>'],
    ['an undeclared prefix', `<${child}>`, `<${child}><x:y/>`, '<x:y'],
    ['a damaged start tag', `<${item}`, split, split],
    ['no end tag', new RegExp(`<${item}(.*)</${item}>`, 's'), `<${item} open="" $1`, 'open='],
  ];
}

describe.each([5, 600])('a fault in an XML feed of %i items', (count) => {
  const [, head, item, tail] = /^(.*?)( {2}<entry.*<\/entry>\n)(.*)$/s.exec(fixture('nvd-feed.xml'));
  const items = Array.from({ length: count }, (_, i) => item.replace('0001', 1000 + i));
  const ids = items.map((_, i) => `CVE-2099-${1000 + i}`);

  test.each(faultsOfItem('entry', 'cvss'))(
    '%s costs its own item only',
    { tags: 'slow' },
    async (_, sound, broken, mark) => {
      for (const at of [1, count >> 1, count - 2]) {
        const text = head + items.with(at, items[at].replace(sound, broken)).join('') + tail;
        expect(await idsOrFaults(text)).toEqual(ids.with(at, `malformed-document ${lineOf(text, mark)}`));
        expect((await records(text)).at(-1).location.line).toBe(lineOf(text, ids.at(-1)) + 2);
      }
    },
  );

  test('an item in a comment stays unread', async () => {
    const text = `${head}${items.join('')}<!--${item}-->${item.replace('<cvss>', '&')}${tail}`;
    expect(await idsOrFaults(text)).toEqual([...ids, `malformed-document ${lineOf(text, '&')}`]);
  });

  test('one outside the items ends the document, and keeps the items before it', async () => {
    const first = head + items.join('') + tail;
    const expected = [...ids, `malformed-document ${first.split('\n').length}`];
    expect(await idsOrFaults(`${first}garbage`)).toEqual(expected);
    expect(await idsOrFaults(first + first)).toEqual(expected);
  });
});

describe('a fault in CycloneDX XML', () => {
  const [, head, item, tail] = /^(.*?)( {4}<vulnerability>.*<\/vulnerability>\n)(.*)$/s.exec(fixture('cyclonedx.xml'));
  const items = [1, 2, 3].map((i) => item.replace('0001', 1000 + i));
  const damaged = (at, sound, broken) => head + items.with(at, items[at].replace(sound, broken)).join('') + tail;

  test.each(faultsOfItem('vulnerability', 'name'))(
    '%s costs its own vulnerability only',
    async (_, sound, broken, mark) => {
      const text = damaged(1, sound, broken);
      expect(await idsOrFaults(text)).toEqual([
        'CVE-2099-1001',
        `malformed-document ${lineOf(text, mark)}`,
        'CVE-2099-1003',
      ]);
      expect((await records(text)).at(-1).location.line).toBe(lineOf(text, 'CVE-2099-1003') + 2);
    },
  );

  test('a prefix that an ancestor declares is no fault', async () => {
    const text = damaged(0, 'NVD', 'R&D')
      .replace(/<(\/?)vulnerability>/g, '<$1v:vulnerability>')
      .replace('<vulnerabilities>', '<vulnerabilities xmlns:v="urn:v">');
    expect(await idsOrFaults(text)).toEqual([
      `malformed-document ${lineOf(text, 'R&D')}`,
      'CVE-2099-1002',
      'CVE-2099-1003',
    ]);
  });

  test('one outside the vulnerabilities ends the document, but one in the start of the first does not', async () => {
    expect(await idsOrFaults(`${head}&${items.join('')}${tail}`)).toEqual(['malformed-document 4']);
    expect(await idsOrFaults(damaged(0, '<vulnerability>', '<vulnera bility>'))).toEqual([
      'malformed-document 4',
      'CVE-2099-1002',
      'CVE-2099-1003',
    ]);
  });
});
