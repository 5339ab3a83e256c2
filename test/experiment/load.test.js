// What is said of floors that cannot keep up, and of runs that cut a cycle.
import { expect, test } from 'vitest';
import { buildModel, compare, sweep } from '../../src/index.js';
import { steady } from '../support/traces.js';

const limited = (name, rate, clearLimit, traits) => steady(name, { arrivals: { rate }, clearLimit, ...traits });
const compared = (definition, options) =>
  compare(buildModel(definition), { rules: ['round-robin'], horizon: 200, replications: 4, threads: 1, ...options });
const warnings = ({ notices }) => notices.filter((notice) => notice.startsWith('Warning: '));

test('an overloaded model says so first, with its load and the servers that it needs', async () => {
  const result = await compared({ servers: 2, buffers: [...'abcd'].map((name) => limited(name, 3, 4)) });
  expect(result.notices[0]).toMatch(/^Warning: The floor is overloaded.*a load of 1.50\. It needs at least 4 servers/);
  expect(result.verdict[0]).toMatch(/overloaded, at a load of 1.50/);
  expect(result.bound).toBeNull();
});

test('a buffer gets one server at most, and only while one is on duty', async () => {
  const { notices } = await compared({ servers: [9, 0], buffers: [limited('a', 3, 5), limited('b', 1, 5)] });
  expect(notices[0]).toMatch(/"a" gets 3 units a slot and can clear 2.5: a load of 1.20.*clearLimit of 7 or more/);
});

test('buffers that depend on a set of teams are tested together, with what earlier stages send', async () => {
  const teams = [
    { name: 'x', servers: 1, serves: ['a', 'b'] },
    { name: 'y', servers: 1, serves: ['b', 'c'] },
    { name: 'z', servers: 5, serves: ['d'] },
  ];
  const buffers = [
    limited('a', 8, 10),
    limited('b', 8, 10),
    limited('c', 0, 10),
    limited('d', 8, 100, { sendTo: 'c' }),
  ];
  expect((await compared({ teams, buffers })).notices[0]).toMatch(
    /only "x" and "y" can do.* 2.4 servers busy.*a load of 1.20/,
  );
});

test('a capacity or a patience caps the backlog, and steady demand can be met at a load of 1', async () => {
  for (const cap of [{ capacity: 9 }, { patience: 3 }]) {
    const result = await compared({ servers: 1, buffers: [limited('a', 3, 2, cap)] });
    expect(result.notices.join()).toMatch(/The load at "a" is 1.50/);
    expect(result.verdict.join()).not.toMatch(/overloaded/);
  }
  expect(warnings(await compared({ servers: 1, buffers: [steady('a', { clearLimit: 1 })] }))).toEqual([]);
});

test('a run near the edge says that its backlog has not settled, and one far from it does not', async () => {
  const at = async (rate) =>
    warnings(await compared({ servers: 1, buffers: [limited('a', rate, 1)] }, { horizon: 10_000 }));
  expect(await at(0.995)).toEqual([expect.stringMatching(/load of 99.5% the backlog has not settled/)]);
  expect(await at(0.7)).toEqual([]);
});

test('a cheapest rule that leaves much unserved is flagged in the same sentence', async () => {
  const buffers = [steady('a', { capacity: 1 }), steady('b', { capacity: 1 })];
  const { verdict } = await compared({ servers: 1, buffers }, { rules: ['round-robin', 'oldest-first'] });
  expect(verdict[0]).toMatch(/but leaves? 50% of demand unserved/);
});

const YEAR = {
  servers: Array.from({ length: 365 }, (_, day) => (day < 300 ? 4 : 0)),
  buffers: [steady('a', { count: 8 })],
};
// Each buffer is cleared every second slot, 150 times a year, and once a year its gap is 67 slots.
const YEARLY_COST = (4 * (149 * 3 + (67 * 68) / 2) * 2) / 365;

test('a run that cuts a long cycle says so, and names one that fits', async () => {
  const cut = await compared(YEAR, { horizon: undefined });
  expect(warnings(cut)).toEqual([expect.stringMatching(/every 365 slots.*--warmup 1095 --horizon 10220/)]);
  const whole = await compared(YEAR, { warmup: 1095, horizon: 10_220 });
  expect(warnings(whole)).toEqual([]);
  expect(whole.summary[0].cost_per_slot).toBeCloseTo(YEARLY_COST, 9);
});

test.each([{ precision: 0.001 }, { warmup: 'auto' }])('%o uses whole cycles', async (options) => {
  const { settings, summary } = await compared(YEAR, { horizon: undefined, ...options });
  expect([settings.warmup % 365, settings.horizon % 365]).toEqual([0, 0]);
  expect(summary[0].cost_per_slot).toBeCloseTo(YEARLY_COST, 9);
});

test('a cycle of demand counts too', async () => {
  const buffers = [steady('a', { arrivals: { probability: Array.from({ length: 90 }, (_, at) => Number(at < 30)) } })];
  expect(warnings(await compared({ servers: 1, buffers }))).toEqual([
    expect.stringMatching(/cycle of demand repeats every 90 slots/),
  ]);
});

test('a sweep never recommends a number of servers that cannot keep up, however short the run', async () => {
  const model = buildModel({
    servers: 1,
    buffers: [{ name: 'a', count: 3, holdingCost: 0.01, capacity: 'unlimited', clearLimit: 2, arrivals: { rate: 1 } }],
  });
  const options = { vary: { servers: [1, 2, 3] }, serverCost: 100, rules: ['round-robin'], horizon: 50 };
  const { verdict } = await sweep(model, options);
  expect(verdict[0]).toMatch(/overloaded at servers=1\./);
  expect(verdict[1]).toMatch('least total cost is with 2 servers');
});
