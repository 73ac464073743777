import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeWhole } from '../../src/core/decode.js';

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
