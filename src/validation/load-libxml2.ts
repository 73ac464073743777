/**
 * libxml2-wasm has top-level await, which a static import would pass on to everyone who requires this package.
 * For browsers the build replaces this file: see `scripts/build-web.js`.
 */
export const loadLibxml2 = (): Promise<typeof import('libxml2-wasm')> => import('libxml2-wasm');
