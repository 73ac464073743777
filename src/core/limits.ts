import { failure, type CvssError, type Place } from './issue.js';

export const MAX_VECTOR_LENGTH = 1000;
export const MAX_DEPTH = 200;
const MAX_DOCUMENT_LENGTH = 256 * 1024 * 1024;
export const MAX_ARCHIVE_DEPTH = 4;
/** Of one item. A tree takes far more memory than its text, so the length alone is no bound. */
export const MAX_NODES = 2_000_000;

export const tooMany = (place?: Place): CvssError =>
  failure('limit-exceeded', 'one record has more than 2,000,000 elements or values', place);

export const tooDeep = (place?: Place): CvssError =>
  failure('limit-exceeded', `the document is nested more than ${MAX_DEPTH} deep`, place);

export function checkLength(length: number, line?: number): void {
  if (length <= MAX_DOCUMENT_LENGTH) return;
  throw failure(
    'limit-exceeded',
    'one record, or one document that is read whole, is larger than 256 MiB',
    line ? { line } : {},
  );
}

/** Of one YAML document, which takes about 150 times its size in memory while it is parsed. */
export const MAX_YAML_LENGTH = 4 * 1024 * 1024;
/** Dense YAML has far more tokens than its length suggests. */
export const MAX_YAML_TOKENS = 1_500_000;
/** With its aliases expanded. */
export const MAX_YAML_VALUES = 1_000_000;
