import { failure, type CvssError, type Place } from './issue.js';

export const MAX_VECTOR_LENGTH = 1000;
export const MAX_DEPTH = 200;
const MAX_DOCUMENT_LENGTH = 256 * 1024 * 1024;
export const MAX_ARCHIVE_DEPTH = 4;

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
