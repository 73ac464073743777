import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Decoder, decodeWhole } from '../../src/core/decode.js';

test('long text decodes as it was written, wherever its other characters stand', () => {
  const run = fc
    .tuple(fc.constantFrom('a', 'a', 'é', '€', '😀', '\ufeff'), fc.nat(700))
    .map(([char, count]) => char.repeat(count));
  fc.assert(
    fc.property(fc.array(run, { minLength: 20, maxLength: 60 }), (runs) => {
      const text = `{${runs.join('')}`;
      expect(decodeWhole(Buffer.from(text))).toEqual({ text, issues: [] });
      expect(decodeWhole(Buffer.concat([Buffer.from(text), Buffer.of(0x80, 0x20)]))).toMatchObject({
        text: `${text}€ `,
        issues: [{ code: 'encoding-assumed' }],
      });
    }),
  );
});

test('a bad byte after an accented chunk is read as Windows-1252, and the next chunk is whole', () => {
  const chunks = [Buffer.from('Zoë '), Buffer.from([0x41, 0xe9]), Buffer.from('é, Zoë '), Buffer.from([0x41, 0xe9])];
  const decoder = new Decoder(chunks[0]);
  expect(chunks.map((chunk, index) => decoder.decode(chunk, index === 3)).join('')).toBe('Zoë Aéé, Zoë Aé');
});
