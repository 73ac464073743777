import { decodeWhole } from '../core/decode.js';
import { isBytes } from '../core/host.js';
import { error, orUsageError, UsageError, warning, type Issue } from '../core/issue.js';
import { isObject, type JsonObject } from '../core/json.js';
import { memoize } from '../core/memoize.js';
import { quote } from '../core/text.js';
import { declaredSystem } from '../formats/json/read.js';
import { schemaText } from '../formats/schema.js';
import { isUncomparedNamespace } from '../formats/xml/read.js';
import { parseJson } from '../syntax/json/scan.js';
import type { XmlElement } from '../syntax/xml/element.js';
import { metricNamed, type System } from '../systems/system.js';
import { systemValidator, usersValidator, type JsonValidator } from './json-engine.js';
import { ENGINES, type EngineName } from './xsd-engine.js';
import type { XmlValidator } from './xsd.js';

/** A CVSS object or element, as a schema sees it. */
export type ScoreDocument = { readonly json: unknown; readonly path: string } | { readonly xml: XmlElement };

export interface SchemaOptions {
  /** An XSD or JSON Schema to use in place of the built-in ones: text, bytes or a parsed JSON Schema. */
  readonly schema?: string | Uint8Array | object | undefined;
  /** What runs XSDs: `libxml2-wasm` unless given. */
  readonly engine?: EngineName | undefined;
}

export type SchemaCheck = (document: ScoreDocument | undefined, system: System | undefined) => Promise<Issue[]>;

const compileXsd = async (xsd: string, engine: EngineName): Promise<XmlValidator> =>
  (await import('./xsd.js')).compileXsd(xsd, engine);

const ownJsonValidator = memoize(systemValidator);
const ownXmlValidators = memoize<System, Record<string, Promise<XmlValidator> | undefined>>(() => ({}));

const DOCUMENTS_BETWEEN_PAUSES = 5000;
let documentsChecked = 0;

async function checkXml(validator: XmlValidator, element: XmlElement): Promise<Issue[]> {
  // libxml2-wasm makes a WeakRef for each document, and those are released only when the event loop turns.
  if (++documentsChecked % DOCUMENTS_BETWEEN_PAUSES === 0) await new Promise((resolve) => setTimeout(resolve));
  return validator(element);
}

async function checkOwnXml(xml: XmlElement, system: System, engine: EngineName): Promise<Issue[]> {
  const isStandIn = isUncomparedNamespace(system, xml.namespace);
  const namespace = isStandIn ? xml.namespace : system.xmlNamespace;
  const validator = (ownXmlValidators(system)[`${engine} ${namespace}`] ??= schemaText(system, 'xsd').then((xsd) =>
    compileXsd(
      xsd.replaceAll(system.xmlNamespace, () => namespace),
      engine,
    ),
  ));
  const issues = await checkXml(await validator, xml);
  if (!isStandIn) return issues;
  const message = `checked against this package's structure for ${system.id}, not against FIRST's XSD; give that with --schema`;
  return [warning('schema', message, xml.place), ...issues];
}

/** The keys that the schema refuses only for their spelling have one cause, and get one message. */
function foldMisspelledKeys(issues: Issue[], system: System, path: string): Issue[] {
  const keyOf = (issue: Issue): string =>
    issue.message.includes('does not allow the key') ? issue.path!.slice(path.length + 1) : '';
  const misspelled = issues.filter((issue) => metricNamed(system, keyOf(issue)));
  if (misspelled.length < 2) return issues;
  const key = keyOf(misspelled[0]!);
  const whose = misspelled.some((issue) => keyOf(issue).includes('System'))
    ? 'the names that NVD used until 2025'
    : 'other names';
  const example = `${quote(key)} for ${metricNamed(system, key)!.json}`;
  const message = `${misspelled.length} metric fields have ${whose}, such as ${example}, which FIRST's schema refuses`;
  return [error('schema', message, { path }), ...issues.filter((issue) => !misspelled.includes(issue))];
}

function ownSchemas(engine: EngineName): SchemaCheck {
  return async (document, readAs) => {
    if (!document) return [];
    if ('xml' in document) return readAs ? checkOwnXml(document.xml, readAs, engine) : [];
    // A receiver picks the schema by the version that the object states.
    const system = (isObject(document.json) ? declaredSystem(document.json) : undefined) ?? readAs;
    return system
      ? foldMisspelledKeys((await ownJsonValidator(system))(document.json, document.path), system, document.path)
      : [];
  };
}

const parseSchema = (text: string): JsonObject =>
  orUsageError('the schema is neither an XSD nor a JSON Schema', () => {
    const schema = parseJson(text);
    if (isObject(schema)) return schema;
    throw new Error(`it is ${quote(schema)}`);
  });

async function usersSchema(text: string, engine: EngineName): Promise<SchemaCheck> {
  const xml = /^\s*</.test(text) ? await compileXsd(text, engine) : undefined;
  const json: JsonValidator | undefined = xml ? undefined : await usersValidator(parseSchema(text));
  const misfit = `the given ${xml ? 'XSD' : 'JSON Schema'} cannot check this score, which is not in FIRST's ${xml ? 'XML' : 'JSON'}`;
  return async (document) => {
    if (xml && document && 'xml' in document) return checkXml(xml, document.xml);
    return json && document && 'json' in document ? json(document.json, document.path) : [error('schema', misfit)];
  };
}

// Callers pass the same schema for one document after another.
let latest: { text: string; engine: EngineName; check: Promise<SchemaCheck> } | undefined;

export function schemaCheck({ schema, engine = 'libxml2-wasm' }: SchemaOptions): SchemaCheck | Promise<SchemaCheck> {
  if (!ENGINES.includes(engine))
    throw new UsageError(`unknown engine ${quote(engine)}; expected ${ENGINES.join(' or ')}`);
  if (schema === undefined) return ownSchemas(engine);
  const text = typeof schema === 'string' || isBytes(schema) ? decodeWhole(schema) : JSON.stringify(schema);
  if (latest?.text !== text || latest.engine !== engine) latest = { text, engine, check: usersSchema(text, engine) };
  return latest.check;
}
