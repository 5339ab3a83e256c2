import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { buildModel, compare, InputError, loadModel, replay, run, solve, sweep } from '../../src/index.js';
import { statefulNotices } from '../../src/rules/own/stateful.js';
import { example, scratch } from '../support/command.js';
import { steady, traced } from '../support/traces.js';

const policy = (choose, name = 'mine') => ({ name, start: (context) => ({ choose: (view) => choose(view, context) }) });
const THREE = { servers: 1, buffers: ['a', 'b', 'c'].map((name) => steady(name)) };
const SHORT = { horizon: 200, replications: 3 };

const inTurn = {
  name: 'in-turn',
  start({ buffers }) {
    let turn = 0;
    return { choose: ({ servers }) => Array.from({ length: servers }, () => buffers[turn++ % buffers.length].name) };
  },
};

test('a policy that remembers its turn is round robin, in compare, sweep and replay', async () => {
  const [model, rules] = [await loadModel(example('spare-parts.yaml')), ['round-robin', inTurn]];
  const results = [
    await compare(model, { ...SHORT, rules }),
    await sweep(model, { ...SHORT, rules, vary: { servers: [1, 3] } }),
    await replay(example('orders.csv'), { servers: 3, rules }),
  ];
  for (const { summary } of results) {
    const costs = (name) => summary.filter(({ rule }) => rule === name).map((row) => row.cost_per_slot);
    expect(costs('in-turn')).toEqual(costs('round-robin'));
    expect(costs('in-turn')[0]).toBeGreaterThan(0);
  }
});

test('a blind policy sees ages and what its visits found, and no content', async () => {
  const views = [];
  await run(buildModel(THREE), {
    rule: policy((view) => (views.push(view), ['b'])),
    ...{ horizon: 3, warmup: 0, replications: 1 },
  });
  expect(views[2]).toEqual({
    slot: 3,
    servers: 1,
    buffers: [
      { name: 'a', age: 2 },
      { name: 'b', age: 1 },
      { name: 'c', age: 2 },
    ],
    lastVisits: [{ buffer: 'b', cleared: 1, left: 0 }],
    forced: [],
  });
});

test('it starts with the fields of the floor, which it cannot change', async () => {
  const buffers = [steady('a', { arrivals: { rate: [1, 3] }, batch: 2, clearLimit: 5, sendTo: 'b' }), steady('b')];
  let facts;
  await traced(
    { servers: 1, buffers },
    policy((_, context) => ((facts = context.buffers), [])),
    1,
  );
  expect(facts[0]).toMatchObject({ meanDemand: 4, demandCycle: [2, 6], clearLimit: 5, sendTo: { b: 1 } });
  expect(facts[1]).toMatchObject({ demandCycle: [1], clearLimit: Infinity, dueWithin: Infinity, changeover: 0 });
  expect(() => facts.reverse()).toThrow(TypeError);
});

test('its draws follow the seed and the replication, and move no demand', async () => {
  const model = await loadModel(example('identical.yaml'));
  const drawing = policy(({ buffers }, { random }) => [buffers[Math.floor(random() * buffers.length)].name]);
  const rowsOf = async (rule, seed) => (await run(model, { ...SHORT, rule, seed })).replications;
  const [first, again, builtIn] = [await rowsOf(drawing, 1), await rowsOf(drawing, 1), await rowsOf('whittle', 1)];
  expect(again).toEqual(first);
  expect(first.map((row) => row.units_demanded)).toEqual(builtIn.map((row) => row.units_demanded));

  const draws = new Set();
  const spy = { name: 'spy', start: ({ random }) => (draws.add(random()), { choose: () => [] }) };
  for (const seed of [1, 2]) await rowsOf(spy, seed);
  expect(draws.size).toBe(6);
});

test('a promise that falls due pushes the last of its choice out', async () => {
  const buffers = [steady('a'), steady('b'), steady('c', { revisitWithin: 3 })];
  const { visits } = await traced(
    { servers: 2, buffers },
    policy(() => ['b', 'a']),
    3,
  );
  expect(visits).toEqual(['ab', 'ab', 'bc']);
});

test.each([
  [({ slot }) => (slot < 4 ? [] : ['x-ray']), 'policy "mine" in slot 4 named "x-ray", which is no buffer'],
  [() => ['a', 'a'], 'in slot 1 named "a" twice'],
  [() => ['a', 'b'], 'chose 2 buffers, but 1 server is on duty. Choose at most view.servers.'],
  [({ buffers }) => [buffers[0]], 'gave { name, age } for a buffer. Give its name'],
  [() => {}, 'gave nothing, but must give a list of names'],
  [() => Promise.reject(new Error('late')), 'gave a promise'],
  [({ nothing }) => nothing.length, 'in slot 1 threw an error: Cannot read'],
  [(_, { index }) => index('z'), 'named "z"'],
])('wrong choice %# stops the run with the policy, the slot and the remedy', async (choose, message) => {
  const failure = await run(buildModel(THREE), { rule: policy(choose) }).catch((error) => error);
  expect(failure).toBeInstanceOf(InputError);
  expect(failure.message).toContain(message);
});

test('a start that gives no choose is refused', () =>
  expect(run(buildModel(THREE), { rule: { name: 'mine', start() {} } })).rejects.toThrow('gave no choose function'));

test('solve refuses a policy, with the reason', () =>
  expect(solve(buildModel(THREE), { rules: [inTurn] })).rejects.toThrow('"in-turn" is a policy. It may remember'));

test('a priority that draws still runs, with a warning, and its figure is not called exact', async () => {
  const [model, rules] = [buildModel(THREE), [{ name: 'noisy', priority: ({ age }) => age + Math.random() / 2 }]];
  const solution = await solve(model, { rules, horizon: 3 });
  const results = [
    await compare(model, { ...SHORT, rules }),
    await sweep(model, { ...SHORT, rules, vary: { servers: [1, 2] } }),
    await replay(example('orders.csv'), { servers: 3, rules }),
    solution,
  ];
  for (const { notices } of results) expect(notices.filter((notice) => /keeps state/.test(notice))).toHaveLength(1);
  expect(solution.verdict.filter((sentence) => sentence.includes('noisy'))).toEqual([
    'noisy keeps state, so its figure is no exact cost.',
  ]);
});

describe('a priority rule', () => {
  const noticesOf = (priority, visibility) =>
    statefulNotices([{ name: 'mine', own: { name: 'mine', priority } }], buildModel({ ...THREE, visibility }));
  const [lastAges, table] = [new Map(), [0, 1, 2]];
  let calls = 0;

  test.each([
    ['counts its calls', () => calls++],
    ['draws', ({ age }) => age + Math.random()],
    ['remembers', ({ age, buffer }) => [lastAges.get(buffer.name) ?? 0, lastAges.set(buffer.name, age)][0]],
  ])('that %s gets a warning', (_, priority) =>
    expect(noticesOf(priority)).toEqual([expect.stringMatching(/^Warning: The rule "mine" .* keeps state.* policy/)]),
  );

  test.each([
    ['reads the slot', ({ age, slot, content }) => (slot % 2 ? age : content)],
    ['keeps a table of its answers', ({ age }) => (table[age] ??= age)],
    ['fails on a view that no run need meet', ({ age }) => (age > 2 ? undefined.length : age)],
  ])('that %s gets none', (_, priority) => expect(noticesOf(priority, 'always')).toEqual([]));
});

test.each([
  ['rule.mjs', 'export default'],
  ['rule.cjs', 'module.exports ='],
])('%s is read anew after an edit', async (name, exporting) => {
  const rule = join(scratch(), name);
  for (const favourite of ['a', 'b']) {
    writeFileSync(rule, `${exporting} { name: 'mine', priority: ({ buffer }) => +(buffer.name === '${favourite}') };`);
    expect((await traced(THREE, rule, 1)).visits).toEqual([favourite]);
  }
});
