import { expect, test } from 'vitest';
import { readNumber } from '../../src/input/numbers.js';

test.each([
  ['1234.5', 'point', 1234.5],
  ['1,234.5', 'point', 1234.5],
  ['1.234,5', 'comma', 1234.5],
  ['1\u00a0234,5', 'comma', 1234.5],
  ["1'234.50", 'point', 1234.5],
  ['12,34,567', 'point', 1234567],
  ['1,000', 'comma', 1],
  ['$1,234.50', 'point', 1234.5],
  ['12,50 €', 'comma', 12.5],
  ['CHF 12.–', 'point', 12],
  ['-£3', 'point', -3],
  ['(3)', 'point', -3],
  ['3-', 'point', -3],
  ['−3', 'point', -3],
  ['7%', 'point', 0.07],
  ['12,5 %', 'comma', 0.125],
  ['1.5E+03', 'point', 1500],
  ['.5', 'point', 0.5],
  ['１２', 'point', 12],
  ['12 pcs', 'point', 12],
])('%s with a decimal %s is %d', (text, decimal, value) => {
  expect(readNumber(text, decimal)).toBe(value);
});

test.each([
  '',
  '.',
  '-',
  '€',
  '%',
  'e5',
  '1,5',
  '1,23,4',
  '0,123',
  '1.2.3',
  '0x10',
  'Infinity',
  '1e999',
  '3 or 4',
  '2-3',
])('%j is no number with a decimal point', (text) => expect(readNumber(text, 'point')).toBeNaN());
