export { Reader, WARNING_PREPENDED_DATA, ZipReader, type Entry } from '@zip.js/zip.js/lib/zip-core-custom.js';
