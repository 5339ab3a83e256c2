import { expect, test } from 'vitest';
import { percent } from '../../src/text/figures.js';
import { unitsOf } from '../../src/text/units.js';

test.each([
  [0.12345, '12%'],
  [0.00043, '0.043%'],
  [0.8996, '89.9%'],
  [0.9496, '94.9%'],
  [19 / 20, '95%'],
  [1 - 1e-15, '99.9%'],
  [1, '100%'],
])('a share of %d reads %s, and never as a target that it missed', (share, text) => {
  expect(percent(share)).toBe(text);
});

test.each([
  [5.533, 'EUR', '€5.50'],
  [4321, 'CHF', '4,300 CHF'],
  [0.0456, 'USD', '$0.046'],
  [5.533, undefined, '5.5'],
])('about %d in %s reads %s', (amount, currency, text) => {
  expect(unitsOf({ currency }).roughMoney(amount)).toBe(text);
});
