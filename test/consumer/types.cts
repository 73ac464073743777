import { fix, score, summarize, type Profile } from 'cvss-interchange';
import { extractFiles } from 'cvss-interchange/node';

const profile: Profile = { rules: [{ ids: ['CVE-2099-0001'], set: { 3: 'E:H' } }] };
export const mended: Promise<string> = fix('text', { profile }).then(({ output }) => output);
export const wrong: Promise<number> = summarize(extractFiles('folder')).then((summary) => summary.wrong);

export const base: number = score('AV:N/AC:L/Au:N/C:P/I:P/A:P').base;
// @ts-expect-error -- a severity is no number
export const severity: number = score('AV:N/AC:L/Au:N/C:P/I:P/A:P').severity;
