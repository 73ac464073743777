/** Deflate expands at most about a thousandfold, so this bounds what one step unpacks. */
const PACKED_SLICE = 8 * 1024;

/** Small enough that the decoded text is an ordinary short-lived string for the garbage collector. */
export const TEXT_SLICE = 60 * 1024;

export function* slices<Data extends string | Uint8Array>(data: Data, size: number): Generator<Data> {
  for (let at = 0; at < data.length; at += size) {
    yield (typeof data === 'string' ? data.slice(at, at + size) : data.subarray(at, at + size)) as Data;
  }
}

/** Copies, since unpackers hold on to what they are given and a stream may reuse its buffer. */
export function* packedSlices(bytes: Uint8Array): Generator<Uint8Array> {
  for (const slice of slices(bytes, PACKED_SLICE)) yield new Uint8Array(slice);
}
