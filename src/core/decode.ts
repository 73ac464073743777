import { textCodecs } from './host.js';
import { attempt, failure, UsageError, warning, type Issue } from './issue.js';
import { quote } from './text.js';

export function joinAll(parts: readonly Uint8Array[]): Uint8Array {
  if (parts.length === 1) return parts[0]!;
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

export const joinBytes = (first: Uint8Array, second: Uint8Array): Uint8Array =>
  first.length === 0 ? second : joinAll([first, second]);

/** One character a byte. Streaming mode avoids Node 20's shortcut, which decodes Windows-1252 as Latin-1. */
const decodeWindows1252 = (bytes: Uint8Array): string =>
  new (textCodecs().TextDecoder)('windows-1252').decode(bytes, { stream: true });

let utf8: TextDecoder | undefined;

export function tryUtf8(bytes: Uint8Array): string | undefined {
  utf8 ??= new (textCodecs().TextDecoder)('utf-8', { fatal: true, ignoreBOM: true });
  return attempt(() => utf8!.decode(bytes));
}

let streamingUtf8: TextDecoder | undefined;

/** The same in streaming mode, where Node is slower for pure ASCII, but twice as fast for any other text. */
function tryUtf8Streaming(bytes: Uint8Array): string | undefined {
  streamingUtf8 ??= new (textCodecs().TextDecoder)('utf-8', { fatal: true, ignoreBOM: true });
  try {
    return streamingUtf8.decode(bytes, { stream: true }) + streamingUtf8.decode();
  } catch {
    // It may still hold a part of the bad character.
    streamingUtf8 = undefined;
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

/** Undefined for UTF-8. Throws for an encoding that the host lacks. */
function decoderFor(label: string): TextDecoder | undefined {
  if (label === 'utf-8') return undefined;
  const decoder = new (textCodecs().TextDecoder)(
    label.replace(/^latin-1$/i, 'latin1').replace(/^cp-?932$/i, 'shift_jis'),
    {
      ignoreBOM: true,
    },
  );
  return decoder.encoding === 'utf-8' ? undefined : decoder;
}

export function checkEncoding(name: string): void {
  try {
    decoderFor(name);
  } catch (cause) {
    throw new UsageError(`unknown encoding ${quote(name)}; expected a name such as windows-1251, shift_jis or gbk`, {
      cause,
    });
  }
}

const declaredEncoding = (head: Uint8Array): string | undefined =>
  /^<\?xml\s[^>]*?encoding\s*=\s*["']([^"']*)["']/.exec(String.fromCharCode(...head.subarray(0, 256)))?.[1];

const NO_BYTES = new Uint8Array(0);

/** Turns bytes into text, chunk by chunk. The byte-order mark decides, then XML's declaration, the caller, the bytes. */
export class Decoder {
  /** Warnings so far; take them out to report them. */
  readonly issues: Issue[] = [];
  private readonly other: TextDecoder | undefined;
  private readonly isXml: boolean;
  private carried: Uint8Array = NO_BYTES;
  private warned = false;
  /** Whether the last chunk was pure ASCII, as the next then mostly is too. */
  private wasAscii = true;

  constructor(head: Uint8Array, named?: string) {
    this.isXml = head[0] === 0x3c;
    const declared = this.isXml ? declaredEncoding(head) : undefined;
    const marked = markedEncoding(head);
    let label = marked ?? declared ?? named ?? 'utf-8';
    if (!marked && label === declared && /^(utf-?16|ucs-?2|unicode$)/i.test(label)) {
      this.issues.push(
        warning('repaired', `the XML declares ${quote(label)} but is not in it; read as UTF-8`, { line: 1 }),
      );
      label = 'utf-8';
    }
    try {
      this.other = decoderFor(label);
    } catch {
      throw failure(
        'malformed-document',
        `the XML declares the encoding ${quote(label)}, which is not supported; save it as UTF-8`,
        { line: 1 },
      );
    }
  }

  get encoding(): string {
    return this.other?.encoding ?? 'utf-8';
  }

  /** In UTF-8, how many bytes wait for the rest of their character. */
  get waiting(): number {
    return this.carried.length;
  }

  decode(chunk: Uint8Array, isLast = false): string {
    if (this.other) return this.decodeOther(this.other, chunk, isLast);
    const bytes = joinBytes(this.carried, chunk);
    const complete = isLast ? bytes.length : completeLength(bytes);
    this.carried = complete === bytes.length ? NO_BYTES : Uint8Array.from(bytes.subarray(complete));
    return this.decodeUtf8(complete === bytes.length ? bytes : bytes.subarray(0, complete));
  }

  private decodeOther(decoder: TextDecoder, chunk: Uint8Array, isLast: boolean): string {
    const text = decoder.decode(chunk, { stream: true }) + (isLast ? decoder.decode() : '');
    if (!decoder.encoding.startsWith('utf') && text.includes('\ufffd'))
      this.warn(warning('encoding-assumed', `some bytes are not valid ${decoder.encoding}; check --encoding`));
    return text;
  }

  private warn(issue: Issue): void {
    if (!this.warned) this.issues.push(issue);
    this.warned = true;
  }

  private decodeUtf8(bytes: Uint8Array): string {
    const text = this.wasAscii ? tryUtf8(bytes) : tryUtf8Streaming(bytes);
    this.wasAscii = text?.length === bytes.length;
    if (text !== undefined) return text;
    // XML that is not in its stated encoding is not well-formed, so there this is a repair.
    const message = 'the text is not valid UTF-8; read it as Windows-1252 (name another encoding with --encoding)';
    this.warn(warning(this.isXml ? 'repaired' : 'encoding-assumed', message));
    return decodeMixed(bytes);
  }
}

export const stripBom = (text: string): string => (text.startsWith('\ufeff') ? text.replace(/^\ufeff+/, '') : text);

/** The text of a document that is in memory whole. */
export function decodeWhole(input: string | Uint8Array, encoding?: string): { text: string; issues: Issue[] } {
  if (typeof input === 'string') return { text: stripBom(input), issues: [] };
  const decoder = new Decoder(input, encoding);
  return { text: stripBom(decoder.decode(input, true)), issues: decoder.issues };
}
