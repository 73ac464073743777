import type { Issue } from '../../core/issue.js';
import { formatCount, plural, printable } from '../../core/text.js';
import { describeAffected } from '../../model/affected.js';
import { evidenceOf, gateSeverity, tellingTitle, type Evidence } from '../../model/evidence.js';
import type { ScoreRecord } from '../../model/record.js';
import { tableLines } from '../../output/columns.js';
import type { Account, NamedFinding } from '../../records/gate.js';
import { EXIT, formatPlace } from './terminal.js';

export interface VerdictFlags {
  readonly failOn: string;
  readonly strict?: boolean | undefined;
  /** Whether the findings of a baseline pass. */
  readonly isNewOnly: boolean;
  readonly profile?: string;
}

const nameOf = ({ id, vector, location }: ScoreRecord): string =>
  id ?? vector ?? formatPlace(location) + (location.path ? ` ${location.path}` : '');

const MAX_TITLE_LENGTH = 60;

function findingLine({ record }: NamedFinding, { isNewOnly }: VerdictFlags): string[] {
  const title = tellingTitle(record);
  const shownTitle = title.length > MAX_TITLE_LENGTH ? `${title.slice(0, MAX_TITLE_LENGTH - 1)}…` : title;
  // Its lock file may be all that makes a finding new.
  const file = (isNewOnly && record.components?.[0]?.file) || '';
  const evidence = evidenceOf(record)!;
  const { score } = evidence;
  const basis = record.vector !== null ? '' : score === undefined ? 'rating, no vector' : 'stated score, no vector';
  const severity = [score?.toFixed(1) ?? '-', gateSeverity(evidence)];
  return [nameOf(record), ...severity, describeAffected(record), file, basis, shownTitle];
}

/** `; the worst is CVE-2099-0001 in widget, at 5.3 with the rating CRITICAL` */
function describeWorst([worst]: readonly NamedFinding[]): string {
  if (!worst) return '';
  const { record, objection } = worst;
  const shown = ({ score, severity }: Evidence): string => score?.toFixed(1) ?? severity;
  const where = describeAffected(record);
  const against = objection ? ` with the ${objection.basis} ${shown(objection)}` : '';
  return printable(
    `; the worst is ${nameOf(record)}${where && ` in ${where}`}, at ${shown(evidenceOf(record)!)}${against}`,
  );
}

/** One line for each part of the account that is not a plain pass or failure. */
function remarksOn(account: Account): string[] {
  const { known, disputed, suppressed, unjudged, doubtful, unreadVectors, tally, gaps, worst } = account;
  const skippedFiles = (tally['skipped file'] ?? 0) + (tally['skipped member'] ?? 0);
  const although = `although a rating, stated score or base score reaches it${describeWorst(worst.disputed)}`;
  const remarks: [number | undefined, string, string][] = [
    [known, 'finding', 'already in the baseline'],
    [disputed, 'finding', `passed ${although}`],
    [suppressed, 'finding', 'suppressed'],
    [unjudged, 'finding', 'not judged, having no known score or rating, or none that --source and --system keep'],
    [doubtful, 'rated item', `outside the lists of findings not judged${describeWorst(worst.doubtful)}`],
    [unreadVectors, 'unread vector', 'not judged'],
    [tally.informational, 'item', 'informational, without a result or not yet rated'],
    [tally['bom without vulnerabilities'], 'BOM', 'without a list of vulnerabilities, which says nothing of any scan'],
    [skippedFiles, 'file', 'skipped'],
    [tally['skipped value'], 'JSON value', 'skipped'],
  ];
  return [
    ...remarks.flatMap(([count, noun, what]) => (count ? `${plural(count, noun)} ${what}` : [])),
    ...gaps.map((gap) => `${formatPlace(gap)}: ${printable(gap.message)}`),
  ];
}

/** Why the account allows no verdict at all, or else why it allows no pass. */
function obstaclesIn(account: Account, { strict, isNewOnly, profile }: VerdictFlags, status: number) {
  const { failed, passed, disputed, known, unjudged, doubtful, unreadVectors, tally, gaps } = account;
  // Ids and products bear on the verdict only under a baseline or a profile.
  const isLate = ({ code, value }: Issue): boolean =>
    code === 'late-label' && (isNewOnly || !!profile || value === 'suppression' || value === 'kind');
  const first = (...reasons: (string | false)[]) => reasons.find((reason) => reason !== false);
  return {
    toVerdict: first(
      status !== EXIT.done && 'some input was bad',
      gaps.some(isLate) && 'a label came too late to be applied',
      strict === true && unjudged + doubtful + unreadVectors > 0 && '--strict needs every finding judged',
    ),
    toPass: first(
      gaps.some(({ code }) => code !== 'late-label') && 'a scan failed, or its report could not be read',
      !!tally['skipped value'] &&
        failed + passed + disputed + known === 0 &&
        'JSON values were skipped, and nothing was judged',
    ),
  };
}

/** What a gate says on standard error, and the exit status that it gives. `status` is that of the reading. */
export function announce(account: Account, flags: VerdictFlags, status: number): { lines: string[]; status: number } {
  const { failed, passed, disputed, known, worst } = account;
  const { toVerdict, toPass } = obstaclesIn(account, flags, status);
  const obstacle = toVerdict ?? toPass;
  const noun = flags.isNewOnly ? 'new or worse finding' : 'finding';
  const headline =
    failed > 0
      ? `failed: reached by ${plural(failed, noun)}`
      : obstacle
        ? `not passed: ${obstacle}`
        : `passed: reached by no ${noun}, of ${formatCount(passed + disputed + known)} judged`;
  const said = (text: string): string => `cvssx: --fail-on ${flags.failOn}: ${text}`;
  const named = tableLines(
    [{}, { alignsRight: true }, {}, {}, {}, {}, {}],
    worst.failed.map((one) => findingLine(one, flags)),
  );
  if (failed > named.length) named.push(`and ${formatCount(failed - named.length)} more`);
  return {
    lines: [said(headline), ...named.map((line) => `  ${line}`), ...remarksOn(account).map(said)],
    status: status || (failed > 0 && !toVerdict ? EXIT.gate : obstacle ? EXIT.badData : EXIT.done),
  };
}
