import { expect, test } from 'vitest';
import { buildModel, compare, loadModel, lowerBound } from '../../src/index.js';
import { example } from '../support/command.js';
import { referenceCase } from '../support/reference.js';
import { steady } from '../support/traces.js';

const QUICK = { horizon: 1200, warmup: 120, replications: 5 };
const compared = (name, rules) => compare(buildModel(referenceCase(name).model), { ...QUICK, rules });

test('the cheapest rule is named, with its saving and its distance from the bound', async () => {
  const { verdict, summary } = await compared('unlimited', ['round-robin', 'whittle']);
  expect(verdict.slice(0, 3)).toEqual([
    'whittle is cheapest, at 11 a slot.',
    'Per slot, whittle saves 1 (8.3%) against round-robin.',
    'In the long run no rule can cost less than 11 a slot, and whittle meets that.',
  ]);
  expect(summary).toMatchObject([
    { excess_per_slot: 0, lower_bound: 11, gap_to_bound: 12 / 11 - 1 },
    { excess_per_slot: -1, excess_ci95: 0, gap_to_bound: 0 },
  ]);
});

test('rules that visit alike tie', async () => {
  expect((await compared('identical', ['whittle', 'myopic', 'oldest-first'])).verdict[0]).toMatch(
    /^whittle, myopic and oldest-first tie/,
  );
});

test('a difference inside its interval is not called a win', async () => {
  // They differ by 0.04%, which a short run cannot see.
  expect((await compared('figure-4', ['whittle', 'myopic'])).verdict[0]).toContain('cannot be told apart');
});

test('relaxed is never the advice', async () => {
  const { verdict, summary } = await compared('identical', ['relaxed', 'random']);
  expect(summary[0].cost_per_slot).toBeLessThan(summary[1].cost_per_slot);
  expect(verdict.join(' ')).toMatch(/^random costs .* yardstick/);
});

test('a buffer that is never visited is named, with the remedy, and so is demand lost for nothing', async () => {
  const { notices, verdict } = await compared('whole-batches', ['whittle', 'round-robin']);
  expect(notices).toEqual([
    expect.stringMatching(/^whittle never visits 1 buffer: "b4"\. .*revisitWithin.*lossCost/),
    expect.stringMatching(/^Much demand is turned away at no cost/),
  ]);
  expect(verdict.at(-1)).toMatch(/^Demand turned away: whittle \d+%, round-robin \d+%/);
});

test('a model with neither has no such notices', async () => {
  expect((await compared('partly-full', ['whittle'])).notices).toEqual([]);
});

test('Markov arrivals make the index approximate and remove the bound; a promise leaves the bound', async () => {
  const bursty = await compare(await loadModel(example('shop-floor.yaml')), QUICK);
  expect(bursty.summary.map(({ rule }) => rule).slice(4)).toEqual(['costliest', 'longest-queue', 'first-come']);
  expect(bursty.summary[0]).toMatchObject({ lower_bound: null, gap_to_bound: null });
  expect(bursty.notices.join(' ')).toMatch(/index is approximate.*"seals" has markov.*no lower bound/);

  const promised = await compare(buildModel({ servers: 1, buffers: [steady('a', { revisitWithin: 3 })] }), QUICK);
  expect([promised.bound.cost, promised.notices[0]]).toEqual([1, expect.stringContaining('approximate')]);
});

test('λ* is what one more server takes off the bound, and shifts count by their mean', () => {
  const bound = (servers) => lowerBound(buildModel({ ...referenceCase('figure-4').model, servers }));
  const slightlyMore = [3, ...new Array(999).fill(2)];
  expect((bound(2).cost - bound(slightlyMore).cost) * 1000).toBeCloseTo(bound(2).serverWorth, 8);
  expect(bound([4, 0, 2])).toEqual(bound(2));
  expect(bound(2).visitRates.reduce((sum, rate) => sum + rate)).toBeCloseTo(2, 12);
});

test('a content rule on a blind model names the remedy, and a misspelt option its spelling', async () => {
  await expect(compared('identical', ['costliest'])).rejects.toThrow(/visibility: always/);
  await expect(compare(buildModel(referenceCase('identical').model), { horizen: 5 })).rejects.toThrow(
    /Did you mean horizon/,
  );
});

test('a lead that the ends of a run with no spread could explain is said to be in doubt', async () => {
  // Both take turns between the two, but out of step with each other.
  const buffers = [1.5, 1].map((holdingCost) => ({
    name: `at ${holdingCost}`,
    holdingCost,
    capacity: 'unlimited',
    arrivals: { probability: 1 },
  }));
  const options = { rules: ['whittle', 'round-robin'], horizon: 1001, warmup: 100, replications: 2 };
  const { verdict } = await compare(buildModel({ servers: 1, buffers }), options);
  expect(verdict).toContainEqual(expect.stringMatching(/may come from where the run starts and ends/));
});

test('with promises, the verdict says that the bound ignores them and that relaxed overdraws the servers', async () => {
  const { model } = referenceCase('figure-4');
  const promised = buildModel({ ...model, defaults: { revisitWithin: 5 } });
  const { verdict } = await compare(promised, { rules: ['whittle', 'relaxed'], horizon: 200 });
  expect(verdict.join(' ')).toMatch(
    /relaxed makes the visits that revisitWithin forces on top.*bound ignores the longest gaps/,
  );
});

test('a buffer that is left waiting for a whole replication is named, though another visits it', async () => {
  const { notices, buffers } = await compare(await loadModel(example('spare-parts.yaml')), { rules: ['myopic'] });
  expect(buffers.find(({ buffer }) => buffer === 'floor mats').visits_per_slot).toBeGreaterThan(0);
  expect(notices).toEqual([expect.stringMatching(/^myopic hardly ever visits 1 buffer: "floor mats"/)]);
});
