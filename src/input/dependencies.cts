import type * as CsvParse from '#csv-parse';
import type * as Crc32 from 'crc-32';
import type * as Fflate from 'fflate/browser';

// Readers are synchronous, and only CommonJS can load a package on first use without waiting.
export = {
  crc32: () => require('crc-32') as typeof Crc32,
  csvParse: () => require('#csv-parse') as typeof CsvParse,
  fflate: () => require('fflate/browser') as typeof Fflate,
};
