// Public order logs, which are not part of the project. These tests run where ../shared/orders holds them.
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { fit, replay } from '../../src/index.js';

const folder = fileURLToPath(new URL('../../../shared/orders/', import.meta.url));

describe.skipIf(!existsSync(folder))('real logs', () => {
  test.each([
    ['online-retail-top60.csv', 60, 385_500, 182, 'day'],
    ['french-bakery-till.csv', 231, 27_259, 20, 'day'],
    ['groceries.csv', 167, 38_765, 729, 'day'],
    ['carparts-wide.csv', 2674, 66_194, 51, 'month'],
  ])('%s fits, with no options, to %d items and %d units in %d slots', async (name, ...totals) => {
    const { rows, slot } = await fit(folder + name);
    expect([rows.length, rows.reduce((sum, { units }) => sum + units, 0), rows[0].slots, slot]).toEqual(totals);
  });

  test.each([
    [6, 25_099.7165],
    [7, 22_076.4189],
  ])('with %d servers, round robin costs %d on the retail log, and the index less', async (servers, cost) => {
    const { summary } = await replay(`${folder}online-retail-top60.csv`, {
      servers,
      rules: ['round-robin', 'whittle'],
    });
    expect(summary[0].total_cost).toBeCloseTo(cost, 6);
    expect(summary[1].total_cost).toBeLessThan(cost);
  });
});
