import { internalized } from './text.js';

/** Derives something from an object on first use, and keeps it for as long as that object lives. */
export function memoize<Key extends object, Value extends object>(derive: (key: Key) => Value): (key: Key) => Value {
  const derived = new WeakMap<Key, Value>();
  return (key) => {
    let value = derived.get(key);
    if (value === undefined) derived.set(key, (value = derive(key)));
    return value;
  };
}

const MAX_TEXTS = 5000;

/** The same for names from a document, of which there may be no end. */
export function memoizeText<Value>(derive: (text: string) => Value): (text: string) => Value {
  const derived = new Map<string, Value>();
  return (text) => {
    const known = derived.get(text);
    if (known !== undefined) return known;
    if (derived.size >= MAX_TEXTS) derived.clear();
    const value = derive(text);
    if (text.length < 200) derived.set(internalized(text), value);
    return value;
  };
}
