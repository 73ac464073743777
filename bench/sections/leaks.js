import assert from 'node:assert/strict';
import { fromJson, fromXml, randomVectors, toJson, toXml, validate } from '../../dist/index.js';
import { report } from '../support/measure.js';

// The engine keeps its memory to itself, so catch it as it is created.
const memories = [];
const { instantiate } = WebAssembly;
WebAssembly.instantiate = async (...args) => {
  const result = await instantiate(...args);
  memories.push(
    ...Object.values((result.instance ?? result).exports).filter((item) => item instanceof WebAssembly.Memory),
  );
  return result;
};

function usage() {
  globalThis.gc();
  return {
    heap: process.memoryUsage().heapUsed,
    WebAssembly: memories.reduce((bytes, memory) => bytes + memory.buffer.byteLength, 0),
  };
}

async function growth(what, times, work) {
  const vectors = randomVectors({ groups: 'all', seed: what });
  for (let i = 0; i < 5000; i++) await work(String(vectors.next().value), i);
  const before = usage();
  for (let i = 0; i < times; i++) await work(String(vectors.next().value), i);
  for (const [kind, bytes] of Object.entries(usage())) {
    const megabytes = (bytes - before[kind]) / 1e6;
    if (bytes > 0) report(`${what}: ${kind} grew by`, `${megabytes.toFixed(2)} MB`);
  }
}

await growth('1,000,000 vectors to JSON and XML and back', 1_000_000, (vector) => {
  assert.equal(String(fromXml(toXml(fromJson(toJson(vector))))), vector);
});
await growth('100,000 XML documents validated, a tenth invalid', 100_000, async (vector, i) => {
  const isBroken = i % 10 === 0;
  assert.equal((await validate(toXml(vector).replace('<scope>', isBroken ? '<scope>X' : '$&'))).valid, !isBroken);
});
assert.ok(memories.length > 0, 'the WebAssembly memory was not seen');
