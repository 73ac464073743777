import { randomVectors } from '../../dist/index.js';

/** Distinct vectors with half of their optional metrics set, as the flat strings that reading a file gives. */
export function distinctVectors(system, size) {
  const vectors = new Set();
  for (const vector of randomVectors({ system, groups: 'all', seed: 'bench' })) {
    if (vectors.add(String(vector)).size === size) return JSON.parse(JSON.stringify([...vectors]));
  }
}
