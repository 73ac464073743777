// Stands in for the one function that encoding-sniffer takes from @exodus/bytes. That package would bring 190 kB of
// tables into every bundle, and fails as it loads where there is no global TextEncoder, as under Jest's jsdom.
import { textCodecs } from '../dist/core/host.js';

export function labelToName(label) {
  if (label === 'utf-8') return label;
  try {
    return new (textCodecs().TextDecoder)(label).encoding.toUpperCase();
  } catch {
    return null;
  }
}
