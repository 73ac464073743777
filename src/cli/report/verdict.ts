import type { Care, Issue } from '../../core/issue.js';
import { formatCount, plural, printable } from '../../core/text.js';
import { describeAffected } from '../../model/affected.js';
import { tellingTitle } from '../../model/identity.js';
import type { ScoreRecord } from '../../model/record.js';
import { findingSeverity } from '../../model/severity.js';
import { tableLines } from '../../output/columns.js';
import type { Account, NamedFinding } from '../../records/gate.js';
import { EXIT, formatPlace } from './terminal.js';

export interface VerdictFlags extends Care {
  readonly failOn: string;
  /** Whether the findings of a baseline pass. */
  readonly isNewOnly: boolean;
}

const nameOf = ({ id, vector, location }: ScoreRecord): string =>
  id ?? vector ?? formatPlace(location) + (location.path ? ` ${location.path}` : '');

const MAX_TITLE_LENGTH = 60;

function findingLine({ record }: NamedFinding, { isNewOnly }: VerdictFlags): string[] {
  const title = tellingTitle(record);
  const shownTitle = title.length > MAX_TITLE_LENGTH ? `${title.slice(0, MAX_TITLE_LENGTH - 1)}…` : title;
  // Its lock file may be all that makes a finding new.
  const file = (isNewOnly && record.components?.[0]?.file) || '';
  const { score, severity, basis } = findingSeverity(record)!;
  const vector = record.scores ? `its vector gives ${record.scores.overall.toFixed(1)}` : 'no vector';
  const notes = [basis !== 'vector' && `${basis}, ${vector}`, record.hasExpired && 'its acceptance has expired'];
  const note = notes.filter(Boolean).join('; ');
  return [nameOf(record), score?.toFixed(1) ?? '-', severity, describeAffected(record), file, note, shownTitle];
}

/** One line for each part of the account that is not a plain pass or failure. */
function remarksOn(account: Account): string[] {
  const { known, suppressed, unrated, unjudged, firstUnjudged, tally, gaps, doubts, doubtCount } = account;
  const skippedFiles = (tally['skipped file'] ?? 0) + (tally['skipped member'] ?? 0);
  const first = printable(firstUnjudged ? nameOf(firstUnjudged) : '');
  const remarks: [number | undefined, string, string][] = [
    [known, 'finding', 'already in the baseline'],
    [suppressed, 'finding', 'suppressed'],
    [unrated, 'finding', 'not judged, which the scanner itself has not rated'],
    [
      unjudged,
      'finding',
      `not judged, having no known score or rating, or none that --source and --system keep; the first is ${first}`,
    ],
    [tally.informational, 'item', 'informational, without a result or not yet rated'],
    [tally['bom without vulnerabilities'], 'BOM', 'without a list of vulnerabilities, which says nothing of any scan'],
    [skippedFiles, 'file', 'skipped'],
    [tally['skipped value'], 'JSON value', 'skipped'],
  ];
  const placed = (issue: Issue): string => `${formatPlace(issue)}: ${printable(issue.message)}`;
  return [
    ...remarks.flatMap(([count, noun, what]) => (count ? `${plural(count, noun)} ${what}` : [])),
    ...gaps.map(placed),
    ...doubts.map((doubt) => `not judged: ${placed(doubt)}`),
    ...(doubtCount > doubts.length ? [`not judged: ${formatCount(doubtCount - doubts.length)} more like those`] : []),
  ];
}

/** Why the account allows no pass, if it does not. The first reason that holds is named. */
function obstacleIn(account: Account, { strict, lenient }: VerdictFlags, status: number): string | undefined {
  const { passed, known, unrated, unjudged, doubtCount, tally, gaps } = account;
  const skippedValues = tally['skipped value'] ?? 0;
  if (status !== EXIT.done) return 'some input was bad';
  if (gaps.length > 0) return 'a scan failed, or its report could not be read';
  if (skippedValues > 0 && passed + known === 0) return 'JSON values were skipped, and nothing was judged';
  if (unjudged + doubtCount + skippedValues > 0 && !lenient)
    return 'not all of the report could be judged; --lenient passes it on the rest';
  return strict && unrated > 0 ? '--strict needs every finding judged' : undefined;
}

/** What a gate says on standard error, and the exit status that it gives. `status` is that of the reading. */
export function announce(account: Account, flags: VerdictFlags, status: number): { lines: string[]; status: number } {
  const { failed, passed, known, worst } = account;
  const obstacle = obstacleIn(account, flags, status);
  const noun = flags.isNewOnly ? 'new or worse finding' : 'finding';
  const passing = obstacle
    ? `not passed: ${obstacle}`
    : `passed: reached by no ${noun}, of ${formatCount(passed + known)} judged`;
  const headline = failed > 0 ? `failed: reached by ${plural(failed, noun)}` : passing;
  const said = (text: string): string => `cvssx: --fail-on ${flags.failOn}: ${text}`;
  const named = tableLines(
    [{}, { alignsRight: true }, {}, {}, {}, {}, {}],
    worst.map((one) => findingLine(one, flags)),
  );
  if (failed > named.length) named.push(`and ${formatCount(failed - named.length)} more`);
  return {
    lines: [said(headline), ...named.map((line) => `  ${line}`), ...remarksOn(account).map(said)],
    status: status || (failed > 0 ? EXIT.gate : obstacle ? EXIT.badData : EXIT.done),
  };
}
