import { describe, expect, test } from 'vitest';
import { buildModel, compare } from '../../src/index.js';
import { runReplay, setUpReplay } from '../../src/orders/replay.js';
import { preparedRule } from '../../src/rules/choice.js';
import { Engine } from '../../src/simulation/engine.js';
import { floorModel } from '../support/floor-models.js';
import { HISTORY_KINDS, syntheticHistory } from '../support/histories.js';
import { asHistory, oneMemoryCost } from '../support/learning.js';

const geometricMean = (values) => Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
const setUp = (kind, seed, options) =>
  setUpReplay(asHistory(syntheticHistory(kind, seed, { items: 40, slots: 160 })), { servers: 4, ...options });

/** The buffers chosen in each slot of a replay, from slot 1. */
async function choices({ model, replay }, history = replay.history) {
  const rule = await preparedRule({ name: 'adaptive' }, model);
  const engine = new Engine(model, rule, { seed: 1, replication: 1, history, past: replay.past });
  return Array.from({ length: replay.slots }, () => {
    engine.step();
    return Array.from(engine.chosen.buffers.subarray(0, engine.chosen.count)).sort();
  });
}

describe.each([{}, { clearLimit: 400 }, { dueWithin: 5, lateCost: 1 }])('with %j', (fields) => {
  test.each(['on-visit', 'always'])('and visibility %s, later demand changes no earlier choice', async (visibility) => {
    const setup = setUp('steady', 1, { visibility, ...fields });
    const changed = setup.replay.history.map(({ slots, units }, buffer) => ({
      slots,
      units: Array.from(units, (own, at) => (slots[at] >= 30 && buffer % 2 ? 20 * own : own)),
    }));
    const [before, after] = [await choices(setup), await choices(setup, changed)];
    expect(after.slice(0, 30)).toEqual(before.slice(0, 30));
    expect(after).not.toEqual(before);
  });

  test('it sees only what its visits find, when blind', async () => {
    const setup = setUp('steady', 2, fields);
    const before = await choices(setup);
    // Every order moves to the last slot before the visit that finds it. Those that no visit finds grow a hundredfold.
    const changed = setup.replay.history.map(({ slots, units }, buffer) => {
      const moved = new Map();
      for (const [at, slot] of Array.from(slots).entries()) {
        const last = before.findIndex((chosen, earlier) => earlier >= slot && chosen.includes(buffer));
        const [to, more] = last < 0 ? [setup.replay.slots, 100 * units[at]] : [last, units[at]];
        moved.set(to, (moved.get(to) ?? 0) + more);
      }
      return { slots: [...moved.keys()], units: [...moved.values()] };
    });
    expect(changed.map(({ slots }) => slots)).not.toEqual(setup.replay.history.map(({ slots }) => Array.from(slots)));
    expect(await choices(setup, changed)).toEqual(before);
  });
});

test('on synthetic histories of every kind it beats a fixed fit and one fading memory, and costliest when it can see', async () => {
  const ratios = { turns: [], whittle: [], oneMemory: [], costliest: [] };
  for (const kind of HISTORY_KINDS) {
    for (const seed of [1, 2, 3]) {
      const costs = async (setup, rules) =>
        (await runReplay(setup, setup.model, { rules, timeline: false })).summary.map((row) => row.cost_per_slot);
      const blind = setUp(kind, seed);
      const [adaptive, turns, whittle] = await costs(blind, ['adaptive', 'round-robin', 'whittle']);
      const [seeing, costliest] = await costs(setUp(kind, seed, { visibility: 'always' }), ['adaptive', 'costliest']);
      const holdingCosts = blind.model.buffers.toArray().map(({ holdingCost }) => holdingCost);
      ratios.turns.push(adaptive / turns);
      ratios.whittle.push(adaptive / whittle);
      ratios.oneMemory.push((adaptive * blind.replay.slots) / oneMemoryCost(holdingCosts, 4, blind.replay));
      ratios.costliest.push(seeing / costliest);
    }
  }
  for (const [rival, all] of Object.entries(ratios)) expect(geometricMean(all), rival).toBeLessThan(1);
});

test.each([
  [false, ['noLimit']],
  [true, ['noLimit']],
  [true, []],
  [false, ['lateCost', 'teams']],
])(
  'on a steady model, with visible contents %s and %j, it costs at most 3% more than whittle',
  async (isVisible, fields) => {
    const model = buildModel(floorModel(1, { size: 12, servers: 3, load: 0.5, isVisible, fields }));
    const { summary } = await compare(model, {
      rules: ['whittle', 'adaptive'],
      horizon: 3000,
      replications: 2,
      threads: 1,
    });
    expect(summary[1].cost_per_slot).toBeLessThan(1.03 * summary[0].cost_per_slot);
  },
);
