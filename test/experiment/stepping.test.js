import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { StepSession } from '../../src/experiment/stepping/protocol.js';
import { buildModel, InputError, run, startRun } from '../../src/index.js';
import { anyModel, check } from '../support/arbitraries.js';
import { anyFloor } from '../support/floors.js';
import { steady } from '../support/traces.js';

/** The order of the rule with this priority: ties go to the greater age, and then to file order. */
const rankedBy = (priority, buffers) =>
  buffers.toSorted((a, b) => priority(b) - priority(a) || b.age - a.age).map(({ name }) => name);

function costsOf(floor, choose) {
  const costs = [];
  while (!floor.done) costs.push(floor.step(choose(floor.observe())).cost);
  return costs;
}
const sum = (values) => values.reduce((total, value) => total + value, 0);

test('a hand trace: the charge, a limited visit, late units and those who give up', () => {
  const traits = { initialBacklog: 4, clearLimit: 2, dueWithin: 1, lateCost: 10, patience: 3, lossCost: 100 };
  const floor = startRun(buildModel({ servers: 1, buffers: [steady('a', { ...traits, visitCost: 0.5 })] }), {
    horizon: 4,
  });
  expect(floor.step(['a'])).toEqual({ cost: 4.5, visits: [{ buffer: 'a', cleared: 2, left: 2 }] });
  expect(floor.observe()).toEqual({
    slot: 2,
    servers: 1,
    buffers: [{ name: 'a', age: 1, left: 2 }],
    lastVisits: [{ buffer: 'a', cleared: 2, left: 2 }],
    forced: [],
  });
  // Three wait, of which two are late. Then four, of which three are late, and two give up.
  expect([floor.step([]).cost, floor.step([]).cost]).toEqual([23, 234]);
  expect([floor.observe().lastVisits, floor.done, floor.totalCost]).toEqual([[], false, 261.5]);
  expect([floor.step([]).cost, floor.done]).toEqual([123, true]);
  expect(() => floor.step([])).toThrow('The run ended with slot 4');
});

test('the view shows where the servers stand, and a change-over takes its server first', () => {
  const model = buildModel({
    visibility: 'always',
    teams: [{ name: 'press', servers: 1 }],
    buffers: [steady('a', { changeover: 2 }), steady('b')],
  });
  const floor = startRun(model);
  expect(floor.observe().buffers[0]).toMatchObject({ setUp: false, setUpLeft: 2, setUpBy: null });
  expect(floor.step(['a']).visits).toEqual([]);
  expect(floor.observe()).toMatchObject({
    forced: ['a'],
    teams: [{ name: 'press', servers: 1 }],
    buffers: [{ content: 1, oldestWait: 1, setUp: true, setUpLeft: 1, setUpBy: 'press' }, { setUpLeft: 0 }],
  });
  expect([floor.step(['b']).visits, floor.step([]).visits]).toEqual([[], [{ buffer: 'a', cleared: 2, left: 0 }]]);
});

test("stepping whittle's choices by the index gives its cost to the last digit, in any replication", () =>
  check(
    fc.asyncProperty(fc.oneof(anyModel, anyFloor), fc.constantFrom(0, 7), async (definition, warmup) => {
      const [model, settings] = [buildModel(definition), { horizon: 40, seed: 5, warmup }];
      const { replications } = await run(model, { ...settings, rule: 'whittle', replications: 2 });
      const floor = startRun(model, { ...settings, replication: 2 });
      const index = ({ name }) => floor.index(name);
      const isWorthIt = (buffer) => index(buffer) >= 0;
      const costs = costsOf(floor, ({ buffers }) => floor.pick(rankedBy(index, buffers.filter(isWorthIt))));
      expect([sum(costs), floor.totalCost]).toEqual([replications[1].total_cost, replications[1].total_cost]);
    }),
  ));

test("on any floor, each slot's cost is the rise in the engine's own total, and the sum is run's", () =>
  check(
    fc.asyncProperty(anyFloor, fc.constantFrom(0, 5), async (definition, warmup) => {
      const [model, settings] = [buildModel(definition), { horizon: 40, warmup }];
      const ranking = ({ buffers }) => rankedBy(() => 0, buffers);
      const floor = startRun(model, settings);
      let given = 0;
      while (!floor.done) {
        given += floor.step(floor.pick(ranking(floor.observe()))).cost;
        expect(given).toBeCloseTo(floor.totalCost, 8);
      }
      // The built-in rule stays at a change-over until it is empty, which a policy need not.
      const stays = definition.buffers.some(({ changeover, changeoverCost }) => changeover || changeoverCost);
      const policy = { name: 'oldest', start: ({ pick }) => ({ choose: (view) => pick(ranking(view)) }) };
      for (const rule of stays ? [policy] : [policy, 'oldest-first'])
        expect((await run(model, { ...settings, rule, replications: 1 })).summary[0].total_cost).toBe(given);
    }),
    100,
  ));

const TEAMS = buildModel({
  teams: [
    { name: 'cutters', servers: 1, serves: ['a', 'b'] },
    { name: 'packers', servers: 1, serves: ['c'] },
  ],
  buffers: ['a', 'b', 'c'].map((name) => steady(name, { arrivals: { rate: 1 } })),
});

test.each([
  [['A'], 'The step in slot 2 named "A", which is no buffer of this model. Did you mean "a"?'],
  [['a', 'a'], 'named "a" twice'],
  [['a', 'b', 'c'], 'chose 3 buffers, but 2 servers are on duty'],
  [['a', 'b'], 'chose "b", which no free team serves. Only "cutters" may'],
  [[0], 'gave 0 for a buffer'],
  ['a', 'gave "a", but must give a list of names'],
  [undefined, 'gave nothing'],
])('the wrong choice %j is refused, and changes nothing', (names, message) => {
  const [floor, twin] = [startRun(TEAMS, { horizon: 9 }), startRun(TEAMS, { horizon: 9 })];
  for (const each of [floor, twin]) each.step(['b']);
  expect(() => floor.step(names)).toThrow(InputError);
  expect(() => floor.step(names)).toThrow(message);
  expect(costsOf(floor, () => ['b', 'c'])).toEqual(costsOf(twin, () => ['b', 'c']));
});

test.each([
  [{ horizon: 0 }, 'horizon is 0'],
  [{ warmup: 'auto' }, 'warmup is "auto"'],
  [{ replication: 0 }, 'replication is 0'],
  [{ replications: 2 }, 'Did you mean replication?'],
])('refuses the settings %j', (options, message) => expect(() => startRun(TEAMS, options)).toThrow(message));

describe('the protocol', () => {
  const episode = (session, reset) => [
    session.reply(JSON.stringify({ reset })),
    ...Array.from({ length: 20 }, () => session.reply('{"rank": ["b", "a", "c"]}')),
  ];

  test('a reset to a seed repeats, and the last reply has the total', () => {
    const session = new StepSession(TEAMS, { horizon: 20 });
    const [first, other, again] = [3, 4, 3].map((seed) => episode(session, { seed }));
    expect(again).toEqual(first);
    expect(other.slice(1)).not.toEqual(first.slice(1));
    expect(first[1].visits.map(({ buffer }) => buffer)).toEqual(['b', 'c']);
    expect(first.at(-1)).toMatchObject({ done: true, totalCost: sum(first.slice(1).map(({ cost }) => cost)) });
  });

  test('views have the index when it is asked for', () => {
    const session = new StepSession(buildModel({ servers: 1, buffers: [steady('a')] }), {}, true);
    // With one unit a slot it is t(t+1)/2.
    expect([1, 2, 3].map(() => session.reply('{"step": []}').view.buffers[0].index)).toEqual([1, 3, 6]);
  });

  test('any line gets a reply, and an error leaves the run as it was', () => {
    const value = fc.oneof(fc.jsonValue(), fc.array(fc.constantFrom('a', 'b', 'c', 'd')));
    const settings = fc.dictionary(fc.constantFrom('seed', 'horizon', 'warmup', 'replication', 'x'), fc.jsonValue());
    const request = fc.dictionary(fc.constantFrom('step', 'rank', 'reset', '__proto__'), fc.oneof(value, settings), {
      maxKeys: 2,
    });
    const session = new StepSession(TEAMS, {});
    const line = fc.oneof(fc.string({ unit: 'binary' }), fc.json(), request.map(JSON.stringify));
    const property = fc.property(line, (text) => {
      const before = session.reply('{"observe": true}');
      const { error, view } = session.reply(text);
      if (error === undefined) expect(view.buffers).toHaveLength(3);
      else expect(session.reply('{"observe": true}')).toEqual(before);
    });
    check(property, 500);
  });
});
