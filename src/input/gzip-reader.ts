import type { Gunzip } from 'fflate/browser' with { 'resolution-mode': 'require' };
import { joinBytes } from '../core/decode.js';
import { failure, messageOf } from '../core/issue.js';
import load from './dependencies.cjs';
import type { FileReader } from './file-reader.js';
import type { Entry, Reader } from './reader.js';
import { packedSlices, slices, TEXT_SLICE } from './slices.js';

export class GzipReader implements Reader<Uint8Array> {
  private readonly gunzip: Gunzip;
  private unpacked: Uint8Array[] = [];
  // fflate checks no checksum, and a flipped bit could pass for another metric value.
  private crc = 0;
  private size = 0;
  private sound = true;
  /** The last bytes pushed, among which a member's trailer lies. */
  private recent: Uint8Array = new Uint8Array(0);
  private finished = false;

  constructor(private readonly content: FileReader) {
    const crc32 = load.crc32();
    this.gunzip = new (load.fflate().Gunzip)((bytes) => {
      this.crc = crc32.buf(bytes, this.crc);
      this.size = (this.size + bytes.length) | 0;
      this.unpacked.push(bytes);
    });
    this.gunzip.onmember = () => {
      this.sound &&= this.hasTrailer();
      this.crc = this.size = 0;
    };
  }

  get done(): boolean {
    return this.content.done;
  }

  *push(bytes: Uint8Array): Generator<Entry> {
    for (const slice of packedSlices(bytes)) {
      if (this.finished || this.done) return;
      this.recent = joinBytes(this.recent.subarray(-1024), slice);
      let fault: unknown;
      try {
        this.gunzip.push(slice);
      } catch (thrown) {
        // Padding after a complete member is no fault.
        this.finished = true;
        if (!this.hasTrailer()) fault = thrown;
      }
      for (const chunk of this.unpacked.splice(0))
        for (const part of slices(chunk, TEXT_SLICE)) yield* this.content.push(part);
      if (fault === undefined) continue;
      yield* this.content.end(true);
      throw failure('malformed-document', `the gzip data is damaged: ${messageOf(fault)}`);
    }
  }

  *end(broken: boolean): Generator<Entry> {
    const whole = this.done || (this.sound && this.hasTrailer());
    yield* this.content.end(broken || !whole);
    if (!whole)
      throw failure(
        'malformed-document',
        'the gzip data is cut short or damaged: it does not end with the checksum of its content',
      );
  }

  private hasTrailer(): boolean {
    const view = new DataView(this.recent.buffer, this.recent.byteOffset, this.recent.length);
    for (let at = view.byteLength - 8; at >= 0; at--) {
      if (view.getInt32(at, true) === this.crc && view.getInt32(at + 4, true) === this.size) return true;
    }
    return false;
  }
}
