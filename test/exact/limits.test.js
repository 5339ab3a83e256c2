// The optimum and the rules' exact costs where a visit clears only so much, or a server must set up.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { exactCost } from '../../src/analysis/exact-cost.js';
import { buildModel, solve } from '../../src/index.js';
import { steady } from './models.js';

const { small } = JSON.parse(readFileSync(new URL('../fixtures/floor-cases.json', import.meta.url), 'utf8'));
const seen = (servers, ...buffers) => buildModel({ servers, visibility: 'always', buffers });
const cost = async (name, model, horizon) => (await exactCost({ name }, model, horizon)).cost;
const queue = (name, holdingCost, rate, more) =>
  steady(name, holdingCost, { clearLimit: 1, arrivals: { rate }, ...more });
const meanContent = (load) => load + load ** 2 / (2 * (1 - load));

test.each(small)('the optimum of $name is that of the reference', async ({ model, expected }) => {
  expect(await cost('optimal', buildModel(model))).toBeCloseTo(expected.optimal, 5);
});

describe('a limit', () => {
  test.each([0.3, 0.7, 0.9])('of 1 at a Poisson rate of %f gives the textbook mean content', async (rate) => {
    for (const rule of ['optimal', 'costliest', 'round-robin'])
      expect(await cost(rule, seen(1, queue('q', 1, rate))), rule).toBeCloseTo(meanContent(rate), 6);
  });

  test('of 1 everywhere makes the greatest holding cost first optimal', async () => {
    // Under strict priority, the dearest buffers together are one queue that the others do not affect.
    const model = seen(1, queue('cheap', 1, 0.25), queue('dear', 4, 0.1), queue('middle', 2, 0.15));
    const wanted = 2 * meanContent(0.1) + meanContent(0.25) + meanContent(0.5);
    expect(await cost('optimal', model)).toBeCloseTo(wanted, 6);
  });

  test('leaves units for the next open shift', async () => {
    // Open for two slots of three, it begins them with 2, 1 and 1 units.
    const model = seen([1, 1, 0], steady('b', 1, { clearLimit: 2 }));
    for (const rule of ['optimal', 'longest-queue', 'oldest-first', 'round-robin'])
      expect(await cost(rule, model), rule).toBeCloseTo(4 / 3, 8);
  });

  test('clears a backlog over a horizon, during which a full buffer admits nothing', async () => {
    // It holds 7, 4, 3 and 2, and turns away the first slot's 2.
    const model = seen(1, steady('b', 1, { capacity: 7, initialBacklog: 7, batch: 2, clearLimit: 3, lossCost: 10 }));
    for (const rule of ['optimal', 'costliest', 'round-robin'])
      expect(await cost(rule, model, 4), rule).toBeCloseTo(36, 9);
  });

  test('that a timetable cannot keep up with costs without end', async () => {
    expect(await cost('round-robin', seen(1, queue('busy', 1, 0.6), queue('quiet', 1, 0.1)))).toBe(Infinity);
  });

  test.each([
    ['in all', seen(1, queue('a', 1, 0.6), queue('b', 1, 0.6)), /load of 1\.2/],
    ['at one buffer', seen(3, queue('a', 1, 1), queue('b', 1, 0.1)), /load of 1/],
    ['at two buffers', seen([3, 1], queue('a', 1, 0.8), queue('b', 1, 0.8), queue('c', 1, 0.1)), /load of 1\.07/],
  ])('with an overload %s has a total, but no long-run cost', async (_, model, reason) => {
    await expect(cost('optimal', model)).rejects.toThrow(reason);
    const demand = model.buffers.reduce((sum, { arrivals }) => sum + arrivals.rate, 0);
    expect(await cost('optimal', model, 2)).toBeCloseTo(demand, 6);
  });
});

describe('a change-over', () => {
  const stocked = (name, more) => steady(name, 1, { arrivals: { probability: 0 }, initialBacklog: 5, ...more });

  test('pauses between shifts, and is paid for once', async () => {
    // Set up in slots 1 and 3, it is visited in 5 and 7, and holds 5, 5, 5, 5, 5, 2 and 2.
    const model = seen([1, 0], stocked('b', { clearLimit: 3, changeover: 2, changeoverCost: 4 }));
    expect(await cost('optimal', model, 20)).toBeCloseTo(29 + 4, 9);
  });

  test('is not made if the horizon ends before it pays', async () => {
    expect(await cost('optimal', seen(1, stocked('b', { changeover: 1, changeoverCost: 6 })), 3)).toBeCloseTo(15, 9);
  });

  test('is lost by a visit to a buffer that has none', async () => {
    // By turns they cost 3 + 4 / 2. With two visits each, both hold 3, 1, 1 and 2, and one set-up lasts four slots.
    expect(await cost('optimal', seen(1, steady('a', 1, { changeoverCost: 4 }), steady('b', 1)))).toBeCloseTo(
      (7 + 7 + 4) / 4,
      7,
    );
  });
});

test.each([
  [{ dueWithin: 2, lateCost: 1 }, {}, /has a lateCost/],
  [{ patience: 3 }, {}, /has a patience/],
  [{ sendTo: 'b' }, {}, /has a next stage/],
  [{ arrivals: { rate: [0.1, 0.3] } }, {}, /repeats in a cycle/],
  [{ clearLimit: 2 }, { visibility: 'on-visit' }, /clearLimit, .* only with visibility: always/],
  [{ changeover: 1 }, { visibility: 'on-visit' }, /change-over, .* only with visibility: always/],
  [{ changeoverCost: 1 }, { servers: [1, 2] }, /change-over, .* only with one server/],
  [
    {},
    {
      servers: undefined,
      teams: [
        { name: 'x', servers: 1, serves: ['a'] },
        { name: 'y', servers: 1 },
      ],
    },
    /teams/,
  ],
])('a buffer with %j in a model with %j gets no exact cost, and the reason', async (fields, more, reason) => {
  const buffers = [steady('a', 1, fields), steady('b', 1)];
  const model = buildModel(JSON.parse(JSON.stringify({ servers: 1, visibility: 'always', buffers, ...more })));
  const { rows, notices } = await solve(model, { rules: ['round-robin'], horizon: 5 });
  expect(rows.map((row) => row.total_cost)).toEqual([null, null]);
  expect(notices[0]).toMatch(reason);
});
