import { increment } from '../../core/collections.js';
import { causeOf, isError, SAME_WARNING_SHOWN, type Issue } from '../../core/issue.js';
import { formatCount, plural } from '../../core/text.js';
import { addTally, type Tally } from '../../records/batch.js';
import type { JobBatch } from '../run/job.js';
import { EXIT, formatIssue, printError } from './terminal.js';

const SAME_ERROR_SHOWN = 10;

const MESSAGES_REMEMBERED = 10_000;
const PROGRESS_DELAY_MS = 700;
const PROGRESS_INTERVAL_MS = 150;

/** All that a run says on standard error: issues, progress and totals. */
export class Reporter {
  readonly tally: Tally = {};
  status: number = EXIT.done;
  /** By `level code`. */
  private readonly counts = new Map<string, number>();
  private readonly hidden = new Map<string, number>();
  private readonly repeats = new Map<string, number>();
  private readonly startedAt = performance.now();
  private progressDue = this.startedAt + PROGRESS_DELAY_MS;
  private progressShown = false;

  /** `isQuiet` leaves out warnings, notes and progress. */
  constructor(
    private readonly shows: 'all' | 'summed' | 'none',
    private readonly isQuiet = false,
  ) {}

  add({ issues = [], tally = {}, unreadable }: Partial<JobBatch>): void {
    addTally(this.tally, tally);
    if (issues.some(isError)) this.status = Math.max(this.status, EXIT.badData);
    this.say(issues.filter((issue) => (!this.isQuiet || isError(issue)) && this.count(issue)).map(formatIssue));
    if (unreadable) {
      this.clearProgress();
      printError(unreadable);
      this.status = EXIT.usage;
    }
    // A closed pipe ends the run at once, and must not hide what has gone wrong so far.
    if (this.status !== EXIT.done) process.exitCode = this.status;
    if (process.stderr.isTTY && !this.isQuiet && performance.now() > this.progressDue) {
      process.stderr.write(`\r${this.totals()}\x1b[K`);
      this.progressShown = true;
      this.progressDue = performance.now() + PROGRESS_INTERVAL_MS;
    }
  }

  say(lines: readonly string[]): void {
    if (lines.length === 0) return;
    this.clearProgress();
    process.stderr.write(`${lines.join('\n')}\n`);
  }

  /** Says what is only for information. */
  note(lines: readonly string[]): void {
    if (!this.isQuiet) this.say(lines);
  }

  clearProgress(): void {
    if (this.progressShown) process.stderr.write('\r\x1b[K');
    this.progressShown = false;
  }

  finish(stats: boolean | undefined): void {
    this.clearProgress();
    this.say(
      [...this.hidden].map(
        ([kind, count]) =>
          `cvssx: ${kind}: ${formatCount(count)} more like those above, ${formatCount(this.counts.get(kind)!)} in all; cvssx validate lists each`,
      ),
    );
    if (stats) this.say([`cvssx: ${this.totals()}`]);
    if (this.shows !== 'all' || this.counts.size === 0) return;
    const counts = [...this.counts].sort(([, a], [, b]) => b - a);
    this.note(['Issues by code:', ...counts.map(([kind, count]) => `  ${kind}: ${formatCount(count)}`)]);
  }

  private totals(): string {
    const seconds = (performance.now() - this.startedAt) / 1000;
    const { read = 0, failed = 0 } = this.tally;
    return `${plural(read, 'record')}, ${plural(failed, 'failure')}, ${seconds.toFixed(2)} s, ${formatCount(read / seconds)} records/s`;
  }

  /** Counts an issue, and tells whether to show it. An error is hidden only as the repeat of one that was shown. */
  private count(issue: Issue): boolean {
    const kind = `${issue.level} ${issue.code}`;
    increment(this.counts, kind);
    if (this.shows !== 'summed') return this.shows === 'all';
    const cause = isError(issue) ? issue.message : causeOf(issue);
    const seen =
      this.repeats.size < MESSAGES_REMEMBERED || this.repeats.has(cause) || !isError(issue)
        ? increment(this.repeats, cause)
        : 1;
    const isShown = seen <= (isError(issue) ? SAME_ERROR_SHOWN : SAME_WARNING_SHOWN);
    if (!isShown) increment(this.hidden, kind);
    return isShown;
  }
}
