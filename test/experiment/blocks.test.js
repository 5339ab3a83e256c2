// Replays: their intervals, and the row of what really happened.
import { expect, test } from 'vitest';
import { compareOnHistory } from '../../src/experiment/compare.js';
import { buildModel } from '../../src/index.js';
import { coverage } from '../support/replay-coverage.js';
import { steady } from '../support/traces.js';

test('the interval holds the mean excess in about 95% of synthetic histories', async () => {
  const { given, held } = await coverage(
    { buildModel, compareOnHistory },
    { items: 12, servers: 3, slots: 150, histories: 200 },
  );
  expect(given).toBe(1);
  expect(held).toBeGreaterThan(0.9);
  expect(held).toBeLessThan(0.995);
});

const everySlot = (slots, units) => ({
  slots: Array.from({ length: slots }, (_, at) => at + 1),
  units: new Array(slots).fill(units),
});
const unequal = buildModel({ servers: 1, buffers: [steady('a', { holdingCost: 50 }), steady('b'), steady('c')] });
const replayed = (slots) =>
  compareOnHistory(
    unequal,
    { history: [1, 1, 1].map((units) => everySlot(slots, units)), slots },
    { rules: ['whittle', 'round-robin'] },
  );

test('a history of a few slots has no interval, and names no winner', async () => {
  const { summary, verdict } = await replayed(6);
  expect(summary[1].excess_per_slot).toBeGreaterThan(0);
  expect(summary[1]).toMatchObject({ excess_low: null, excess_high: null });
  expect(verdict[0]).toMatch(/too short to name a best rule/);
  expect(verdict.join()).not.toMatch(/cheapest|saves/);
});

test('a long one names it', async () => {
  const { summary, verdict } = await replayed(600);
  expect(summary[1].excess_low).toBeGreaterThan(0);
  expect(verdict[0]).toMatch(/^whittle is cheapest/);
});

test('a lead with zero inside its interval is a tie', async () => {
  const model = buildModel({ servers: 1, buffers: [steady('a', { holdingCost: 9 }), steady('b'), steady('c')] });
  const history = [1, 2, 3].map((at) => ({ slots: [40 * at + at], units: [5] }));
  const { summary, verdict } = await compareOnHistory(
    model,
    { history, slots: 200 },
    { rules: ['whittle', 'round-robin'] },
  );
  expect(summary[1].excess_per_slot).not.toBe(0);
  expect(summary[1].excess_low * summary[1].excess_high).toBeLessThan(0);
  expect(verdict[0]).toMatch(/cannot be told apart/);
});

test('what really happened is charged by hand', async () => {
  const model = buildModel({
    servers: 1,
    buffers: [steady('a', { holdingCost: 2, dueWithin: 2, lateCost: 10, visitCost: 100 })],
  });
  const orders = [
    { ordered: 1, shipped: 1, units: 1 },
    { ordered: 1, shipped: 5, units: 3 },
    { ordered: 3, shipped: 5, units: 2 },
    { ordered: 4, shipped: 9, units: 1 },
    { ordered: 5, shipped: Infinity, units: 4 },
  ];
  const history = [{ slots: [1, 3, 4, 5], units: [4, 2, 1, 4] }];
  const { summary, timeline, verdict } = await compareOnHistory(
    model,
    { history, slots: 6, shipments: [orders] },
    { rules: ['round-robin'] },
  );
  expect(summary[1]).toMatchObject({
    rule: 'actual',
    total_cost: 2 * (3 * 4 + 2 * 2 + 2 + 4) + 10 * 3 * 2 + 2 * 100,
    units_cleared: 6,
    units_left: 5,
    visits_per_slot: 2 / 6,
    on_time_share: 3 / 7,
    wait_p50: 2,
  });
  const costs = timeline.filter(({ rule }) => rule === 'actual').map(({ cumulative_cost }) => cumulative_cost);
  expect(costs).toEqual([100, 106, 112, 152, 294, 304]);
  expect(verdict.join(' ')).toMatch(
    /cannot ship in the slot of the order, and round-robin made 1 visits a slot where you made 0.333/,
  );
});
