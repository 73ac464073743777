export * from './sync.js';
export { convert, type ConvertOptions } from './api/convert.js';
export { extract, type ExtractOptions } from './api/extract.js';
export { validate, type ValidateOptions, type Validation } from './api/validate.js';
export type { Input } from './input/content.js';
export type { InputKind } from './input/settings.js';
export type { ScoreRecord } from './records/record.js';
export type { OutputFormat } from './output/format.js';
export { schemaText } from './formats/schema.js';
