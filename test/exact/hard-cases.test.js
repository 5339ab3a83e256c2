// Costs worked out by hand, for chains that are periodic, split, stiff or unbounded.
import { describe, expect, test } from 'vitest';
import { Budget } from '../../src/exact/budget.js';
import { Chain } from '../../src/exact/chains/chain.js';
import { longRunCost } from '../../src/exact/chains/long-run.js';
import { buildModel, compare, solve } from '../../src/index.js';
import { costs, flag, steady } from './models.js';

const model = (servers, ...buffers) => buildModel({ servers, buffers });
const ALL = ['whittle', 'myopic', 'oldest-first', 'round-robin', 'rota'];

describe('the long run', () => {
  test('steady demand on N equal buffers costs 1 + … + N, however many they are', async () => {
    const found = await costs(model(1, steady('b', 1, { count: 40 })), { rules: ALL });
    for (const rule of ALL) expect(found[rule], rule).toBe(820);
  });

  test('a closed shift lengthens the wait', async () => {
    // Visited in one slot of three, it holds 1, 2 and 3.
    const found = await costs(model([1, 0, 0], steady('b', 1)), { rules: ALL });
    expect(Object.values(found)).toEqual(Array(7).fill(2));
  });

  test('a visit cost of 6 makes every third or fourth slot best', async () => {
    // (1 + 2 + 3 + 6) / 3, against 1 + 6 in every slot.
    const found = await costs(model(1, steady('b', 1, { visitCost: 6 })), { rules: ['whittle', 'round-robin'] });
    expect(found).toEqual({ 'lower-bound': 4, optimal: 4, whittle: 4, 'round-robin': 7 });
  });

  test('with a server each, a buffer of chance q is full for q / (1 + q) of the time', async () => {
    const buffers = Array.from({ length: 50 }, (_, at) => flag(`b${at}`, 1, (at + 1) / 50));
    const wanted = buffers.reduce((sum, { arrivals: { probability: q } }) => sum + q / (1 + q), 0);
    const found = await costs(model(60, ...buffers), { rules: ['whittle', 'oldest-first', 'round-robin'] });
    for (const [policy, cost] of Object.entries(found)) expect(cost, policy).toBeCloseTo(wanted, 7);
  });

  test('with no servers each buffer ends where its curve does', async () => {
    const level = { name: 'level', holdingCost: 10, capacity: 1, arrivals: { fillCurve: [0, 0.3, 0.3] } };
    const found = await costs(model(0, flag('b', 2, 0.001), level), { rules: ALL });
    expect(Object.values(found)).toEqual(Array(7).fill(5));
  });

  test('a buffer that is never visited costs its full price, however slowly it fills', async () => {
    const found = await costs(model(1, steady('dear', 50), steady('other', 50), flag('slow', 1e-5, 1e-4)), {
      rules: ['whittle'],
    });
    expect(found.whittle).toBeCloseTo(150 + 1e-5, 7);
    expect(found.optimal).toBeCloseTo(150 + 1e-5, 7);
  });

  test('an unlimited buffer that is never visited has no long-run cost', async () => {
    const level = { name: 'level', holdingCost: 1, capacity: 9, arrivals: { probability: 1 }, batch: 9 };
    const { rows, notices } = await solve(model(1, steady('b', 1), { ...level, count: 2 }), {
      rules: ['likeliest-full'],
    });
    expect(rows.at(-1)).toEqual({ policy: 'likeliest-full', cost_per_slot: null });
    expect(notices[0]).toMatch(/likeliest-full: an unlimited buffer is never visited/);
  });

  test('where chance decides between two cycles, each counts by its chance', async () => {
    // State 0 leads to a cycle that costs 2 and 4 by turns, or to a state that costs 10.
    const chain = new Chain();
    for (const [cost, ...edges] of [
      [99, [1, 0.25], [3, 0.25], [0, 0.5]],
      [2, [2, 1]],
      [4, [1, 1]],
      [10, [3, 1]],
    ]) {
      for (const [target, chance] of edges) chain.addEdge(target, chance);
      chain.addState(0, Float64Array.of(1, cost, 0, 0));
    }
    expect((await longRunCost(chain, new Budget())).cost).toBeCloseTo(6.5, 10);
  });

  test('a hidden backlog that no demand follows is cleared by the optimum, but not by the index', async () => {
    const stale = flag('stale', 3, 0, { initialBacklog: 1 });
    const busy = model(1, steady('b', 1), steady('c', 1), stale);
    const exact = await costs(busy, { rules: ['whittle'] });
    expect(exact).toMatchObject({ optimal: 3, whittle: 6 });
    const { summary } = await compare(busy, { rules: ['optimal', 'whittle'], horizon: 100, replications: 1 });
    expect(summary.map((row) => row.cost_per_slot)).toEqual([3, 6]);
  });

  test('ties go to the greater age even far past the cut-off', async () => {
    // Each is surely full from age 1, so all priorities tie, and each waits its turn for 30 slots.
    const buffers = Array.from({ length: 30 }, (_, at) => flag(`b${at}`, at + 1, 1));
    const found = await costs(model(1, ...buffers), { rules: ['likeliest-full'] });
    expect(found['likeliest-full']).toBeCloseTo((465 * 29) / 30, 7);
  });

  test('a chain that changes its ways once in millions of slots still settles', async () => {
    const roomy = (name, holdingCost, rate) => ({ name, holdingCost, capacity: 12, arrivals: { rate } });
    const shop = model(1, roomy('a', 1, 0.5), roomy('b', 0.4, 0.3), roomy('c', 0.1, 0.3), roomy('d', 0.1, 0.2));
    const { rows, notices } = await solve(shop, { rules: ['whittle'] });
    expect(notices).toEqual([]);
    const [row] = (
      await compare(shop, { rules: ['whittle'], estimator: 'conditional', horizon: 50_000, replications: 2 })
    ).summary;
    expect(rows.at(-1).cost_per_slot).toBeCloseTo(row.cost_per_slot, 3);
  });

  test('merging equal buffers changes nothing', async () => {
    const part = { holdingCost: 1, capacity: 3, lossCost: 4, arrivals: { rate: 0.5 } };
    for (const visibility of ['on-visit', 'always']) {
      const rules = visibility === 'always' ? ['whittle', 'longest-queue', 'first-come'] : ['whittle', 'oldest-first'];
      const other = flag('other', 2.345, 0.3);
      const [together, apart] = [
        [{ name: 'a', ...part, count: 3 }, other],
        // A trace of a visit cost keeps these from sharing an arm.
        [...[1, 2, 3].map((at) => ({ name: `a${at}`, ...part, visitCost: at * 1e-200 })), other],
      ].map((buffers) => costs(buildModel({ servers: 1, visibility, buffers }), { rules }));
      for (const rule of rules) expect((await together)[rule], rule).toBeCloseTo((await apart)[rule], 7);
    }
  });
});

describe('a horizon', () => {
  test('the worked example costs 0, 6, 7 and 4 under round robin', async () => {
    const shop = model(1, { name: 'b', count: 2, holdingCost: 1, capacity: 4, arrivals: { probability: 1 }, batch: 3 });
    const totals = [];
    for (const horizon of [1, 2, 3, 4])
      totals.push((await costs(shop, { rules: ['round-robin'], horizon }))['round-robin']);
    expect(totals).toEqual([0, 6, 13, 17]);
  });

  test('a hidden backlog is charged until its first visit, and takes up room', async () => {
    // Holding 3, 4 and 4, it turns away 1, 2 and 2.
    const stocked = flag('b', 1, 1, { capacity: 4, batch: 2, lossCost: 10, initialBacklog: 3 });
    expect(await costs(model(0, stocked), { rules: ['whittle'], horizon: 3 })).toEqual({ optimal: 61, whittle: 61 });
    // Visited at once it holds 3, 2 and 2.
    expect(await costs(model(1, stocked), { rules: ['oldest-first'], horizon: 3 })).toEqual({
      optimal: 7,
      'oldest-first': 7,
    });
  });

  test('a billion slots take no longer than the cycle that they repeat', async () => {
    const found = await costs(model(1, steady('b', 1, { count: 2 })), { rules: ['whittle'], horizon: 1e9 });
    expect(found.whittle).toBe(0 + 2 + 3 * (1e9 - 2));
  });
});

describe('your own rule', () => {
  const shop = model(1, flag('a', 1, 0.3), flag('b', 2, 0.5), flag('c', 3, 0.1));

  test('ranking by age is oldest-first', async () => {
    const found = await costs(shop, { rules: ['oldest-first', { name: 'mine', priority: ({ age }) => age }] });
    expect(found.mine).toBeCloseTo(found['oldest-first'], 9);
  });

  test('ranking by visible content is longest-queue', async () => {
    const part = (name, rate) => ({ name, holdingCost: rate, capacity: 4, lossCost: 3, arrivals: { rate } });
    const seen = buildModel({
      servers: 1,
      visibility: 'always',
      buffers: [part('a', 0.4), part('b', 0.7), part('c', 1)],
    });
    const mine = { name: 'mine', priority: ({ content }) => content || -Infinity };
    const found = await costs(seen, { rules: ['longest-queue', mine] });
    expect(found.mine).toBeCloseTo(found['longest-queue'], 9);
  });

  test('one that reads the slot has an exact total, but no long-run cost', async () => {
    const turns = { name: 'turns', priority: ({ slot, buffer }) => Number((slot - 1) % 3 === buffer.position) };
    const totals = await costs(shop, { rules: ['round-robin', turns], horizon: 20 });
    expect(totals.turns).toBeCloseTo(totals['round-robin'], 9);
    const { rows, notices } = await solve(shop, { rules: [turns] });
    expect(rows.at(-1).cost_per_slot).toBeNull();
    expect(notices[0]).toMatch(/turns, because it reads the slot/);
  });

  test('its error stops the work', async () => {
    const broken = { name: 'broken', priority: ({ age }) => (age > 1 ? NaN : age) };
    await expect(solve(shop, { rules: [broken] })).rejects.toThrow(/rule "broken" returned/);
  });
});
