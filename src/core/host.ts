// What Node has and other hosts lack. It is asked for at run time, so that a bundle for browsers needs no stand-in.

export const nodeProcess = (globalThis as { process?: Partial<Pick<NodeJS.Process, 'getBuiltinModule'>> }).process;

/** Jest's jsdom hides the global `TextEncoder` and `TextDecoder`, but Node still has them. */
export const textCodecs = (): Pick<typeof globalThis, 'TextEncoder' | 'TextDecoder'> =>
  typeof TextDecoder === 'undefined' ? (nodeProcess!.getBuiltinModule!('node:util') as never) : globalThis;

/** Not `instanceof`: under a test runner, bytes may come from another realm. */
export const isBytes = (value: unknown): value is Uint8Array => ArrayBuffer.isView(value) && 'subarray' in value;

export const toUtf8 = (text: string): Uint8Array => new (textCodecs().TextEncoder)().encode(text);
