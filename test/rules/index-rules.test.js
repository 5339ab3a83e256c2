// The index rules and the bound on a floor, against the reference answers and the simple rules.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import * as library from '../../src/index.js';
import { FAMILIES, geometricMean, overSimple } from '../support/gaps.js';

const { buildModel, compare, lowerBound } = library;
const { small, large } = JSON.parse(readFileSync(new URL('../fixtures/floor-cases.json', import.meta.url), 'utf8'));

async function costsOf(definition, rules, horizon) {
  const { summary } = await compare(buildModel(definition), {
    rules,
    horizon,
    warmup: 700,
    replications: 2,
    threads: 1,
    timeline: false,
  });
  return summary.map((row) => row.cost_per_slot);
}

test.each([...small, ...large])('the bound of $name', ({ name, model, expected }) => {
  const { cost } = lowerBound(buildModel(model));
  if (!name.startsWith('changeover')) return expect(Math.abs(cost - expected.lowerBound)).toBeLessThan(1e-3);
  expect(cost).toBeGreaterThan(0.99 * expected.lowerBound);
  expect(cost).toBeLessThan(expected.optimal ?? expected.gainRule);
});

test.each(large)('on $name both rules come close to the prototype', async ({ model, expected }) => {
  const [gain, whittle] = await costsOf(model, ['gain', 'whittle'], 50_000);
  expect(gain).toBeLessThan(1.02 * expected.gainRule);
  expect(whittle).toBeLessThan(1.1 * expected.gainRule);
});

describe.each([true, false])('with visible contents %s, the better index rule', (isVisible) => {
  test.each(['late costs', 'closed weekends', 'two stages'])(
    'is on average no worse than the best simple one with %s',
    async (name) => {
      const ratios = [];
      for (const seed of [1, 2, 3])
        ratios.push(
          Math.min(...(await overSimple(library, FAMILIES[name](seed, isVisible), ['whittle', 'gain'], 2100))),
        );
      expect(geometricMean(ratios)).toBeLessThanOrEqual(1);
      expect(Math.max(...ratios)).toBeLessThan(1.02);
    },
  );
});

test('units are held back from a busy stage where waiting is dear', async () => {
  const buffers = [
    { name: 'cut', holdingCost: 0.1, clearLimit: 12, arrivals: { probability: 0.1 }, batch: 16, sendTo: 'sew' },
    { name: 'sew', holdingCost: 5, clearLimit: 2 },
  ];
  const model = { servers: 2, visibility: 'always', defaults: { capacity: 'unlimited' }, buffers };
  const [gain, whittle, always] = await costsOf(model, ['gain', 'whittle', 'costliest'], 10_000);
  expect(Math.max(gain, whittle)).toBeLessThan(0.7 * always);
});

test('a stage at which waiting is free is still served', async () => {
  const buffers = [
    { name: 'cut', holdingCost: 0, clearLimit: 6, arrivals: { rate: 1 }, sendTo: 'sew' },
    { name: 'sew', holdingCost: 1, clearLimit: 6 },
  ];
  const model = buildModel({ servers: 1, visibility: 'always', defaults: { capacity: 'unlimited' }, buffers });
  const { summary } = await compare(model, { rules: ['gain', 'whittle'], horizon: 2000, replications: 1, threads: 1 });
  for (const row of summary) expect(row.served_share).toBeGreaterThan(0.98);
});

const HINDRANCES = [{ changeover: 2 }, { changeoverCost: 3 }, { changeover: 1, changeoverCost: 1 }].flatMap((setUp) =>
  [{}, { clearLimit: 3 }].flatMap((limit) =>
    [{ capacity: 'unlimited' }, { capacity: 6, lossCost: 20 }].map((room) => ({ ...setUp, ...limit, ...room })),
  ),
);

test.each(HINDRANCES)('change-overs leave a bound between that without them and the rules: %j', async (fields) => {
  const withFields = (more) => ({
    servers: 1,
    visibility: 'always',
    buffers: [{ name: 'item', count: 3, holdingCost: 1, arrivals: { probability: 0.2 }, ...fields, ...more }],
  });
  const { cost } = lowerBound(buildModel(withFields()));
  expect(cost).toBeGreaterThan(lowerBound(buildModel(withFields({ changeover: 0, changeoverCost: 0 }))).cost);
  expect(cost).toBeLessThan(Math.min(...(await costsOf(withFields(), ['whittle', 'gain'], 5000))));
});

test('a long change-over still has a bound of the size that polling theory gives', () => {
  const buffers = [
    { name: 'item', count: 3, holdingCost: 1, capacity: 'unlimited', changeover: 100, arrivals: { probability: 0.3 } },
  ];
  // Taken in turn, each waits half a round of 3 × 101 slots.
  const inTurn = (3 * 0.3 * 303) / 2;
  const { cost } = lowerBound(buildModel({ servers: 1, visibility: 'always', buffers }));
  expect(cost).toBeGreaterThan(0.9 * inTurn);
  expect(cost).toBeLessThan(1.01 * inTurn);
});
