import { isError, messageOf } from '../../core/issue.js';
import { MAX_VECTOR_LENGTH } from '../../core/limits.js';
import { describeChecked, plural } from '../../core/text.js';
import { byId, element } from '../dom.js';
import { MAX_SHOWN_LENGTH } from './mending.js';
import { noResults, readSources, type Item, type Results, type Source } from './reading.js';
import type { ShowResults } from './results.js';
import { inPageWords } from './wording.js';

const TYPING_PAUSE_MS = 250;

function say(text: string, tone = '', ...badge: HTMLElement[]): void {
  byId('verdict').replaceChildren(...badge, text);
  byId('verdict').className = tone;
}

function badgeOf([first, second]: readonly Item[]): HTMLElement[] {
  const scores = second ? undefined : first?.record.scores;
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

function sayVerdict({ items, issues, scores, checked }: Results, sources: readonly Source[]): void {
  const unscored = items.filter(({ record, isFinding }) => isFinding && record.vector === null).length;
  const errors = issues.filter(isError).length;
  const counts = [
    describeChecked(scores, checked),
    unscored > 0 && `${plural(unscored, 'finding')} without a vector`,
    errors > 0 && plural(errors, 'error'),
    issues.length > errors && plural(issues.length - errors, 'warning'),
  ]
    .filter(Boolean)
    .join(', ');
  const names = sources.flatMap((source) => (typeof source === 'string' ? [] : source.name));
  const subject = names.length > 1 ? ` in ${names.length} files` : names.map((name) => ` in ${name}`).join('');
  say(`${errors > 0 ? 'Invalid' : 'Valid'}: ${counts}${subject}.`, errors > 0 ? 'invalid' : 'valid', ...badgeOf(items));
}

/** Takes text and files by typing, pasting, choosing and dropping, and validates them. */
export function startIntake(showResults: ShowResults): void {
  const input = byId('input') as HTMLTextAreaElement;
  const picker = byId('files') as HTMLInputElement;
  const prose = byId('prose') as HTMLInputElement;
  let current: readonly Source[] = [];
  let running = new AbortController();
  let typing: number | undefined;

  /** Takes away all that was said of the earlier input, before anything is known of the new one. */
  function forget(): void {
    clearTimeout(typing);
    running.abort();
    running = new AbortController();
    showResults(noResults(), []);
    say('');
  }

  async function read(sources: readonly Source[]): Promise<void> {
    forget();
    current = sources;
    if (sources.length === 0) return;
    const { signal } = running;
    say('Reading…');
    try {
      const results = await readSources(sources, prose.checked, signal, (count) => {
        say(`Reading… ${plural(count, 'record')}`);
      });
      if (!results) return;
      showResults(results, sources);
      sayVerdict(results, sources);
    } catch (thrown) {
      if (!signal.aborted) say(`The input cannot be read: ${inPageWords(messageOf(thrown))}`, 'invalid');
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
    forget();
    current = input.value.trim() ? [input.value] : [];
    input.placeholder = '';
    typing = window.setTimeout(() => void read(current), TYPING_PAUSE_MS);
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
