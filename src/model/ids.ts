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
