import { CvssError, error, isError, type Issue, type IssueCode, type Place } from '../core/issue.js';
import { isNoAssumption, withAssumed } from '../formats/reading.js';
import type { RowListener } from '../input/context.js';
import { withCopies, withLine, type Finding } from '../model/finding.js';
import type { FoundScore, Site } from '../model/found-score.js';
import type { ScoreRecord } from '../model/record.js';
import { auditScore } from '../records/audit.js';
import { count, type Batch, type BatchStep, type Tally } from '../records/batch.js';
import { detach, locate } from '../records/record.js';
import type { RescoreOptions, Rescorer } from '../records/rescore.js';
import { JsonNode } from '../syntax/json/node.js';
import { standalone, XmlElement } from '../syntax/xml/element.js';
import { parseXml } from '../syntax/xml/splitter.js';
import type { System } from '../systems/system.js';
import { judge } from '../validation/judge.js';
import { schemaCheck, type SchemaCheck } from '../validation/schemas.js';
import type { Vector } from '../vector/vector.js';
import { attachCells } from './attach-columns.js';
import { applyEdits, EditList } from './edit-list.js';
import { Editor, type Change } from './editor.js';
import { mend, obstacleTo } from './mend.js';
import type { Task } from './targets.js';

export interface MendOptions extends RescoreOptions {
  /** Add the optional scores that the format has a place for; to a table, score and severity columns. */
  readonly attach?: boolean | undefined;
}

/** Faults after which no place in the document can be trusted. */
const REFUSING: readonly IssueCode[] = ['malformed-document', 'unknown-format', 'limit-exceeded', 'not-mended'];

function refuseFor(issues: readonly Issue[]): readonly Issue[] {
  const refusals = issues.filter((issue) => isError(issue) && REFUSING.includes(issue.code));
  if (refusals.length > 0) throw new CvssError(refusals);
  return issues;
}

/**
 * Works out the edits to one document, batch by batch.
 *
 * In come findings, whose scores each have a `Site`: the nodes of their vector, fields and stated scores. Out go
 * `edits`, which are ranges of the text with what is to stand there, and for the user the changes and the issues left.
 * Each score takes three steps:
 *
 * 1. It is checked as `validate` would. If that finds nothing, and nothing is to be set or attached, it stays as it is.
 * 2. `target` decides which vector it is to have, and `mend` edits every part of the site to agree with that.
 * 3. FIRST's object or element is checked against its schema again, and whatever is still wrong is reported.
 */
export class Planner {
  readonly edits = new EditList();
  /** Those that the caller has not taken out yet. */
  readonly changes: Change[] = [];
  private readonly checkSchema = schemaCheck({}) as SchemaCheck;
  private readonly rows: Parameters<RowListener>[] = [];
  private readonly tasks = new WeakMap<FoundScore, Task>();

  constructor(
    private readonly origin: Place,
    private readonly assume: System | undefined,
    private readonly rescore: Rescorer | undefined,
    private readonly options: Pick<MendOptions, 'attach'>,
  ) {}

  readonly onRow: RowListener = (...row) => {
    if (this.options.attach) this.rows.push(row);
  };

  /** The batch gets the issues that are left. */
  readonly plan: BatchStep = async (entries, batch) => {
    for (const entry of entries) {
      if ('notice' in entry) batch.issues.push(...refuseFor([judge(withLine(entry.notice, entry))]));
      else if ('scores' in entry) for (const found of entry.scores) await this.planScore(found, entry, batch);
    }
    const { origin } = this;
    for (const [row, table, scores] of this.rows.splice(0)) {
      const editor = new Editor();
      const tasks = scores.flatMap((found) => this.tasks.get(found) ?? []);
      for (const issue of attachCells(editor, row, table, tasks)) batch.issues.push({ ...issue, ...origin });
      this.edits.addAll(editor.edits);
      for (const change of editor.changes) this.changes.push({ ...origin, ...change });
    }
  };

  private async planScore(found: FoundScore, finding: Finding, { issues, tally }: Batch): Promise<void> {
    const { assume, checkSchema } = this;
    const attach = this.options.attach === true;
    const { record, faults } = await auditScore(found, finding, { assume, checkSchema });
    const before = withAssumed(found, assume).vector;
    const report = (left: readonly Issue[]): void => {
      for (const issue of left) issues.push(detach(locate(issue, found, finding), record));
    };
    count(tally, 'read');

    const isSound = record.issues.length === 0 && !faults.some(isError) && !found.isIncomplete;
    if (!before || !found.site || (isSound && !this.rescore && !attach)) {
      report([...faults, ...record.issues]);
      // Without a site, it is a record that could not even be parsed.
      if (!found.site) refuseFor(record.issues.map((issue) => detach(issue, record)));
      return;
    }

    const places = withCopies([found]);
    const { after, obstacle } = this.target(before, record, places, tally);
    const editor = new Editor();
    const results = places.map((own) => mend(editor, own, after === before ? undefined : after, { assume, attach }));
    const site = found.site();
    const { first } = site;
    report([
      ...(first && editor.edits.length > 0 ? await this.recheck(first, editor, found) : faults),
      ...results.flatMap(({ issues: left }, index) =>
        (index === 0 ? left : left.filter(isNoAssumption)).map((issue) => locate(issue, places[index]!, finding)),
      ),
      ...results.flatMap(({ reasons }) => reasons),
      ...(obstacle ? [obstacle] : []),
    ]);
    if (attach) this.tasks.set(found, { site, before, after });
    this.edits.addAll(editor.edits);
    const id = record.id === null ? {} : { id: record.id };
    for (const change of editor.changes) this.changes.push({ ...finding.origin, ...withLine(change, finding), ...id });
  }

  /** The vector that the place is to have, or else why it keeps its own. */
  private target(
    before: Vector,
    record: ScoreRecord,
    places: readonly FoundScore[],
    tally: Tally,
  ): { after: Vector; obstacle: Issue | undefined } {
    const own: Tally = {};
    const [outcome, other] = this.rescore?.(before, record, own) ?? [];
    const isSame = !outcome || (!other && String(outcome.vector) === String(before));
    let obstacle: Issue | undefined;
    if (other) {
      const names = [outcome!, other].map(({ affected: [first] }) => first!.product ?? first!.component.name);
      const message = `not re-scored, since one score stands for products that now differ, such as ${names.join(' and ')}`;
      obstacle = error('not-mended', message);
    } else if (!isSame)
      obstacle = places.map((place) => obstacleTo(withAssumed(place, this.assume), outcome.vector)).find(Boolean);
    for (const key of Object.keys(own) as (keyof Tally)[])
      if (!obstacle || !key.startsWith('changed')) count(tally, key);
    return isSame || obstacle ? { after: before, obstacle } : { after: outcome.vector, obstacle };
  }

  /** What the schema still refuses in FIRST's object or element, once it is edited. */
  private async recheck(first: NonNullable<Site['first']>, editor: Editor, { system }: FoundScore): Promise<Issue[]> {
    const whole = first instanceof XmlElement ? first.markup : first.written();
    const own = new EditList();
    own.addAll(editor.edits.filter(({ start }) => start > whole.start && start < whole.start + whole.raw.length));
    const edited = applyEdits(whole.raw, whole.start, own);
    if (first instanceof JsonNode) return this.checkSchema({ json: JSON.parse(edited), path: first.path }, system);
    const faults = await this.checkSchema({ xml: parseXml(standalone(first, edited)).root }, system);
    return faults.map((fault) => ({ ...fault, line: first.line + (fault.line ?? 1) - 1 }));
  }
}
