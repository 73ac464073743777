import type { Issue } from '../../core/issue.js';
import { plural } from '../../core/text.js';
import { isListed, type Wanted } from '../../model/record.js';
import { wantedBy, type OutputFormat } from '../../output/format.js';
import { Writer } from '../../output/writer.js';
import { byId, createPacer, download, element } from '../dom.js';
import type { Item } from './reading.js';
import { inPageWords } from './wording.js';

const FILES: Readonly<Record<OutputFormat, { label: string; file: string }>> = {
  'csv-excel': { label: 'CSV for Excel', file: 'scores.csv' },
  csv: { label: 'CSV', file: 'scores.csv' },
  xml: { label: 'XML', file: 'scores.xml' },
  json: { label: 'JSON', file: 'scores.json' },
  jsonl: { label: 'JSON Lines', file: 'scores.jsonl' },
  cyclonedx: { label: 'CycloneDX', file: 'scores.cdx.json' },
  'cyclonedx-xml': { label: 'CycloneDX XML', file: 'scores.cdx.xml' },
  sarif: { label: 'SARIF', file: 'scores.sarif' },
  vector: { label: 'Vectors', file: 'vectors.txt' },
  metrics: { label: 'Metrics', file: 'metrics.jsonl' },
  markdown: { label: 'Markdown', file: 'findings.md' },
  table: { label: 'Table', file: 'scores.txt' },
};

/** Whether a format holds the item, as it would from the command. */
const isHeld = ({ record, isFinding }: Item, { bad, unscored }: Wanted): boolean =>
  isListed(record, { bad, unscored: unscored && isFinding });

async function write(items: readonly Item[], to: OutputFormat, onIssue: (issue: Issue) => void): Promise<string[]> {
  const writer = new Writer({ to, onIssue });
  const wanted = wantedBy({ to });
  const pace = createPacer();
  const parts: string[] = [];
  for (const { record, line } of items.filter((item) => isHeld(item, wanted))) {
    parts.push(
      await writer.write([
        wanted.lines ? { ...record, location: { ...record.location, ...(line !== undefined && { line }) } } : record,
      ]),
    );
    await pace();
  }
  return [...parts, ...(await writer.end())];
}

/** A menu of the formats and a button. Returns the function that sets the records to save. */
export function createDownloads(): (items: readonly Item[], isFiltered: boolean) => void {
  const menu = byId('format') as HTMLSelectElement;
  const note = byId('download-note');
  let offered: readonly Item[] = [];

  function noteWhatIsLeftOut(): void {
    const wanted = wantedBy({ to: menu.value as OutputFormat });
    const count = offered.filter((item) => item.isFinding && !isHeld(item, wanted)).length;
    note.textContent = count > 0 ? `This format leaves out ${plural(count, 'finding')} without a vector.` : '';
  }

  async function save(): Promise<void> {
    const to = menu.value as OutputFormat;
    download(
      FILES[to].file,
      await write(offered, to, ({ message }) => (note.textContent = `Note that ${inPageWords(message)}.`)),
    );
  }

  menu.append(...Object.entries(FILES).map(([value, { label }]) => element('option', { value }, label)));
  menu.addEventListener('change', noteWhatIsLeftOut);
  byId('download').addEventListener('click', () => void save());
  return (items, isFiltered) => {
    offered = items;
    byId('download-heading').textContent = isFiltered ? 'Save the filtered records' : 'Save all records';
    noteWhatIsLeftOut();
  };
}
