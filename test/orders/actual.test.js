import { expect, test } from 'vitest';
import { replay } from '../../src/index.js';
import { saved } from '../input/files.js';

const day = (number) => (number ? `2024-01-0${number}` : '');
// Holding costs are 1 for a and 2 for b. Days 5 to 8 are replayed, so the order of day 4 is not counted.
const LINES = [
  [1, 'a', 1, 100, 2],
  [2, 'b', 4, 200, 3],
  [4, 'a', 1, 100, 6],
  [5, 'a', 3, 100, 7],
  [5, 'b', 1, 200, 5],
  [6, 'b', 2, 200],
  [8, 'a', 7, 100, 9],
];
const LOG = saved([
  'date,item,quantity,price,shipped on',
  ...LINES.map(([ordered, item, units, price, shipped]) => [day(ordered), item, units, price, day(shipped)].join()),
]);
const OPTIONS = { servers: 1, rules: ['round-robin'], shipped: 'shipped on' };

test('the last row charges each unit from its order to its shipment, or to the last slot', async () => {
  const { summary, buffers, timeline, verdict } = await replay(LOG, OPTIONS);
  expect(summary.map(({ rule }) => rule)).toEqual(['round-robin', 'actual']);
  // Three of a wait on days 6 and 7, and two of b on days 7 and 8. Round robin costs 16.
  expect(summary[1]).toMatchObject({ total_cost: 14, excess_per_slot: -0.5, visits_per_slot: 2 / 4, mean_wait: 6 / 4 });
  expect(summary[1]).toMatchObject({ units_demanded: 13, units_cleared: 4, units_left: 9, served_share: 4 / 13 });
  const actual = (rows) => rows.filter(({ rule }) => rule === 'actual');
  expect(
    actual(buffers)
      .map(({ buffer, total_cost }) => [buffer, total_cost])
      .sort(),
  ).toEqual([
    ['a', 6],
    ['b', 8],
  ]);
  expect(actual(timeline).map(({ cumulative_cost }) => cumulative_cost)).toEqual([0, 3, 10, 14]);
  expect(verdict.join()).toMatch(
    /cannot ship in the day of the order, and round-robin made 1 visits? a day where you made 0.5/,
  );
});

test('late units are charged, and those that can no longer be on time are judged', async () => {
  const { summary } = await replay(LOG, { ...OPTIONS, dueWithin: 1, lateCost: 5 });
  // Five units are late for one day. The seven of the last day could still be on time.
  expect(summary[1]).toMatchObject({ total_cost: 14 + 25, late_cost_per_slot: 25 / 4, on_time_share: 1 / 6 });
});

test('a log with such a column suggests the flag', async () => {
  const { summary, notices } = await replay(LOG, { ...OPTIONS, shipped: undefined });
  expect(summary).toHaveLength(1);
  expect(notices.join()).toContain('--shipped "shipped on"');
});
