import { expect, test } from 'vitest';
import { traceOf } from '../../src/experiment/trace.js';
import { buildModel, fit, replay, run } from '../../src/index.js';
import { saved } from '../input/files.js';

const DAYS = 8000;
const BUFFERS = [
  { name: 'daily', holdingCost: 0.1, arrivals: { probability: 1 }, batch: { sizes: { 2: 1 } } },
  { name: 'mixed', holdingCost: 0.25, arrivals: { probability: 0.6 }, batch: { sizes: { 1: 0.5, 2: 0.3, 7: 0.2 } } },
  { name: 'rare', holdingCost: 3, arrivals: { probability: 0.05 }, batch: { sizes: { 1: 0.1, 40: 0.9 } } },
];
const model = buildModel({ servers: 1, defaults: { capacity: 'unlimited' }, buffers: BUFFERS });
const simulated = await run(model, { horizon: DAYS, warmup: 0, replications: 1, percentiles: true });

const lines = ['date,item,quantity,price'];
for await (const rows of traceOf(simulated, 0, 1)) {
  for (const { slot, buffer, units } of rows.filter(({ event }) => event === 'arrival')) {
    const price = 100 * BUFFERS.find(({ name }) => name === buffer).holdingCost;
    lines.push([new Date(Date.UTC(2000, 0, slot)).toISOString(), buffer, units, price].join());
  }
}
const log = saved(lines);

/** Within four standard errors of a binomial share. */
const expectShare = (found, chance, trials) =>
  expect(Math.abs(found - chance)).toBeLessThanOrEqual(4 * Math.sqrt((chance * (1 - chance)) / trials));

test('a log simulated from a model fits back to it, within sampling error', async () => {
  const { rows, model: fitted } = await fit(log);
  for (const [at, { holdingCost, arrivals, batch }] of BUFFERS.entries()) {
    const { active_slots, probability, holding_cost } = rows[at];
    const { sizes, weights } = fitted.buffers.get(at).batch.toJS();
    expect(holding_cost).toBe(holdingCost);
    expectShare(probability, arrivals.probability, DAYS);
    expect(sizes).toEqual(Object.keys(batch.sizes).map(Number));
    sizes.forEach((size, i) => expectShare(weights[i] / active_slots, batch.sizes[size], active_slots));
  }
});

test('replaying that log gives the very rows of the run that made it', async () => {
  expect((await replay(log, { model, train: 0, rules: ['whittle'] })).buffers).toEqual(simulated.buffers);
});
