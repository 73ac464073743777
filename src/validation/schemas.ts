import { decodeWhole } from '../core/decode.js';
import { error, messageOf, UsageError, type Issue } from '../core/issue.js';
import { isObject, type JsonObject } from '../core/json.js';
import { memoize } from '../core/memoize.js';
import { quote } from '../core/text.js';
import { parseJson } from '../formats/json/outline.js';
import { declaredSystem } from '../formats/json/read.js';
import { buildJsonSchema } from '../formats/json/schema.js';
import { schemaText } from '../formats/schema.js';
import type { XmlElement } from '../formats/xml/element.js';
import type { System } from '../systems/system.js';
import { compileJsonSchema, type JsonValidator } from './json-engine.js';
import { ENGINES, type EngineName } from './xsd-engine.js';
import type { XmlValidator } from './xsd.js';

/** A CVSS object or element, as a schema sees it. */
export type ScoreDocument = { readonly json: unknown; readonly path: string } | { readonly xml: XmlElement };

export interface SchemaOptions {
  /** An XSD or JSON Schema to use in place of the built-in ones: text, bytes or a parsed JSON Schema. */
  readonly schema?: string | Uint8Array | object;
  /** What runs XSDs: `libxml2-wasm` unless given. */
  readonly engine?: EngineName;
}

export type SchemaCheck = (document: ScoreDocument | undefined, system: System | undefined) => Promise<Issue[]>;

const compileXsd = async (xsd: string, engine: EngineName): Promise<XmlValidator> =>
  (await import('./xsd.js')).compileXsd(xsd, engine);

const ownJsonValidator = memoize((system: System) => compileJsonSchema(buildJsonSchema(system)));
const ownXmlValidators = memoize<System, Partial<Record<EngineName, Promise<XmlValidator>>>>(() => ({}));

const DOCUMENTS_BETWEEN_PAUSES = 5000;
let documentsChecked = 0;

async function checkXml(validator: XmlValidator, element: XmlElement): Promise<Issue[]> {
  // libxml2-wasm makes a WeakRef for each document, and those are released only when the event loop turns.
  if (++documentsChecked % DOCUMENTS_BETWEEN_PAUSES === 0) await new Promise((resolve) => setTimeout(resolve));
  return validator(element);
}

function ownSchemas(engine: EngineName): SchemaCheck {
  return async (document, readAs) => {
    if (!document) return [];
    if ('xml' in document) {
      if (!readAs) return [];
      const validator = (ownXmlValidators(readAs)[engine] ??= schemaText(readAs, 'xsd').then((xsd) =>
        compileXsd(xsd, engine),
      ));
      return checkXml(await validator, document.xml);
    }
    // A receiver picks the schema by the version that the object states.
    const system = (isObject(document.json) ? declaredSystem(document.json) : undefined) ?? readAs;
    return system ? (await ownJsonValidator(system))(document.json, document.path) : [];
  };
}

function parseSchema(text: string): JsonObject {
  try {
    const schema = parseJson(text);
    if (isObject(schema)) return schema;
    throw new Error(`it is ${quote(schema)}`);
  } catch (cause) {
    throw new UsageError(`the schema is neither an XSD nor a JSON Schema: ${messageOf(cause)}`, { cause });
  }
}

async function usersSchema(text: string, engine: EngineName): Promise<SchemaCheck> {
  const xml = /^\s*</.test(text) ? await compileXsd(text, engine) : undefined;
  const json: JsonValidator | undefined = xml ? undefined : await compileJsonSchema(parseSchema(text));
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
  const text =
    typeof schema === 'string' || schema instanceof Uint8Array ? decodeWhole(schema).text : JSON.stringify(schema);
  if (latest?.text !== text || latest.engine !== engine) latest = { text, engine, check: usersSchema(text, engine) };
  return latest.check;
}
