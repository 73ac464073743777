import { isError, messageOf } from '../../core/issue.js';
import { MAX_VECTOR_LENGTH } from '../../core/limits.js';
import { describeChecked, plural } from '../../core/text.js';
import { badge, byId } from '../dom.js';
import { MAX_SHOWN_LENGTH } from './mending.js';
import { noResults, readSources, type Item, type Results, type Source } from './reading.js';
import type { ShowResults } from './results.js';
import { inPageWords } from './wording.js';

const TYPING_PAUSE_MS = 250;

function say(text: string, tone = '', ...badges: HTMLElement[]): void {
  byId('verdict').replaceChildren(...badges, text);
  byId('verdict').className = tone;
}

function badgeOf([first, second]: readonly Item[]): HTMLElement[] {
  const scores = second ? undefined : first?.record.scores;
  return scores ? [badge(scores.severity, `${scores.overall.toFixed(1)} ${scores.severity} `)] : [];
}

/** The verdict's first word and its colour. Only what was checked, and found sound, is green. */
function outcomeOf({ issues, gaps, tally }: Results): [word: string, tone: string] {
  if (gaps.length > 0) return ['Incomplete scan', 'invalid'];
  if (issues.some(isError)) return ['Invalid', 'invalid'];
  if (!tally.read) return ['Nothing to check', ''];
  return tally.prose ? ['Found in running text', ''] : ['Valid', 'valid'];
}

function sayVerdict(results: Results, sources: readonly Source[]): void {
  const { items, issues } = results;
  const { read = 0, checked = 0, informational = 0, 'only defined': onlyDefined = 0 } = results.tally;
  const unscored = items.filter(({ record, isFinding }) => isFinding && record.vector === null).length;
  const errors = issues.filter(isError).length;
  const counts = [
    describeChecked(read, checked),
    unscored > 0 && `${plural(unscored, 'finding')} without a vector`,
    informational > 0 && `${plural(informational, 'informational item')} not shown`,
    onlyDefined > 0 && `${plural(onlyDefined, 'check')} that found nothing not shown`,
    errors > 0 && plural(errors, 'error'),
    issues.length > errors && plural(issues.length - errors, 'warning'),
  ]
    .filter(Boolean)
    .join(', ');
  const names = sources.flatMap((source) => (typeof source === 'string' ? [] : source.name));
  const subject = names.length > 1 ? ` in ${names.length} files` : names.map((name) => ` in ${name}`).join('');
  const [word, tone] = outcomeOf(results);
  say(`${word}: ${counts}${subject}.`, tone, ...badgeOf(items));
}

/** Takes text and files by typing, pasting, choosing and dropping, and validates them. */
export function startIntake(showResults: ShowResults): void {
  const input = byId('input') as HTMLTextAreaElement;
  const picker = byId('files') as HTMLInputElement;
  /** Where the last paste or typed text ended. A line that it leaves open is not one that the user has begun. */
  let leftAt = -1;
  let isDraggedFromPage = false;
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

    if (sources.length === 0) return;
    const { signal } = running;
    say('Reading…');
    try {
      const results = await readSources(sources, signal, (count) => {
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
    leftAt = input.value.length;
    scrollTo(0, 0);
    void read(sources);
  }

  /** A paste replaces what the box holds, unless it goes over a selection or on a new line. */
  function pasteReplaces(): boolean {
    const { value, selectionStart: at, selectionEnd } = input;
    const isOnNewLine = at !== leftAt && (value[at - 1] ?? '\n') === '\n' && (value[at] ?? '\n') === '\n';
    return at === selectionEnd && !isOnNewLine;
  }

  input.addEventListener('input', (event) => {
    forget();
    leftAt = event.inputType === 'insertLineBreak' ? -1 : input.selectionStart;
    input.placeholder = '';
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
    // The browser does the replacing, so that it can be undone.
    if (event.target === input && typeof first === 'string' && pasteReplaces()) input.select();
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
  // The badge repeats the score that went into the calculator.
  byId('reset').addEventListener('click', () => byId('verdict').querySelector('.badge')?.remove());
  byId('clear').addEventListener('click', () => {
    take([]);
    input.focus();
  });

  for (const type of ['dragstart', 'dragend'])
    document.addEventListener(type, () => (isDraggedFromPage = type === 'dragstart'));
  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    document.addEventListener(type, (event) => {
      const isForField = event.target === byId('filter') || event.target === byId('vector');
      const isInput = !isDraggedFromPage && (!isForField || event.dataTransfer?.types.includes('Files') === true);
      document.body.classList.toggle('dropping', isInput && type === 'dragover');
      if (!isInput) return;
      event.preventDefault();
      const sources = type === 'drop' ? sourcesIn(event.dataTransfer) : [];
      if (sources.length > 0) take(sources);
    });
  }
}

/** Spreadsheets put a picture on the clipboard beside the text of their cells. */
function sourcesIn(transfer: DataTransfer | null): Source[] {
  const files = [...(transfer?.files ?? [])];
  const text = transfer?.getData('text/plain');
  return text && files.every(({ type }) => type.startsWith('image/')) ? [text] : files;
}
