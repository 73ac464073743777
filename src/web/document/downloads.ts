import type { Issue } from '../../core/issue.js';
import { plural } from '../../core/text.js';
import { hasLabels, isListed, type Wanted } from '../../model/record.js';
import { isBareFormat, wantedBy, type OutputFormat } from '../../output/format.js';
import { countSuppressed, Writer } from '../../output/writer.js';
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

function leftOut(items: readonly Item[], held: readonly Item[], to: OutputFormat): string[] {
  const wanted = wantedBy({ to });
  const unscored = items.filter((item) => item.isFinding && !isHeld(item, wanted)).length;
  const suppressed = isBareFormat(to) ? countSuppressed(held.map(({ record }) => record)) : 0;
  return [
    unscored > 0 && `${plural(unscored, 'finding')} without a vector`,
    isBareFormat(to) && held.some(({ record }) => hasLabels(record)) && 'all ids and products',
    suppressed > 0 && `the mark on ${plural(suppressed, 'suppressed record')}`,
  ].filter((part) => part !== false);
}

async function write(items: readonly Item[], to: OutputFormat, onIssue: (issue: Issue) => void): Promise<string[]> {
  const writer = new Writer({ to, onIssue });
  const wanted = wantedBy({ to });
  const pace = createPacer();
  const parts: string[] = [];
  for (const { record, line } of items) {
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
export function createDownloads(): (items: readonly Item[]) => void {
  const menu = byId('format') as HTMLSelectElement;
  const note = byId('download-note');
  let offered: readonly Item[] = [];

  let held: readonly Item[] = [];

  function update(): void {
    const to = menu.value as OutputFormat;
    const wanted = wantedBy({ to });
    held = offered.filter((item) => isHeld(item, wanted));
    const missing = new Intl.ListFormat('en').format(leftOut(offered, held, to));
    const count = held.length > 0 ? `Writes ${plural(held.length, 'record')}.` : 'There is nothing to write.';
    note.textContent = count + (missing && ` This format leaves out ${missing}.`);
    (byId('download') as HTMLButtonElement).disabled = held.length === 0;
  }

  async function save(): Promise<void> {
    const to = menu.value as OutputFormat;
    download(
      FILES[to].file,
      await write(held, to, ({ message }) => (note.textContent = `Note that ${inPageWords(message)}.`)),
    );
  }

  menu.append(...Object.entries(FILES).map(([value, { label }]) => element('option', { value }, label)));
  menu.addEventListener('change', update);
  byId('download').addEventListener('click', () => void save());
  return (items) => {
    offered = items;
    update();
  };
}
