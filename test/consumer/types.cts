import { score } from 'cvss-interchange';

export const base: number = score('AV:N/AC:L/Au:N/C:P/I:P/A:P').base;
// @ts-expect-error -- a severity is no number
export const severity: number = score('AV:N/AC:L/Au:N/C:P/I:P/A:P').severity;
