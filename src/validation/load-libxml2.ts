/** The build replaces this file with one that holds libxml2-wasm itself: see `scripts/build-web.js`. */
export const loadLibxml2 = (): Promise<typeof import('libxml2-wasm')> => import('libxml2-wasm');
