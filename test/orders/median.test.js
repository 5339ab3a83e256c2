import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Median } from '../../src/orders/log/median.js';

test('is the middle of the sorted values, in a few passes, however they are spread', () => {
  const spreads = [
    (u) => u,
    (u) => Math.round(u * 300) / 100,
    (u) => 10 ** (30 * u - 15),
    (u) => 1 + u * 1e-12,
    (u, i) => (i % 2) * 1e9 + u,
  ];
  const draws = fc.array(fc.nat(1e9), { minLength: 1, maxLength: 6000, size: 'max' });
  const property = fc.property(draws, fc.constantFrom(...spreads), (drawn, spread) => {
    const values = drawn.map((draw, i) => spread(draw / 1e9, i));
    const median = new Median();
    let found;
    for (let pass = 0; pass < 6 && found === undefined; pass++) {
      for (const value of values) median.add(value);
      found = median.finish();
    }
    values.sort((a, b) => a - b);
    expect(found).toBe((values[(values.length - 1) >> 1] + values[values.length >> 1]) / 2);
  });
  fc.assert(property, { seed: 4, numRuns: 100, endOnFailure: true });
});
