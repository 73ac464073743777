import { getEncoding } from '../bundled/encodings.js';
import { textCodecs } from './host.js';
import { CvssError, error, failure, UsageError } from './issue.js';
import { countNewlines, quote } from './text.js';

const OPENS_TAG = 0x3c;
const CLOSES_TAG = 0x3e;
const LONGEST_MARK = 6;

/** Whether enough of a file has come to tell its encoding: an XML declaration needs more than a byte-order mark. */
export const showsEncoding = (head: Uint8Array): boolean => head.length >= (head[0] === OPENS_TAG ? 256 : 8);

const decoderFor = (label: string, fatal = true): TextDecoder =>
  new (textCodecs().TextDecoder)(label, { fatal, ignoreBOM: true });

/** Throws for a name that is not the Encoding Standard's. */
export function checkEncoding(name: string): void {
  try {
    decoderFor(name);
  } catch (cause) {
    const expected = 'expected a name such as windows-1252, utf-16le, shift_jis or gbk';
    throw new UsageError(`unknown encoding ${quote(name)}; ${expected}`, { cause });
  }
}

/** Bytes that do not fit their encoding. */
export class UndecodableText extends CvssError {
  /** The text of the chunk up to those bytes. */
  before = '';
}

/** Turns bytes into text, chunk by chunk. A byte-order mark names the encoding, or XML's declaration, or the caller. */
export class Decoder {
  private readonly decoder: TextDecoder;
  private readonly isXml: boolean;
  private offset = 0;

  constructor(head: Uint8Array, named = 'utf-8') {
    this.isXml = head[0] === OPENS_TAG;
    // Past the declaration, the sniffer would obey the <meta charset> of a page that a report quotes.
    const maxBytes = Math.max(LONGEST_MARK, this.isXml ? head.subarray(0, 256).indexOf(CLOSES_TAG) + 1 : 0);
    const encoding = getEncoding(head, { maxBytes, defaultEncoding: named });
    try {
      this.decoder = decoderFor(encoding);
    } catch {
      throw failure('malformed-document', 'the XML declares an encoding that is not supported; save it as UTF-8', {
        line: 1,
      });
    }
  }

  get encoding(): string {
    return this.decoder.encoding;
  }

  decode(chunk: Uint8Array, isLast = false): string {
    const { decoder } = this;
    try {
      // UTF-8 that ends in ASCII leaves no character open. Anything else streams: only so is Node 20's Windows-1252 right.
      const stream = decoder.encoding !== 'utf-8' || !(chunk.at(-1)! < 0x80);
      const text = decoder.decode(chunk, { stream }) + (isLast && stream ? decoder.decode() : '');
      this.offset += chunk.length;
      return text;
    } catch {
      throw this.refusal(chunk);
    }
  }

  private refusal(chunk: Uint8Array): UndecodableText {
    const [before = ''] = decoderFor(this.encoding, false).decode(chunk, { stream: true }).split('\ufffd', 1);
    const lineStart = stripBom(before).slice(-30).split('\n').at(-1)!;
    const where = (this.offset > 0 ? ` past byte ${this.offset}` : '') + (lineStart && `, after ${quote(lineStart)}`);
    const how = this.isXml ? 'in its XML declaration or, if it has none, with' : 'with';
    const message = `the text is not valid ${this.encoding.toUpperCase()}${where}; save it as UTF-8, or name its encoding ${how} --encoding, such as windows-1252`;
    const place = this.offset > 0 ? {} : { line: 1 + countNewlines(before, 0, before.length) };
    return Object.assign(new UndecodableText([error('malformed-document', message, place)]), { before });
  }
}

export const stripBom = (text: string): string => (text.startsWith('\ufeff') ? text.replace(/^\ufeff+/, '') : text);

/** The text of a document that is in memory whole. */
export const decodeWhole = (input: string | Uint8Array, encoding?: string): string =>
  stripBom(typeof input === 'string' ? input : new Decoder(input, encoding).decode(input, true));
