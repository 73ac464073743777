import { asError, error, isError, issuesOf, UsageError, type Care, type Issue, type Place } from '../core/issue.js';
import { wholeOf } from '../input/chunks.js';
import { originOf, type Input, type InputFile } from '../input/content.js';
import { readSettings } from '../input/settings.js';
import { packagingOf } from '../input/unpack/signatures.js';
import { createAudit } from '../records/audit.js';
import { addTally, emptyBatch, type Batch, type Tally } from '../records/batch.js';
import { recordOfVector } from '../records/record.js';
import { idsOfSystems, type SystemName } from '../systems/registry.js';
import { checkReceived, refusal, type Expectation, type ReceivedScore } from '../validation/received.js';
import { schemaCheck, type SchemaOptions } from '../validation/schemas.js';
import { parse } from '../vector/parse.js';
import type { Vector } from '../vector/vector.js';
import { joinPages } from './pages.js';
import { checkOptions, givenFile, readFiles, type Driver, type NamedInputOptions } from './read.js';

/** The options of {@link validate}. */
export interface ValidateOptions extends NamedInputOptions, SchemaOptions, Care {
  /** The input has to be one of FIRST's documents, and nothing else. */
  readonly single?: boolean | undefined;
  /** The input has to be XML or JSON with exactly one of FIRST's elements or objects, alone or anywhere inside it. */
  readonly embedded?: boolean | undefined;
  /** The only systems to accept. `3` stands for 3.0 and 3.1. */
  readonly system?: SystemName | readonly SystemName[] | undefined;
}

/** What {@link validate} found. */
export interface Validation {
  readonly valid: boolean;
  readonly issues: Issue[];
  /** How many scores had a stated score to check. */
  readonly checked: number;
  /** Under `single` or `embedded`, the score that was received, if it is valid. */
  readonly vector?: Vector;
}

/** What {@link validate} found under `single` or `embedded`, where `valid` shows that the vector is there. */
export type ReceivedValidation = Validation &
  ({ readonly valid: true; readonly vector: Vector } | { readonly valid: false });

/** FIRST's documents take about 2 KiB, so a service need not read far to refuse something else. */
const MAX_RECEIVED_LENGTH = 1024 * 1024;

async function receive({ content }: InputFile, expected: Expectation): Promise<ReceivedScore> {
  if ('vector' in content) throw refusal('a vector', expected);
  if ('value' in content) return checkReceived(content, expected);
  const whole = await wholeOf(content, MAX_RECEIVED_LENGTH);
  if (whole === undefined) throw refusal('more than 1 MiB of data', expected);
  const packaging = typeof whole === 'string' ? 'text' : packagingOf(whole);
  if (packaging !== 'text') throw refusal(`a ${packaging} file`, expected);
  return checkReceived(whole, expected);
}

/** Under `single` or `embedded`, a file's batch has its vector as the only record. */
async function receivedBatch(file: InputFile, expected: Expectation, isStrict: boolean | undefined): Promise<Batch> {
  const placed = (issues: readonly Issue[]): Issue[] =>
    issues.map((issue) => ({ ...(isStrict ? asError(issue) : issue), ...originOf(file) }));
  try {
    const { vector, issues: found, isChecked } = await receive(file, expected);
    const issues = placed(found);
    const tally = { read: 1, checked: Number(isChecked), failed: Number(issues.some(isError)) };
    return { ...emptyBatch(), records: vector ? [recordOfVector(vector)] : [], issues, tally };
  } catch (thrown) {
    return { ...emptyBatch(), issues: placed(issuesOf(thrown)) };
  }
}

/** The driver that validates files. */
export async function createValidator(options: ValidateOptions): Promise<Driver> {
  const { single, embedded = false, strict } = options;
  if (single && embedded) throw new UsageError('single refuses the envelope that embedded allows; give one of them');
  const settings = readSettings(options);
  const checks = { ...settings, checkSchema: await schemaCheck(options), systems: idsOfSystems(options.system) };
  if (!single && !embedded) return (files) => readFiles(files, { settings }, createAudit(checks, options));
  const checkEnvelope = embedded ? (await import('../sources/general/envelope.js')).checkEnvelope : undefined;
  return async function* (files) {
    for (const file of files) yield await receivedBatch(file, { ...checks, checkEnvelope }, strict);
  };
}

/** A schema that was applied to nothing proves nothing. */
export const unusedSchemaIssues = ({ schema }: { schema?: unknown }, scores: number, origin: Place): Issue[] =>
  schema !== undefined && scores === 0
    ? [error('schema', 'the input holds no score, so the given schema was applied to nothing', origin)]
    : [];

/**
 * Checks well-formedness, the schema, and each claim against its vector. Bad input is reported, never thrown.
 *
 * @example
 * const { valid, issues, vector } = await validate(request, { embedded: true });
 */
export async function validate(
  input: Input,
  options: ValidateOptions & ({ readonly single: true } | { readonly embedded: true }),
): Promise<ReceivedValidation>;
export async function validate(input: Input, options?: ValidateOptions): Promise<Validation>;
export async function validate(input: Input, options: ValidateOptions = {}): Promise<Validation> {
  const file = givenFile(input, options);
  checkOptions(options);
  const issues: Issue[] = [];
  const tally: Tally = {};
  let received: string | null | undefined;
  for await (const batch of joinPages((await createValidator(options))([file]))) {
    for (const issue of batch.issues) issues.push(issue);
    addTally(tally, batch.tally);
    received = batch.records[0]?.vector;
  }
  issues.push(...unusedSchemaIssues(options, tally.read ?? 0, originOf(file)));
  const result = { valid: !issues.some(isError), issues, checked: tally.checked ?? 0 };
  return result.valid && received ? { ...result, vector: parse(received) } : result;
}
