import type { Fixed } from '../../api/fix.js';
import { messageOf, type Issue } from '../../core/issue.js';
import { contentOf } from '../../input/content.js';
import type { Context } from '../../input/context.js';
import { readEntries } from '../../input/entries.js';
import { readSettings } from '../../input/settings.js';
import { Mender, VOID_SIGNATURE, yamlRefusal } from '../../mend/document.js';
import type { Planned } from '../../mend/planner.js';
import { lineOf, type Entry, type Finding } from '../../model/finding.js';
import type { ScoreRecord } from '../../model/record.js';
import { createAuditor } from '../../records/audit.js';
import { isOnlyAnError, worstOf } from '../../records/pipeline.js';
import { unscoredRecord } from '../../records/record.js';
import { createPacer } from '../dom.js';

export type Source = File | string;

/** A record, with what the downloads need to know of it. */
export interface Item {
  readonly record: ScoreRecord;
  readonly line: number | undefined;
  /** False for a score whose vector is missing or broken, where another record stands for its finding. */
  readonly isFinding: boolean;
}

/** A source that has something to mend, or the reason why it cannot be mended. */
export interface MendedFile {
  readonly source: Source;
  readonly result: Fixed | string;
}

/** All that came of the input. */
export interface Results {
  readonly items: Item[];
  readonly issues: Issue[];
  readonly mended: MendedFile[];
  scores: number;
  checked: number;
}

export const noResults = (): Results => ({ items: [], issues: [], mended: [], scores: 0, checked: 0 });

function itemsOf(finding: Finding, scored: readonly ScoreRecord[]): Item[] {
  const records = finding.scores.length > 0 ? scored : [unscoredRecord(finding)];
  const standIn = records.length > 0 && records.every(({ vector }) => vector === null) ? worstOf(records) : undefined;
  return records.map((record) => ({
    record,
    line: lineOf(record.location, finding),
    isFinding: record.vector !== null || (record === standIn && !isOnlyAnError(record)),
  }));
}

/** Mends a source from the entries that are being validated, so that it is parsed only once. */
class Mending {
  private readonly mender: Mender;
  private readonly planned: Planned[] = [];
  private refusal: string | undefined;

  constructor(
    private readonly source: Source,
    context: Context,
  ) {
    this.mender = new Mender(() => contentOf(source)!, context, {});
  }

  refuse(thrown: unknown): void {
    this.refusal ??= messageOf(thrown);
  }

  async add(entry: Entry): Promise<void> {
    try {
      if (this.planned.length === 0 && this.refusal === undefined) await this.mender.checkPackaging();
      if (this.refusal === undefined) this.planned.push(await this.mender.planEntries([entry]));
    } catch (thrown) {
      this.refuse(thrown);
    }
  }

  async end(): Promise<MendedFile[]> {
    const { source, mender, planned, refusal } = this;
    if (refusal !== undefined) return [{ source, result: refusal }];
    const changes = planned.flatMap((one) => one.changes);
    if (changes.length === 0) return [];
    const output = await mender.output(source);
    const issues = [...planned.flatMap((one) => one.issues), ...(mender.isSigned ? [VOID_SIGNATURE] : [])];
    return [{ source, result: { output, changes, issues } }];
  }
}

/** Validates and mends the sources. Undefined if newer input has come in the meantime. */
export async function readSources(
  sources: readonly Source[],
  asProse: boolean,
  signal: AbortSignal,
  onProgress: (records: number) => void,
): Promise<Results | undefined> {
  const settings = readSettings(asProse ? { from: 'text' } : {});
  const audit = await createAuditor(settings, {});
  const pace = createPacer();
  const results = noResults();
  for (const source of sources) {
    const context = { settings, origin: typeof source === 'string' ? {} : { file: source.name } };
    const mending = new Mending(source, context);
    let hasFaultyScores = false;
    const onYaml = (): void => {
      mending.refuse(yamlRefusal());
    };
    for await (const entries of readEntries(source, { ...context, onYaml })) {
      for (const entry of entries) {
        const { records, issues, checked } = await audit([entry]);
        await pace();
        if (signal.aborted) return undefined;
        results.scores += records.length;
        results.checked += checked;
        for (const issue of issues) results.issues.push(issue);
        if (!('notice' in entry)) results.items.push(...itemsOf(entry, records));
        if (issues.length > 0) await mending.add(entry);
        hasFaultyScores ||= issues.length > 0 && records.length > 0;
      }
      if (!signal.aborted) onProgress(results.items.length);
    }
    if (hasFaultyScores) results.mended.push(...(await mending.end()));
  }
  return signal.aborted ? undefined : results;
}
