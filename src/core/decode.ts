import { failure, warning, type Issue } from './issue.js';
import { quote } from './text.js';

export function joinBytes(first: Uint8Array, second: Uint8Array): Uint8Array {
  if (first.length === 0) return second;
  const joined = new Uint8Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

/** One character a byte. Streaming mode avoids Node 20's shortcut, which decodes Windows-1252 as Latin-1. */
const decodeWindows1252 = (bytes: Uint8Array): string =>
  new TextDecoder('windows-1252').decode(bytes, { stream: true });

let utf8: TextDecoder | undefined;

function tryUtf8(bytes: Uint8Array): string | undefined {
  utf8 ??= new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  try {
    return utf8.decode(bytes);
  } catch {
    return undefined;
  }
}

const sequenceLength = (lead: number): number => (lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : lead >= 0xc0 ? 2 : 1);

/** Where the last UTF-8 sequence begins, if the bytes end inside it. */
function completeLength(bytes: Uint8Array): number {
  for (let back = 1; back <= 3 && back <= bytes.length; back++) {
    const byte = bytes[bytes.length - back]!;
    if (byte >> 6 !== 0b10) return sequenceLength(byte) > back ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

/** Keeps valid UTF-8 sequences and reads the other bytes as Windows-1252, so chunk boundaries change nothing. */
function decodeMixed(bytes: Uint8Array): string {
  const legacy = decodeWindows1252(bytes);
  let text = '';
  let copied = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at]! < 0xc2 || (bytes[at + 1] ?? 0) >> 6 !== 0b10) continue;
    const end = at + sequenceLength(bytes[at]!);
    const char = tryUtf8(bytes.subarray(at, end));
    if (char === undefined) continue;
    text += legacy.slice(copied, at) + char;
    copied = end;
  }
  return text + legacy.slice(copied);
}

/** Whether enough of a file has come to tell its encoding: an XML declaration needs more than a byte-order mark. */
export const showsEncoding = (head: Uint8Array): boolean => head.length >= (head[0] === 0x3c ? 256 : 8);

function markedEncoding([a, b, c, d]: Uint8Array): string | undefined {
  if ((a === 0xff && b === 0xfe && c === 0 && d === 0) || (a === 0 && b === 0 && c === 0xfe && d === 0xff)) {
    throw failure('malformed-document', 'the file is in UTF-32; save it as UTF-8 or UTF-16');
  }
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'utf-8';
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return 'utf-16be';
  return undefined;
}

/** Turns bytes into text, chunk by chunk. The byte-order mark decides, then XML's declaration, then the bytes. */
export class Decoder {
  /** Warnings so far; take them out to report them. */
  readonly issues: Issue[] = [];
  private readonly other: TextDecoder | undefined;
  private readonly isXml: boolean;
  private carried: Uint8Array = new Uint8Array(0);
  private warned = false;

  constructor(head: Uint8Array) {
    const start = String.fromCharCode(...head.subarray(0, 256));
    const [, declared] = /^<\?xml\s[^>]*?encoding\s*=\s*["']([^"']*)["']/.exec(start) ?? [];
    this.isXml = start.startsWith('<');
    let label = markedEncoding(head) ?? declared ?? 'utf-8';
    if (label === declared && /^(utf-?16|ucs-?2|unicode$)/i.test(label)) {
      this.issues.push(
        warning('repaired', `the XML declares ${quote(label)} but is not in it; read as UTF-8`, { line: 1 }),
      );
      label = 'utf-8';
    }
    try {
      const decoder = new TextDecoder(label.replace(/^latin-1$/i, 'latin1'), { ignoreBOM: true });
      this.other = decoder.encoding === 'utf-8' ? undefined : decoder;
    } catch {
      throw failure(
        'malformed-document',
        `the XML declares the encoding ${quote(label)}, which is not supported; save it as UTF-8`,
        { line: 1 },
      );
    }
  }

  decode(chunk: Uint8Array): string {
    if (this.other) return this.other.decode(chunk, { stream: true });
    const bytes = joinBytes(this.carried, chunk);
    const complete = completeLength(bytes);
    this.carried = Uint8Array.from(bytes.subarray(complete));
    return this.decodeUtf8(bytes.subarray(0, complete));
  }

  end(): string {
    return this.other ? this.other.decode() : this.decodeUtf8(this.carried);
  }

  private decodeUtf8(bytes: Uint8Array): string {
    const text = tryUtf8(bytes);
    if (text !== undefined) return text;
    // XML that is not in its stated encoding is not well-formed, so there this is a repair.
    if (!this.warned)
      this.issues.push(
        warning(this.isXml ? 'repaired' : 'encoding-assumed', 'the text is not valid UTF-8; read it as Windows-1252'),
      );
    this.warned = true;
    return decodeMixed(bytes);
  }
}

export const stripBom = (text: string): string => text.replace(/^\ufeff+/, '');

/** The text of a document that is at hand whole. */
export function decodeWhole(input: string | Uint8Array): { text: string; issues: Issue[] } {
  if (typeof input === 'string') return { text: stripBom(input), issues: [] };
  const decoder = new Decoder(input);
  return { text: stripBom(decoder.decode(input) + decoder.end()), issues: decoder.issues };
}
