export * from './sync.js';
export type { Input } from './input/entries.js';
export { extract, type ExtractOptions } from './input/extract.js';
export type { ScoreRecord } from './input/record.js';
export type { InputKind } from './input/settings.js';
export { validate, type ValidateOptions, type Validation } from './input/validate.js';
export { convert, type ConvertOptions } from './output/convert.js';
export type { OutputFormat } from './output/format.js';
export { schemaText } from './formats/schema.js';
