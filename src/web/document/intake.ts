import { isError, messageOf } from '../../core/issue.js';
import { MAX_VECTOR_LENGTH } from '../../core/limits.js';
import { plural } from '../../core/text.js';
import { createAuditor, describeChecked, type Audit } from '../../records/audit.js';
import { readEntries } from '../../input/entries.js';
import { readSettings } from '../../input/settings.js';
import { byId, createPacer, element } from '../dom.js';

import { MAX_SHOWN_LENGTH, type Source } from './mending.js';
import type { ShowResults } from './results.js';

const TYPING_PAUSE_MS = 250;

function say(text: string, tone = '', ...badge: HTMLElement[]): void {
  byId('verdict').replaceChildren(...badge, text);
  byId('verdict').className = tone;
}

function badgeOf([first, second]: Audit['records']): HTMLElement[] {
  const scores = second ? undefined : first?.scores;
  return scores
    ? [
        element(
          'span',
          { class: 'badge', 'data-severity': scores.severity },
          `${scores.overall.toFixed(1)} ${scores.severity} `,
        ),
      ]
    : [];
}

function sayVerdict({ records, issues, checked }: Audit, sources: readonly Source[]): void {
  const errors = issues.filter(isError).length;
  const counts = [
    describeChecked(records.length, checked),
    errors > 0 && plural(errors, 'error'),
    issues.length > errors && plural(issues.length - errors, 'warning'),
  ]
    .filter(Boolean)
    .join(', ');
  const names = sources.flatMap((source) => (typeof source === 'string' ? [] : source.name));
  const subject = names.length > 1 ? ` in ${names.length} files` : names.map((name) => ` in ${name}`).join('');
  say(
    `${errors > 0 ? 'Invalid' : 'Valid'}: ${counts}${subject}.`,
    errors > 0 ? 'invalid' : 'valid',
    ...badgeOf(records),
  );
}

/** Undefined if newer input has come in the meantime. */
async function auditAll(sources: readonly Source[], asProse: boolean, signal: AbortSignal): Promise<Audit | undefined> {
  const settings = readSettings(asProse ? { from: 'text' } : {});
  const audit = await createAuditor(settings, {});
  const pace = createPacer();
  const all: Audit = { records: [], issues: [], checked: 0 };
  for (const source of sources) {
    for await (const entries of readEntries(source, {
      settings,
      origin: typeof source === 'string' ? {} : { file: source.name },
    })) {
      const { records, issues, checked } = await audit(entries);
      await pace();
      if (signal.aborted) return undefined;
      all.checked += checked;
      for (const record of records) all.records.push(record);
      for (const issue of issues) all.issues.push(issue);
      say(`Reading… ${plural(all.records.length, 'record')}`);
    }
  }
  return signal.aborted ? undefined : all;
}

/** Takes text and files by typing, pasting, choosing and dropping, and validates them. */
export function startIntake(showResults: ShowResults): void {
  const input = byId('input') as HTMLTextAreaElement;
  const picker = byId('files') as HTMLInputElement;
  const prose = byId('prose') as HTMLInputElement;
  let current: readonly Source[] = [];
  let running = new AbortController();
  let typing: number | undefined;

  async function read(sources: readonly Source[]): Promise<void> {
    clearTimeout(typing);
    running.abort();
    running = new AbortController();
    current = sources;
    showResults({ records: [], issues: [], checked: 0 }, [], false);
    say(sources.length > 0 ? 'Reading…' : '');
    try {
      const audit = sources.length > 0 && (await auditAll(sources, prose.checked, running.signal));
      if (!audit) return;
      showResults(audit, sources, prose.checked);
      sayVerdict(audit, sources);
    } catch (thrown) {
      say(`The input cannot be read: ${messageOf(thrown)}`, 'invalid');
    }
  }

  function take(sources: readonly Source[]): void {
    const [first] = sources;
    const isShort = typeof first === 'string' && first.length <= MAX_SHOWN_LENGTH;
    input.value = isShort ? first : '';
    input.placeholder = typeof first === 'string' && !isShort ? 'The text was read, but is too long to show here.' : '';
    scrollTo(0, 0);
    void read(sources);
  }

  input.addEventListener('input', () => {
    clearTimeout(typing);
    typing = window.setTimeout(() => void read(input.value.trim() ? [input.value] : []), TYPING_PAUSE_MS);
  });
  document.addEventListener('paste', (event) => {
    const sources = sourcesIn(event.clipboardData);
    const [first] = sources;
    const belongsToField =
      event.target === byId('filter') ||
      (event.target === byId('vector') &&
        typeof first === 'string' &&
        first.length <= MAX_VECTOR_LENGTH &&
        !/[<{]/.test(first)) ||
      (event.target === input && typeof first === 'string' && first.length <= MAX_SHOWN_LENGTH);
    if (first === undefined || belongsToField) return;
    event.preventDefault();
    take(sources);
  });
  byId('choose-files').addEventListener('click', () => {
    picker.click();
  });
  picker.addEventListener('change', () => {
    take([...(picker.files ?? [])]);
    // So that choosing the same file again reads it again.
    picker.value = '';
  });
  prose.addEventListener('change', () => void read(current));

  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    document.addEventListener(type, (event) => {
      event.preventDefault();
      document.body.classList.toggle('dropping', type === 'dragover');
      if (type === 'drop') take(sourcesIn(event.dataTransfer));
    });
  }
}

/** Spreadsheets put a picture on the clipboard beside the text of their cells. */
function sourcesIn(transfer: DataTransfer | null): Source[] {
  const files = [...(transfer?.files ?? [])];
  const text = transfer?.getData('text/plain');
  return text && files.every(({ type }) => type.startsWith('image/')) ? [text] : files;
}
