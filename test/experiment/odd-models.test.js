import { describe, expect, test } from 'vitest';
import { buildModel, compare, indexTable, InputError, run } from '../../src/index.js';
import { steady } from '../support/traces.js';

const RULES = ['whittle', 'myopic', 'likeliest-full', 'oldest-first', 'round-robin', 'random', 'relaxed', 'rota'];
const QUICK = { horizon: 100, warmup: 10, replications: 2 };
const coin = (name, traits) => steady(name, { capacity: 1, arrivals: { probability: 0.5 }, ...traits });
const costs = async (servers, buffers, options) =>
  (await compare(buildModel({ servers, buffers }), { ...QUICK, ...options })).summary.map((row) => row.cost_per_slot);

describe.each(['on-visit', 'always'])('with visibility %s, every rule gives numbers for', (visibility) => {
  test.each([
    ['no servers', 0, {}],
    ['no servers and no limit', 0, { capacity: 'unlimited' }],
    ['more servers than buffers', 9, {}],
    ['probability 0', 1, { arrivals: { probability: 0 }, initialBacklog: 1 }],
    ['probability 1', 1, { arrivals: { probability: 1 }, capacity: 3 }],
    ['probability 1e-9', 1, { arrivals: { probability: 1e-9 }, capacity: 4 }],
    ['probability 1e-300', 1, { arrivals: { probability: 1e-300 }, capacity: 4 }],
    ['rate 0', 1, { arrivals: { rate: 0 }, capacity: 4 }],
    ['a rate far above the capacity', 1, { arrivals: { rate: 1e6 }, capacity: 4, lossCost: 1 }],
    ['cost 0', 1, { holdingCost: 0, capacity: 'unlimited' }],
    ['only a loss cost', 1, { holdingCost: 0, capacity: 5, lossCost: 3 }],
    ['the largest costs and capacity', 1, { holdingCost: 1e15, lossCost: 1e15, capacity: 1e12 }],
    ['batches in the thousands', 1, { capacity: 20_000, lossCost: 1, batch: { sizes: { 999: 1, 2500: 1, 7001: 1 } } }],
    ['a curve that levels off below 1', 1, { arrivals: { fillCurve: [0, 0.3, 0.3] } }],
    ['a curve that never rises', 1, { arrivals: { fillCurve: [0, 0] } }],
    ['bursts that never end', 1, { arrivals: { markov: { afterQuiet: 0.2, afterOrder: 1 } }, capacity: 3 }],
    ['a visit that pays after 1e150 slots', 1, { holdingCost: 1e-300, capacity: 'unlimited', visitCost: 5 }],
    ['a visit that never pays', 1, { visitCost: 1e6 }],
  ])('%s', async (_, servers, traits) => {
    const model = buildModel({ servers, visibility, buffers: [coin('odd', traits), coin('plain')] });
    const result = await compare(model, { ...QUICK, rules: RULES });
    const values = [...result.summary, ...result.buffers]
      .flatMap(Object.values)
      .filter((value) => typeof value === 'number');
    expect(values.filter((value) => !Number.isFinite(value))).toEqual([]);
    expect(indexTable(model).rows.flatMap(Object.values).filter(Number.isNaN)).toEqual([]);
    expect([...result.verdict, ...result.notices].join(' ')).not.toMatch(/NaN|Infinity|undefined|null/);
  });
});

test('with no servers a buffer fills and stays full', async () => {
  expect(await costs(0, [steady('a', { capacity: 3, holdingCost: 2, lossCost: 5 })])).toEqual([11, 11, 11, 11]);
});

test('with a server for every buffer, each unit waits one slot', async () => {
  expect(await costs(5, [steady('a', { batch: 2 }), steady('b')])).toEqual([3, 3, 3, 3]);
});

test('a curve that levels off below 1 fills only that share of buffers left alone', async () => {
  const [cost] = await costs(0, [coin('a', { count: 10_000, arrivals: { fillCurve: [0, 0.3, 0.3] } })], {
    rules: ['whittle'],
  });
  expect(Math.abs(cost - 3000)).toBeLessThan(4 * Math.sqrt((10_000 * 0.21) / 2));
});

test('a horizon of 1 from empty costs nothing, and is not said to beat the bound', async () => {
  const { summary, verdict } = await compare(buildModel({ servers: 1, buffers: [coin('a'), coin('b')] }), {
    horizon: 1,
  });
  expect(summary.map((row) => row.total_cost)).toEqual([0, 0, 0, 0]);
  expect(verdict.join(' ')).toContain('too short to show the long run');
});

test('one replication gives no interval', async () => {
  const { summary, buffers, notices } = await compare(buildModel({ servers: 1, buffers: [coin('a')] }), {
    replications: 1,
  });
  expect([summary[1].cost_ci95, summary[1].excess_ci95, buffers[0].cost_ci95]).toEqual([null, null, null]);
  expect(notices.join(' ')).toContain('no interval');
});

describe('streams are distinct', () => {
  const model = buildModel({ servers: 1, buffers: [steady('a', { batch: { mean: 1e9 } })] });
  const fingerprints = async (options) =>
    (await run(model, { horizon: 3, ...options })).replications.map((row) => `${row.units_demanded} ${row.total_cost}`);

  test('over 10,000 replications', async () => {
    expect(new Set(await fingerprints({ replications: 10_000 })).size).toBe(10_000);
  });

  test('over seeds that agree in their lowest 32 bits, and over seed and replication swapped', async () => {
    const seeds = [0, 1, 2, 2 ** 32, 2 ** 32 + 1, 2 ** 52 + 1, Number.MAX_SAFE_INTEGER];
    expect(new Set((await Promise.all(seeds.map((seed) => fingerprints({ seed, replications: 3 })))).flat()).size).toBe(
      21,
    );
  });
});

test('buffers named 10, 007 and __proto__ keep their names and their order', async () => {
  const names = ['10', '007', '__proto__', 'constructor', '2'];
  const { buffers } = await run(buildModel({ servers: 1, buffers: names.map((name) => coin(name)) }), QUICK);
  expect(buffers.map((row) => row.buffer)).toEqual(names);
});

test('units are counted exactly past 2^31, and a run that would pass 2^53 is refused', async () => {
  const model = buildModel({ servers: 1, buffers: [steady('a', { batch: 999_999_999 })] });
  const { summary } = await run(model, { horizon: 10_000, warmup: 0, replications: 1 });
  expect(summary[0]).toMatchObject({ units_demanded: 9_999_999_990_000, total_cost: 9999 * 999_999_999 });
  await expect(run(model, { horizon: 1e8 })).rejects.toThrow(/every unit is counted exactly/);
});

test('a run of more than 2^31 slots is refused', async () => {
  const model = buildModel({ servers: 1, buffers: [coin('a')] });
  await expect(run(model, { horizon: 2 ** 31 })).rejects.toThrow(InputError);
  await expect(run(model, { horizon: 1.9e9 })).rejects.toThrow(/the most is 2,000,000,000/);
});

test('an arm too large to tabulate is refused by name, and rules that need no index still run', async () => {
  const model = buildModel({ servers: 1, buffers: [coin('bulk', { capacity: 1e9, batch: { mean: 1e8 } }), coin('b')] });
  await expect(run(model, QUICK)).rejects.toThrow(/"bulk" has too many possible contents/);
  const { bound, notices } = await run(model, { ...QUICK, rule: 'round-robin' });
  expect([bound, notices.join(' ')]).toEqual([null, expect.stringContaining('no lower bound')]);
});
