import { distinct } from '../core/collections.js';
import { LABELS } from './labels.js';

// What the writers of this package's own formats and their readers have to agree on.

export const COLLECTION_FORMAT = 'cvss-interchange-collection-1';

export const COLLECTION_NAMESPACE = 'urn:cvss-interchange:collection:1';

/** Before version 5, a record gave none, and kept no rating beside its vector. A baseline has to tell the two apart. */
export const FORMAT_VERSION = 5;

export const OWN_TOOL = 'cvssx';

/** A test keeps it equal to that in package.json. */
export const OWN_VERSION = '0.1.0';

export const OWN_PROPERTY = 'cvssx:';

/** Begins the rule id that `--to sarif` gives a record without an id. */
export const UNIDENTIFIED = 'unidentified/';

/** The first columns of `--to csv`. They never change, and our CSV of any release is recognised by them alone. */
export const TELLING_COLUMNS = [
  'id',
  'source',
  'type',
  'system',
  'vector',
  'base',
  'temporal',
  'environmental',
  'overall',
  'severity',
  'products',
] as const;

const NEXT_COLUMNS = ['aliases', 'components', 'suppressed', 'vexState', 'rating', 'statedScore'] as const;

/** All columns of `--to csv`. A new label gets one at the end. */
export const CSV_COLUMNS = distinct([...TELLING_COLUMNS, ...NEXT_COLUMNS, ...LABELS.map(({ key }) => key)]);

/** For a person to read, `csv-excel` has lists joined by this, and beside `components` a column for each other part. */
export const LIST_SEPARATOR = '; ';

export const COMPONENT_COLUMNS = {
  name: 'components',
  version: 'versions',
  purl: 'purls',
  file: 'files',
  host: 'hosts',
  group: 'groups',
} as const;

// A leading apostrophe keeps a spreadsheet from running a cell as a formula. Text that has one gains another.
const FORMULA = /^'*\s*[=+\-@＝＋－＠]/;

export const withoutFormula = (text: string): string => (FORMULA.test(text) ? `'${text}` : text);

export const unguarded = (cell = ''): string => (cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell);
