/** The databases that publish an advisory again whenever it changes. Their times say nothing of each other's. */
export type Database = 'NVD' | 'CVE' | 'OSV';

/** One state of an advisory. */
export interface Revision {
  /** Its database and its own id there. */
  readonly advisory: string;
  readonly modified: string;
}

/** A time as ISO 8601 in UTC, to the millisecond, so that later ones sort later. The databases mean UTC by no zone. */
export function utcTime(text: string | null): string | undefined {
  if (text === null) return undefined;
  // Nearly all are written so already, and a Date for each is slow.
  if (/^\d{4}-\d\d-\d\dT[\d:.]{12}Z?$/.test(text)) return text.endsWith('Z') ? text : `${text}Z`;
  // YAML's own timestamps have a space for the T, and may have one before the zone.
  const [, day, time = '00:00', zone = 'Z'] =
    /^(\d{4}-\d\d-\d\d)(?:[T ]([\d:.]+))? ?(Z|[+-]\d\d:?\d\d)?$/i.exec(text) ?? [];
  if (day === undefined) return undefined;
  const date = new Date(`${day}T${time}${zone}`);
  return Number.isNaN(date.getTime()) ? undefined : date.toISOString();
}
