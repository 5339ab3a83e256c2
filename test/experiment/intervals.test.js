import { describe, expect, test } from 'vitest';
import { truncation } from '../../src/experiment/pilot.js';
import { estimate, pairedExcess } from '../../src/experiment/statistics.js';
import { buildModel, compare, run } from '../../src/index.js';
import { CASES, referenceCase } from '../support/reference.js';
import { steady } from '../support/traces.js';

const withCosts = CASES.filter(({ expected }) =>
  Object.keys(expected.costPerSlot ?? {}).some((rule) => rule !== 'optimal'),
);
const covers = ({ cost_per_slot, cost_ci95 }, exact) => Math.abs(cost_per_slot - exact) <= cost_ci95;

test("the half-width is Student's, and differences are paired", () => {
  // From tables: t is 12.7062 at 1 degree of freedom, and 2.7764 at 4.
  expect(estimate([1, 3]).margin).toBeCloseTo(12.7062, 4);
  expect(estimate([1, 2, 3, 4, 5])).toEqual({ mean: 3, margin: expect.closeTo(2.7764 * Math.sqrt(0.5), 4) });
  expect(estimate([7])).toEqual({ mean: 7, margin: null });
  expect(pairedExcess([11, 52, 93], [10, 51, 92])).toEqual({ mean: 1, margin: 0 });
});

describe.each(['sampled', 'conditional'])('with the %s estimator', (estimator) => {
  test.each(withCosts)('the costs of $name are the exact ones, within two half-widths', async ({ model, expected }) => {
    const rules = Object.keys(expected.costPerSlot).filter((rule) => rule !== 'optimal');
    const { summary } = await compare(buildModel(model), { rules, estimator, timeline: false, threads: 1 });
    for (const { rule, cost_per_slot, cost_ci95 } of summary) {
      const exact = expected.costPerSlot[rule];
      expect(Math.abs(cost_per_slot - exact), rule).toBeLessThanOrEqual(2 * cost_ci95 + 2e-4 * exact);
    }
  });

  test('short runs from empty average to the exact totals', async () => {
    const { model, expected } = referenceCase('figure-3');
    const { timeline } = await run(buildModel(model), {
      estimator,
      horizon: 7,
      warmup: 0,
      replications: 5000,
      threads: 1,
    });
    for (const { slot, cumulative_cost, cumulative_cost_ci95 } of timeline) {
      expect(Math.abs(cumulative_cost - expected.totalCostByHorizon.whittle[slot - 1])).toBeLessThanOrEqual(
        2 * cumulative_cost_ci95 + 1e-6,
      );
    }
  });
});

test('the 95% interval covers the exact cost in 93–97% of 1,000 seeds', async () => {
  const { model, expected } = referenceCase('figure-3');
  const built = buildModel(model);
  let covered = 0;
  for (let seed = 1; seed <= 1000; seed++) {
    const { summary } = await run(built, { seed, horizon: 300, warmup: 50, replications: 8, timeline: false });
    if (covers(summary[0], expected.costPerSlot.whittle)) covered++;
  }
  expect(covered).toBeGreaterThanOrEqual(930);
  expect(covered).toBeLessThanOrEqual(970);
});

describe('the conditional estimator', () => {
  const model = buildModel(referenceCase('partly-full').model);

  test('varies less, and leaves units and waits as sampled', async () => {
    const [sampled, conditional] = await Promise.all(
      ['sampled', 'conditional'].map((estimator) => run(model, { estimator, horizon: 2000 })),
    );
    expect(conditional.summary[0].cost_ci95).toBeLessThan(sampled.summary[0].cost_ci95 / 2);
    const { units_cleared, units_lost, mean_wait, mean_backlog } = sampled.summary[0];
    expect(conditional.summary[0]).toMatchObject({ units_cleared, units_lost, mean_wait, mean_backlog });
  });

  test.each([
    [{ initialBacklog: 1 }, 'on-visit', 'initialBacklog'],
    [{ arrivals: { markov: { afterQuiet: 0.1, afterOrder: 0.5 } } }, 'on-visit', 'markov'],
    [{}, 'always', 'visible'],
  ])('is refused for %j, %s', async (traits, visibility, reason) => {
    const other = buildModel({ servers: 1, visibility, buffers: [steady('a', traits)] });
    await expect(run(other, { estimator: 'conditional' })).rejects.toThrow(reason);
    expect((await run(other, { precision: 0.05 })).settings.estimator).toBe('sampled');
  });
});

describe('a precision', () => {
  test('of 0.01% tells whittle from myopic on Figure 4', async () => {
    const { model, expected } = referenceCase('figure-4');
    const { summary, verdict, notices, settings } = await compare(buildModel(model), {
      rules: ['whittle', 'myopic'],
      precision: 1e-4,
    });
    for (const { rule, cost_per_slot, cost_ci95 } of summary) {
      expect(cost_ci95).toBeLessThanOrEqual(1e-4 * cost_per_slot);
      expect(Math.abs(cost_per_slot - expected.costPerSlot[rule])).toBeLessThan(2 * cost_ci95);
    }
    expect(settings.estimator).toBe('conditional');
    expect(verdict[0]).toMatch(/^whittle is cheapest/);
    expect(notices[0]).toMatch(/Reached a precision of 0\.01% with \d+ replications of .* conditional/);
  });

  test('keeps its coverage although the data decide when to stop', async () => {
    const { model, expected } = referenceCase('figure-3');
    const built = buildModel(model);
    let covered = 0;
    for (let seed = 1; seed <= 200; seed++) {
      const { summary } = await run(built, {
        seed,
        precision: 0.01,
        horizon: 100,
        replications: 10,
        estimator: 'sampled',
        timeline: false,
      });
      if (covers(summary[0], expected.costPerSlot.whittle)) covered++;
    }
    // Three standard deviations below 95% of 200.
    expect(covered).toBeGreaterThanOrEqual(181);
  });

  test('is met in the bias too, where there is no variance', async () => {
    // Round robin visits each of the 11 every 11 slots, so a unit waits 6 on average.
    const buffers = Array.from({ length: 11 }, (_, at) => steady(`b${at}`, { holdingCost: at === 0 ? 1000 : 1 }));
    const { summary } = await run(buildModel({ servers: 1, buffers }), {
      rule: 'round-robin',
      horizon: 100,
      precision: 1e-5,
    });
    expect(summary[0].cost_ci95).toBe(0);
    expect(Math.abs(summary[0].cost_per_slot / (1010 * 6) - 1)).toBeLessThan(1e-5);
  });

  test('waits out a slow start', async () => {
    // With no servers it fills after 5,000 slots, and then costs 5,000 a slot.
    const model = buildModel({ servers: 0, buffers: [steady('a', { capacity: 5000 })] });
    for (const options of [{ precision: 0.001 }, { warmup: 'auto' }]) {
      const { summary, settings } = await run(model, { ...options, replications: 2 });
      expect(settings.warmup).toBeGreaterThanOrEqual(5000);
      expect(summary[0].cost_per_slot).toBeCloseTo(5000, 6);
    }
  });

  // It is visited in every slot, and costs 10 a slot: half the time it holds one unit.
  const noisy = { name: 'noisy', holdingCost: 20, capacity: 'unlimited', arrivals: { probability: 0.5 } };

  test('waits for a buffer that is never visited to fill, though its drift is lost in the noise', async () => {
    // It takes 100,000 slots to fill on average, and then costs 1 a slot.
    const slow = { name: 'slow', holdingCost: 1, capacity: 1, arrivals: { probability: 1e-5 } };
    const model = buildModel({ servers: 1, buffers: [noisy, slow] });
    const { summary } = await run(model, { rule: 'myopic', precision: 0.02, replications: 10, timeline: false });
    expect(Math.abs(summary[0].cost_per_slot / 11 - 1)).toBeLessThan(0.02);
    const { notices } = await run(model, { rule: 'myopic', warmup: 'auto' });
    expect(notices).toContainEqual(expect.stringMatching(/had not settled/));
  });

  test('waits for rare, dear demand to occur', async () => {
    const rare = { name: 'rare', holdingCost: 1e5, capacity: 'unlimited', arrivals: { probability: 2e-6 } };
    const model = buildModel({ servers: 2, buffers: [noisy, rare] });
    const options = { rule: 'round-robin', estimator: 'sampled', precision: 0.02, horizon: 100, timeline: false };
    expect((await run(model, options)).buffers[1].units_demanded).toBeGreaterThan(0);
  });

  test('is not sought, or claimed, where the cost grows for ever', async () => {
    const { settings, notices } = await run(buildModel({ servers: 0, buffers: [noisy] }), { precision: 0.01 });
    expect(settings.horizon).toBe(10_000);
    expect(notices.join()).toMatch(/had not settled/);
    expect(notices.join()).not.toMatch(/Reached/);
  });
});

test('MSER drops a transient and keeps a level series whole', () => {
  const level = Array.from({ length: 100 }, (_, at) => 10 + (at % 2));
  expect(truncation(level)).toBe(0);
  expect(truncation([0, 1, 2, 3, 4, 5, ...level])).toBe(6);
});
