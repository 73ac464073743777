/** Deflate expands at most about a thousandfold, so this bounds what one step unpacks. */
export const PACKED_SLICE = 16 * 1024;

/** Small enough that the decoded text is an ordinary short-lived string for the garbage collector. */
export const TEXT_SLICE = 60 * 1024;

export function* slices<Data extends string | Uint8Array>(data: Data, size: number): Generator<Data> {
  for (let at = 0; at < data.length; at += size) {
    yield (typeof data === 'string' ? data.slice(at, at + size) : data.subarray(at, at + size)) as Data;
  }
}
