import { formatCount, plural } from '../../core/text.js';
import { describeAffected } from '../../model/affected.js';
import { evidenceOf } from '../../model/evidence.js';
import type { ScoreRecord } from '../../model/record.js';
import { tableLines } from '../../output/columns.js';
import type { Verdict } from '../../records/gate.js';
import { EXIT, formatPlace } from './terminal.js';

function findingLine(record: ScoreRecord): string[] {
  const { score, severity } = evidenceOf(record)!;
  const { id, vector, location } = record;
  const basis = vector !== null ? '' : score === undefined ? 'rating, no vector' : 'stated score, no vector';
  return [id ?? vector ?? formatPlace(location), score?.toFixed(1) ?? '-', severity, describeAffected(record), basis];
}

function headline({ failed, passed, known }: Verdict, isNewOnly: boolean, obstacle: string | undefined): string {
  const noun = isNewOnly ? 'new or worse finding' : 'finding';
  if (failed > 0) return `failed: reached by ${plural(failed, noun)}`;
  if (obstacle) return `not passed: ${obstacle}`;
  return `passed: reached by no ${noun}, of ${formatCount(passed + known)} judged`;
}

/** What a gate says on standard error, and the exit status that it gives. `status` is that of the reading. */
export function announce(
  verdict: Verdict,
  { failOn, strict }: { failOn?: string; strict?: boolean | undefined },
  status: number,
  isNewOnly: boolean,
): { lines: string[]; status: number } {
  const { failed, known, suppressed, unjudged, unread, worst } = verdict;
  const isIncomplete = strict === true && unjudged + unread > 0;
  const obstacle =
    status !== EXIT.done ? 'some input was bad' : isIncomplete ? '--strict needs every finding judged' : undefined;
  const remarks = [
    known > 0 && `${plural(known, 'finding')} already in the baseline`,
    suppressed > 0 && `${plural(suppressed, 'finding')} suppressed`,
    unjudged > 0 &&
      `${plural(unjudged, 'finding')} not judged, having no score or rating, or none that --source and --system keep`,
    unread > 0 && `${plural(unread, 'unread vector')} not judged`,
  ].filter((remark) => remark !== false);
  const said = (text: string): string => `cvssx: --fail-on ${failOn!}: ${text}`;
  const named = tableLines([{}, { alignsRight: true }, {}, {}, {}], worst.map(findingLine));
  if (failed > worst.length) named.push(`and ${formatCount(failed - worst.length)} more`);
  return {
    lines: [said(headline(verdict, isNewOnly, obstacle)), ...named.map((line) => `  ${line}`), ...remarks.map(said)],
    status: status || (isIncomplete ? EXIT.badData : failed > 0 ? EXIT.gate : EXIT.done),
  };
}
