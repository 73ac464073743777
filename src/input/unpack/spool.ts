import { nodeProcess } from '../../core/host.js';
import { seekableBlob, type ChunkStream, type Seekable } from '../chunks.js';

const IN_MEMORY = 8 * 1024 * 1024;

const fs = nodeProcess?.getBuiltinModule?.('node:fs');

function openTemporaryFile(): number {
  const folder = fs!.mkdtempSync(`${nodeProcess!.getBuiltinModule!('node:os').tmpdir()}/cvssx-`);
  const descriptor = fs!.openSync(`${folder}/spool`, 'wx+', 0o600);
  // An open file outlives its name, so nothing is left behind however the process ends.
  fs!.rmSync(folder, { recursive: true, force: true });
  return descriptor;
}

/** Bytes of a stream, set aside to be read again. Many go to a temporary file, or in a browser to a Blob, which it may page out. */
export class Spool implements Seekable {
  size = 0;
  private readonly parts: Uint8Array<ArrayBuffer>[] = [];
  private blob: Blob | undefined;
  private descriptor: number | undefined;

  add(bytes: Uint8Array): void {
    this.parts.push(new Uint8Array(bytes));
    this.size += bytes.length;
    if (!fs || this.size <= IN_MEMORY) return;
    this.descriptor ??= openTemporaryFile();
    for (const part of this.parts.splice(0)) fs.writeFileSync(this.descriptor, part);
  }

  read(offset: number, length: number): Uint8Array | Promise<Uint8Array> {
    if (this.descriptor !== undefined) {
      const bytes = new Uint8Array(length);
      return bytes.subarray(0, fs!.readSync(this.descriptor, bytes, 0, length, offset));
    }
    if (this.blob?.size !== this.size) this.blob = new Blob(this.parts);
    return seekableBlob(this.blob).read(offset, length);
  }

  close(): void {
    if (this.descriptor !== undefined) fs!.closeSync(this.descriptor);
  }
}

/** Makes a stream seekable. */
export async function spool(stream: ChunkStream): Promise<Spool> {
  const spooled = new Spool();
  try {
    for (let bytes; (bytes = await stream.nextBytes());) spooled.add(bytes);
  } catch (thrown) {
    spooled.close();
    throw thrown;
  }
  return spooled;
}
