import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { buildModel, compare, lowerBound, run } from '../../src/index.js';
import { traceOf } from '../../src/experiment/trace.js';
import { check, fillCurve, independentArrivals } from '../support/arbitraries.js';
import { costs, solvableModel } from './models.js';

const BLIND_RULES = ['whittle', 'myopic', 'oldest-first', 'round-robin', 'rota'];
const RULES = { 'on-visit': BLIND_RULES, always: [...BLIND_RULES, 'costliest', 'longest-queue', 'first-come'] };
const QUICK = { threads: 1, timeline: false };

/** Twice the 95% interval, since hundreds are checked, and a little for the ends of a run that has no spread. */
function expectCovered({ rule, cost_per_slot, cost_ci95 }, exact) {
  expect(Math.abs(cost_per_slot - exact), rule).toBeLessThanOrEqual(2 * cost_ci95 + 2e-3 * exact + 1e-9);
}

describe.each(['on-visit', 'always'])('on generated models with visibility %s', (visibility) => {
  const rules = RULES[visibility];
  const holds = (claim, runs) =>
    check(
      fc.asyncProperty(solvableModel(visibility), (definition) => claim(buildModel(definition))),
      runs,
    );

  test('bound ≤ optimum ≤ every rule, and simulation agrees with each long-run cost', () =>
    holds(async (model) => {
      const exact = await costs(model, { rules });
      expect(exact['lower-bound']).toBeLessThanOrEqual(exact.optimal * (1 + 1e-7));
      for (const rule of rules) expect(exact.optimal, rule).toBeLessThanOrEqual(exact[rule] * (1 + 1e-7));
      const settings = { ...QUICK, rules: ['optimal', ...rules], horizon: 2520, warmup: 500, replications: 10 };
      for (const row of (await compare(model, settings)).summary) expectCovered(row, exact[row.rule]);
    }, 15));

  test('optimum ≤ every rule over a horizon, and simulation agrees with each total', () =>
    holds(async (model) => {
      const horizon = 12;
      const exact = await costs(model, { rules, horizon });
      const { summary } = await compare(model, { ...QUICK, rules, horizon, warmup: 0, replications: 150 });
      for (const row of summary) {
        expect(exact.optimal, row.rule).toBeLessThanOrEqual(exact[row.rule] * (1 + 1e-7));
        expectCovered(row, exact[row.rule] / horizon);
      }
    }, 12));

  test('relaxed meets the bound, with no more visits on average than there are servers', () =>
    holds(async (model) => {
      const { cost, visitRates, serverWorth } = lowerBound(model);
      const servers = model.servers.reduce((sum, onDuty) => sum + onDuty) / model.servers.size;
      const visits = visitRates.reduce((sum, rate) => sum + rate);
      expect(visits).toBeLessThanOrEqual(servers + 1e-9);
      if (serverWorth > 0) expect(visits).toBeCloseTo(servers, 9);
      const [row] = (await run(model, { ...QUICK, rule: 'relaxed', horizon: 5000, replications: 10 })).summary;
      expectCovered(row, cost);
      expect(Math.abs(row.visits_per_slot - visits)).toBeLessThan(0.015);
    }, 60));
});

describe('identical empty-or-full buffers', () => {
  const rules = ['whittle', 'myopic', 'oldest-first'];
  const arrivals = fc.oneof(fc.record({ fillCurve }), independentArrivals);
  const identical = fc
    .record({ count: fc.integer({ min: 3, max: 5 }), servers: fc.integer({ min: 1, max: 2 }), arrivals })
    .map(({ count, servers, arrivals }) => ({
      servers,
      buffers: [{ name: 'b', count, holdingCost: 2, capacity: 1, arrivals }],
    }));

  test('whittle, myopic and oldest-first visit alike (Lemma 3)', () =>
    check(
      fc.asyncProperty(identical, async (definition) => {
        const result = await compare(buildModel(definition), {
          ...QUICK,
          rules,
          horizon: 200,
          warmup: 0,
          replications: 1,
        });
        const visits = rules.map(() => []);
        for (const rule of rules.keys())
          for await (const rows of traceOf(result, rule, 1))
            visits[rule].push(
              ...rows.filter(({ event }) => event === 'visit').map((row) => `${row.slot} ${row.buffer}`),
            );
        expect(visits[0]).toHaveLength(200 * definition.servers);
        expect(visits[1]).toEqual(visits[0]);
        expect(visits[2]).toEqual(visits[0]);
      }),
      20,
    ));

  test('and are optimal at every horizon (Theorem 3)', () =>
    check(
      fc.asyncProperty(identical, async (definition) => {
        const model = buildModel(definition);
        for (let horizon = 1; horizon <= 8; horizon++) {
          const totals = await costs(model, { rules, horizon });
          for (const rule of rules) expect(totals[rule]).toBeCloseTo(totals.optimal, 8);
        }
      }),
      12,
    ));
});
