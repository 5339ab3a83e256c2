import { expect, test } from 'vitest';
import { buildModel, fit, replay } from '../../src/index.js';
import { refusal, saved } from '../input/files.js';

const logOf = (lines) =>
  saved(['date,item,quantity,price', ...lines.map(([day, ...rest]) => [`2024-01-0${day}`, ...rest].join())]);
// Holding costs are 1 for a and 2 for b. Days 1 to 4 are fitted, and days 5 to 8 replayed.
const PAST = [
  [1, 'a', 1, 100],
  [2, 'b', 4, 200],
  [4, 'a', 1, 100],
];
const LOG = logOf([...PAST, [5, 'a', 3, 100], [5, 'b', 1, 200], [6, 'b', 2, 200], [8, 'a', 7, 100]]);
const totals = ({ summary }) => Object.fromEntries(summary.map(({ rule, total_cost }) => [rule, total_cost]));
const entry = (name, more) => ({ name, holdingCost: 1, capacity: 'unlimited', arrivals: { probability: 1 }, ...more });

test('charges the real demand of the later slots, from empty, as a hand trace does', async () => {
  // Round robin holds (0,0), (3,1), (3,2), (0,2). The index is t(t+1)/4 for a and t(t+1) for b, so it visits a, b, b
  // and a, and holds (0,0), (3,1), (3,2), (3,0).
  const result = await replay(LOG, { servers: 1, rules: ['round-robin', 'whittle'] });
  expect(totals(result)).toEqual({ 'round-robin': 16, whittle: 15 });
  expect(result.summary[0]).toMatchObject({ units_at_start: 0, units_demanded: 13, units_left: 7, cost_per_slot: 4 });
  expect(result.summary[0]).toMatchObject({ cost_ci95: null, lower_bound: null, gap_to_bound: null });
  expect(result.summary[1]).toMatchObject({ excess_low: null, excess_high: null });
  expect(result.verdict.join()).toMatch(/too short/);
  expect(result.notices.join()).toMatch(/lower bound.* does not apply/);
  expect(result.notices.at(-1)).toMatch(/largest under round-robin cleared 3 units of "a".*--clear-limit/);
});

test('with a limit and a due date, as a hand trace has it', async () => {
  // Round robin clears nothing, 1 of b, 2 of a, and 2 of b, each but the first after two days. Of the 8 units of a
  // that are left, one has been late since the third day, and the rest came on the last.
  const options = { servers: 1, clearLimit: 2, dueWithin: 1, lateCost: 10, rules: ['round-robin'] };
  const { summary, notices } = await replay(LOG, options);
  expect(summary[0]).toMatchObject({ units_cleared: 5, units_left: 8, on_time_share: 1 / 6, wait_p50: 2 });
  // Held: (0,0), (3,1), (3,2), (1,2). Late: 3 on the third day, and 3 on the fourth.
  expect(summary[0]).toMatchObject({ holding_cost_per_slot: 17 / 4, late_cost_per_slot: 60 / 4 });
  expect(notices.join()).not.toMatch('--clear-limit');
});

test('with visible contents, the rules that see them join in', async () => {
  // longest-queue clears a, then b: (0,0), (3,1), (0,3), (0,0).
  const result = await replay(LOG, { servers: 1, visibility: 'always' });
  expect(totals(result)).toMatchObject({ 'longest-queue': 11, 'round-robin': 16 });
});

test('the rules never see the future, but prices come from the whole log', async () => {
  const { model } = await replay(logOf([...PAST, [8, 'a', 900, 300], [8, 'a', 900, 300]]), { servers: 1 });
  expect(model.buffers.toJS()).toMatchObject([
    { name: 'a', holdingCost: 2, arrivals: { probability: 0.5 }, batch: { sizes: [1] } },
    { name: 'b', holdingCost: 2, arrivals: { probability: 0.25 }, batch: { sizes: [4] } },
  ]);
});

test("an item that is new after training gets the median item's demand, and so visits", async () => {
  const log = logOf([...PAST, [3, 'c', 50, 1], [5, 'new', 1, 900], [8, 'a', 1, 100]]);
  const { model, buffers, notices } = await replay(log, { servers: 1, rules: ['whittle'] });
  expect(model.buffers.last().toJS()).toMatchObject({
    holdingCost: 9,
    arrivals: { probability: 0.25 },
    batch: { sizes: [4] },
  });
  expect(buffers.at(-1)).toMatchObject({ buffer: 'new', units_cleared: 1 });
  expect(notices.join()).toMatch(/no demand in the fitted days: "new".*the median item, "b"/);
});

test.each([
  [0.29, 71],
  [0.999, 1],
  [0.015, 99],
])('training on %d of 100 slots leaves %d', async (train, horizon) => {
  const log = saved(['date,item', '2024-01-01,a', '2024-04-09,a']);
  expect((await replay(log, { servers: 1, train })).settings).toMatchObject({ horizon, warmup: 0, replications: 1 });
});

test("the user's model is matched by name, and keeps its order and its costs", async () => {
  const model = buildModel({
    servers: 5,
    buffers: [entry('z'), entry('b', { capacity: 2, lossCost: 10, initialBacklog: 1 })],
  });
  // With no visits b holds 0, 0, 2, 2, 2, 2, 2, 2, and turns away 2 + 1 + 2 units.
  const result = await replay(LOG, { model, servers: 0, train: 0, rules: ['round-robin'] });
  expect(result.buffers.map(({ buffer, total_cost }) => [buffer, total_cost])).toEqual([
    ['z', 0],
    ['b', 62],
  ]);
  expect(result.notices.join()).toMatch(/initialBacklog is not used.*does not have: "a".*no demand for 1 buffer: "z"/);
});

test('a model made for other slots is pointed out', async () => {
  const { model } = await fit(LOG, { slot: 'month' });
  expect((await replay(LOG, { model })).notices.join()).toMatch('Check --slot');
  expect((await replay(LOG, { model: (await fit(LOG)).model })).notices.join()).not.toMatch('Check --slot');
});

test.each([
  [{}, 'Add --servers'],
  [{ servers: -1 }, 'servers is -1'],
  [{ servers: 1, train: 1 }, '--train is 1'],
  [{ servers: 1, train: 0.1 }, 'leaves none to fit on'],
  [{ servers: 1, horizon: 5 }, 'There is no option "horizon"'],
  [{ servers: 1, rules: ['costliest'] }, '--visibility always'],
  [{ model: buildModel({ servers: 1, buffers: [entry('z')] }) }, 'none of its items'],
  [
    { model: buildModel({ servers: 1, buffers: [entry('a')] }), capacity: 5 },
    '--capacity shapes a fitted model, so it does not go with --model',
  ],
])('refuses bad options (%#)', async (options, message) => {
  expect(await refusal(replay(LOG, options))).toMatch(message);
});
