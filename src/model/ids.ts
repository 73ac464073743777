import { distinct } from '../core/collections.js';
import type { Labels } from './labels.js';

/** The identifiers that running text is searched for. */
export const KNOWN_ID = /\b(?:CVE-\d{4}-\d{4,}|GHSA(?:-[\da-z]{4}){3})\b/i;

const DATABASES =
  'ALAS2?|ALPINE-CVE|ALSA|BDSA|BDU|BIT|CNNVD|CNVD|DEBIAN-CVE|DLA|DSA|ELSA|EUVD|GMS|GO|GSD|HSEC|ICSM?A|JVNDB|MAL|OSV|' +
  'PYSEC|RH[BES]A|RLSA|RUSTSEC|SNYK|SONATYPE|(?:OPEN)?SUSE-SU|UBUNTU-CVE|USN|WS|ZDI';
/** `CVE-2099-0001`, `RHSA-2099:12`, `SNYK-JS-WIDGET-123` */
const ADVISORY_ID = new RegExp(String.raw`^(?:${KNOWN_ID.source}|(?:${DATABASES})[-:](?=[\w:.-]*\d{3})[\w:.-]+)$`, 'i');

export const isAdvisoryId = (text: string): boolean => ADVISORY_ID.test(text);
export const isCve = (text: string): boolean => /^CVE-\d{4}-\d{4,}$/i.test(text);
export const cvesIn = (text: string): string[] => text.match(/CVE-\d{4}-\d{4,}\b/gi) ?? [];
/** A check's score is its CVE's only if it has exactly one. Else the check's own id stands. */
export function checkLabels(
  written: string | null | undefined,
  cves: readonly string[],
  scoredCve?: string | null,
): Labels {
  // A data frame writes whole numbers with a point.
  const check = written?.replace(/^(\d+)\.0$/, '$1');
  const all = distinct(cves);
  const id = scoredCve && isCve(scoredCve) ? scoredCve : all.length === 1 ? all[0] : check;
  return { id, aliases: check ? [...all, check] : all };
}

const OF_OSV =
  /^(ALBA|ALEA|ALPINE|ALSA|ASB|BELL|BIT|CGA|CURL|DEBIAN|DLA|DRUPAL|DSA|DTSA|ECHO|EEF|GO|GSD|HSEC|JLSEC|KUBE|LBSEC|LSN|MAL|MGASA|MINI|OESA|OSV|PHSA|PSF|PUB|PYSEC|RH[BES]A|R[LX]SA|RSEC|RUSTSEC|(OPEN)?SUSE|UBUNTU|USN|UVI)-/i;

/** The name that Dependency-Track has for the database of an id, if the id shows that. */
export function databaseOf(id: string): string | undefined {
  if (/^CVE-/i.test(id)) return 'NVD';
  if (/^GHSA-/i.test(id)) return 'GITHUB';
  return OF_OSV.test(id) ? 'OSV' : /^SNYK-/i.exec(id)?.[0].slice(0, -1).toUpperCase();
}

/** A BOM names a source for each id. Where nothing better is known, that is the id's first part. */
export const sourceByPrefix = (id: string): string => /^[a-z]+/i.exec(id)?.[0] ?? 'unknown';
