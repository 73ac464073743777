import { messageOf, UsageError } from '../core/issue.js';
import type { XsdEngine } from './xsd-engine.js';

interface NativeFault {
  readonly line?: number | null;
  readonly message: string;
}

interface NativeDocument {
  validate(schema: NativeDocument): boolean;
  readonly validationErrors: NativeFault[];
}

interface Libxmljs {
  parseXml(xml: string, options: { nonet: boolean; big_lines: boolean }): NativeDocument;
}

// In a variable, so that bundlers leave the optional package alone.
const PACKAGE = ['libxmljs', '2'].join('');

async function load(): Promise<Libxmljs> {
  try {
    return ((await import(/* webpackIgnore: true */ /* @vite-ignore */ PACKAGE)) as { default: Libxmljs }).default;
  } catch (cause) {
    const absent = messageOf(cause).includes(`package '${PACKAGE}'`);
    const reason = absent ? `is not installed; run "npm install ${PACKAGE}"` : `failed to load: ${messageOf(cause)}`;
    throw new UsageError(`the engine ${PACKAGE} ${reason}`, { cause });
  }
}

export async function loadEngine(): Promise<XsdEngine> {
  const libxml = await load();
  const parse = (xml: string): NativeDocument => libxml.parseXml(xml, { nonet: true, big_lines: true });
  const toFault = ({ line, message }: NativeFault) => ({ line: line ?? 1, message });

  return (xsd) => {
    const schema = parse(xsd);
    // It compiles a schema only when it validates; a faulty one should fail here.
    parse('<probe/>').validate(schema);
    return (xml) => {
      try {
        const document = parse(xml);
        return document.validate(schema) ? [] : document.validationErrors.map(toFault);
      } catch (thrown) {
        return [toFault(thrown as NativeFault)];
      }
    };
  };
}
