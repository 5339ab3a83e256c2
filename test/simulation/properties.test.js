import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildModel, compare } from '../../src/index.js';
import { anyModel, check } from '../support/arbitraries.js';
import { eventsOf, isNear } from '../support/traces.js';

const BLIND_RULES = ['whittle', 'myopic', 'likeliest-full', 'oldest-first', 'round-robin', 'random'];
const rulesFor = ({ visibility }) => [
  ...BLIND_RULES,
  ...(visibility === 'always' ? ['costliest', 'longest-queue', 'first-come'] : []),
];
const settings = fc.record({
  horizon: fc.integer({ min: 1, max: 40 }),
  warmup: fc.integer({ min: 0, max: 10 }),
  seed: fc.nat(),
});

/** Steps through the slots as the model's definition reads, taking only arrivals and visits from the trace. */
function recount(events, { servers, buffers }, { warmup, horizon }) {
  const units = (slot, kind, name) =>
    events.filter((row) => row.slot === slot && row.event === kind && row.buffer === name).map((row) => row.units);
  for (let slot = warmup + 1; slot <= warmup + horizon; slot++) {
    const visits = events.filter((row) => row.slot === slot && row.event === 'visit');
    expect(visits.length).toBeLessThanOrEqual(servers[(slot - 1) % servers.length]);
  }
  return buffers.map(({ name, capacity, holdingCost, lossCost = 0, visitCost = 0 }) => {
    const room = capacity === 'unlimited' ? Infinity : capacity;
    let [content = 0] = units(warmup + 1, 'start', name);
    const row = { units_at_start: content, units_demanded: 0, units_cleared: 0, units_lost: 0, total_cost: 0 };
    for (let slot = warmup + 1; slot <= warmup + horizon; slot++) {
      const [wasFull, visits, [demand = 0]] = [
        content === room,
        units(slot, 'visit', name),
        units(slot, 'arrival', name),
      ];
      row.total_cost += holdingCost * content;
      if (visits.length > 0) {
        expect(visits).toEqual([content]);
        [row.units_cleared, row.total_cost, content] = [row.units_cleared + content, row.total_cost + visitCost, 0];
      }
      const lost = wasFull ? demand : Math.max(0, content + demand - room);
      expect(units(slot, 'loss', name)).toEqual(lost > 0 ? [lost] : []);
      content += demand - lost;
      row.units_demanded += demand;
      row.units_lost += lost;
      row.total_cost += lossCost * lost;
    }
    return { ...row, units_left: content, total_cost: expect.closeTo(row.total_cost, 8) };
  });
}

test('the trace obeys the slot, visits no buffer twice, and adds up to the report', () =>
  check(
    fc.asyncProperty(anyModel, settings, fc.nat(), async (definition, options, pick) => {
      const rules = [rulesFor(definition)[pick % rulesFor(definition).length]];
      const result = await compare(buildModel(definition), { ...options, replications: 1, rules });
      expect(result.buffers).toMatchObject(recount(await eventsOf(result), definition, options));
    }),
    300,
  ));

test('units at start + demanded = cleared + lost + left, and buffers add up to their rule', () =>
  check(
    fc.asyncProperty(anyModel, settings, async (definition, options) => {
      const result = await compare(buildModel(definition), {
        ...options,
        replications: 3,
        rules: rulesFor(definition),
      });
      for (const row of [...result.summary, ...result.buffers, ...result.replications]) {
        expect(row.units_at_start + row.units_demanded).toBeCloseTo(
          row.units_cleared + row.units_lost + row.units_left,
          9,
        );
        expect(row.holding_cost_per_slot + row.loss_cost_per_slot + row.visit_cost_per_slot).toBeCloseTo(
          row.cost_per_slot,
          9,
        );
      }
      for (const { rule, total_cost } of result.summary) {
        const own = result.buffers.filter((row) => row.rule === rule);
        expect(own.reduce((sum, row) => sum + row.total_cost, 0)).toSatisfy((sum) => isNear(sum, total_cost));
        expect(result.timeline.findLast((row) => row.rule === rule).cumulative_cost).toSatisfy((last) =>
          isNear(last, total_cost),
        );
      }
    }),
  ));

test('reordering or adding rules, or noting a timeline, changes no number', () =>
  check(
    fc.asyncProperty(anyModel, settings, async (definition, options) => {
      const all = await compare(buildModel(definition), { ...options, replications: 2, rules: rulesFor(definition) });
      const two = await compare(buildModel(definition), {
        ...options,
        replications: 2,
        rules: ['random', 'whittle'],
        timeline: false,
      });
      const rowsOf = ({ buffers }, rule) => buffers.filter((row) => row.rule === rule);
      for (const rule of ['random', 'whittle']) expect(rowsOf(two, rule)).toEqual(rowsOf(all, rule));
    }),
  ));

test("a buffer's demand depends on its name, and not on the rule, the other buffers or what is visible", () =>
  check(
    fc.asyncProperty(anyModel, settings, async (definition, options) => {
      const buffer = definition.buffers.findLast(({ arrivals }) => !arrivals.fillCurve);
      fc.pre(buffer !== undefined);
      const demanded = async (model) => {
        const { buffers } = await compare(buildModel(model), { ...options, replications: 2, rules: BLIND_RULES });
        return buffers.filter((row) => row.buffer === buffer.name).map((row) => row.units_demanded);
      };
      expect(
        new Set([...(await demanded(definition)), ...(await demanded({ servers: 1, buffers: [buffer] }))]).size,
      ).toBe(1);
    }),
  ));
