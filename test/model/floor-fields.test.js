import { describe, expect, test } from 'vitest';
import { buildModel } from '../../src/model/build.js';
import { inflowsOf } from '../../src/model/network.js';
import { trusted } from '../../src/model/origin.js';
import { bySlot, byWeekday } from '../../src/model/weekdays.js';
import { column, faultsOf, load } from './load.js';

const DEFAULTS = 'defaults: { holdingCost: 1, capacity: 9 }';
/** The buffers start on line 4. */
const shop = (top, ...buffers) =>
  `${top}\n${DEFAULTS}\nbuffers:\n${buffers.map((each) => `  - { ${each} }\n`).join('')}`;
const pads = (fields, top = 'servers: 1') => shop(top, `name: pads, ${fields}`);
const RATE = 'arrivals: { rate: 1 }';
const CURVE = 'arrivals: { fillCurve: [0, 1] }';

test.each([
  [pads(`${RATE}, clearLimit: 0`), ':4: buffer "pads": clearLimit is 0, but must be a whole number from 1'],
  [pads(`${RATE}, clearLimit: 2.5`), ':4: buffer "pads": clearLimit is 2.5, but must be a whole number from 1'],
  [pads(`${CURVE}, clearLimit: 2`), /:4: buffer "pads": clearLimit is 2, but .* with a fillCurve .* Remove it/],
  [pads(`${CURVE}, patience: 2`), 'patience is 2, but would have no effect'],
  [pads(`${RATE}, lateCost: 5`), /:4: buffer "pads": lateCost is 5, but .* without a dueWithin\. Add one/],
  [pads(RATE).replace('9 }', '9, lateCost: 5 }'), /:2: defaults.lateCost is 5, but .* dueWithin\. Add one/],
  [pads(`${RATE}, lateCost: 5, dueWithin: 0`), 'dueWithin is 0, but must be a whole number'],
  [pads(`${RATE}, changeover: 0.5`), 'changeover is 0.5, but must be a whole number from 0 to 1,000'],
  [pads(RATE, 'servers: { mon-fry: 3 }'), ':1: servers has the day "mon-fry", but must name weekdays, such as'],
  [pads(RATE, 'servers: { __proto__: 3 }'), ':1: servers has the day "__proto__"'],
  [pads(RATE, 'servers: { mon-fri: 3, Friday: 1 }'), /:1: servers .* names Friday twice/],
  [pads(RATE, 'servers: { sat: 1.5 }'), ':1: servers.sat is 1.5, but must be a whole number'],
  [pads('arrivals: { rate: { lundi: 1 } }'), ':4: buffer "pads": arrivals.rate has the day "lundi"'],
  [pads('arrivals: { probability: [0.5, 2] }'), 'arrivals.probability[1] is 2, but must lie between 0 and 1'],
  [pads('arrivals: { rate: [] }'), 'arrivals.rate is an empty list, but must list 1 to 10,000 values'],
  [pads(RATE, 'servers: { sat: 1 }\nslot: hour'), 'weekdays need slots of a day, and slot is "hour"'],
  [pads(RATE, 'servers: 1\nstart: 2026-02-30'), ':2: start is "2026-02-30", but there is no such date'],
  [pads(RATE, 'servers: 1\nstart: 2.3.2026'), 'must be a date as year-month-day'],
  [pads(RATE, 'name: shop'), /servers is missing/],
  [pads(RATE, 'servers: 1\nteams: [{ name: a, servers: 1 }]'), ':1: servers is 1, but the model has teams'],
  [pads(RATE, 'teams: [{ name: a }]'), 'teams[0].servers is missing'],
  [pads(RATE, 'teams: [{ name: a, servers: 1 }, { name: a, servers: 1 }]'), 'an earlier team has that name'],
  [pads(RATE, 'teams: [{ name: a, servers: 1, serves: [pad] }]'), /names "pad", .* Did you mean "pads"/],
  [
    shop('teams: [{ name: t, servers: 1, serves: [a] }]', `name: a, ${RATE}`, `name: b, ${RATE}`),
    ':5: no team serves "b"',
  ],
  [pads(`${RATE}, sendTo: pack`), ':4: buffer "pads": sendTo names "pack", but no buffer has that name'],
  [shop('servers: 1', `name: a, ${RATE}, sendTo: { a: 0.5, b: 0.6 }`, 'name: b'), 'add up to 1.1, but the most is 1'],
  [shop('servers: 1', `name: __proto__, ${RATE}, sendTo: { __proto__: x }`), 'is "x", but must lie between 0 and 1'],
  [shop('servers: 1', `name: a, ${RATE}, sendTo: b`, `name: b, ${CURVE}`), ':5: sendTo sends units to "b", but a fill'],
  [shop('servers: 1', `name: a, ${RATE}, sendTo: b-1`, 'name: b, count: 2'), ':5: buffer "b": arrivals is missing'],
  [
    shop('servers: 1', `name: ok, ${RATE}`, `name: a, ${RATE}, sendTo: b`, 'name: b, sendTo: { a: 0.7, b: 0.3 }'),
    ':5: sendTo makes a loop with no way out: units that reach "a" and "b" never leave. Send on less than all',
  ],
  [
    shop('servers: 1', `name: a, count: 2000, ${RATE}, sendTo: b`, 'name: b, count: 501'),
    'sendTo joins 1,002,000 pairs of buffers',
  ],
])('wrong model %# has one fault, with its place, value and remedy', async (text, message) => {
  const faults = await faultsOf(text);
  expect(faults).toMatch(message);
  expect(faults).not.toContain('\n');
});

describe('weekdays', () => {
  test.each([
    ['servers: { mon-fri: 3, sat: 1 }', [3, 3, 3, 3, 3, 1, 0]],
    ['servers: { Friday-Mon: 2 }', [2, 0, 0, 0, 2, 2, 2]],
    // 6 March 2026 is a Friday.
    ['servers: { mon-fri: 3, sat: 1 }\nstart: 2026-03-06\nslot: day', [3, 1, 0, 3, 3, 3, 3]],
    ['servers: [3, 1, 0]\nstart: 2026-03-06', [3, 1, 0]],
    ['teams: [{ name: a, servers: [1, 0] }, { name: b, servers: [2, 2, 0] }]', [3, 2, 1, 2, 3, 0]],
  ])('%j', async (top, shifts) => expect((await load(pads(RATE, top))).servers.toArray()).toEqual(shifts));

  test('demand keeps its cycle and its mean, and equal values are no cycle', async () => {
    const model = await load(
      shop(
        'servers: 1',
        'name: a, arrivals: { rate: { fri-sat: 7 } }',
        'name: b, arrivals: { probability: [0.1, 0.1, 0.1] }',
      ),
    );
    expect(column(model, 'cycle')).toEqual([[0, 0, 0, 0, 7, 7, 0], []]);
    expect(column(model, 'arrivals')).toMatchObject([{ rate: 2 }, { probability: 0.1 }]);
  });

  test('a week by slot is named again from any first day', () => {
    for (const start of [undefined, '2026-03-04', '2026-03-08']) {
      const week = { 'mon-wed': 2, fri: 1, sun: 4 };
      expect(byWeekday(bySlot(week, start), start)).toEqual(week);
    }
  });
});

test('copies split the share of their count, and a rework loop raises the flows', async () => {
  const model = await load(
    shop('servers: 1', `name: a, ${RATE}, sendTo: { b: 0.5, b-1: 0.25, a: 0.2 }`, 'name: b, count: 2'),
  );
  expect(column(model, 'sendTo')[0]).toEqual([
    ['b-1', 0.5],
    ['b-2', 0.25],
    ['a', 0.2],
  ]);
  // 1 / (1 − 0.2) reach the first.
  expect([...inflowsOf(model)]).toEqual([1.25, 0.625, 0.3125].map((flow) => expect.closeTo(flow, 10)));
});

test.each(['shop.yaml', 'shop.json'])('names stay as typed wherever they stand, in %s', async (file) => {
  const model = await load(
    `{"teams": [{"name": 1.0, "servers": 1, "serves": [1.10, 1.1, 12E3, "name"]}], "slot": 15,
      "defaults": {"holdingCost": 1, "capacity": 1, "arrivals": {"rate": 1}},
      "buffers": [{"name": 1.10, "sendTo": 12E3, "description": 2.50}, {"name": 1.1},
        {"name": 12E3, "sendTo": {1.10: 0.25, 1.1: 0.5, "name": 0.125}}, {"name": "name"}]}`,
    {},
    file,
  );
  expect(model.teams.toJS()).toEqual([{ name: '1.0', servers: [1], serves: ['1.10', '1.1', '12E3', 'name'] }]);
  expect(column(model, 'sendTo')).toEqual([
    [['12E3', 1]],
    [],
    [
      ['1.10', 0.25],
      ['1.1', 0.5],
      ['name', 0.125],
    ],
    [],
  ]);
  expect([model.slot, column(model, 'description')[0]]).toEqual(['15', '2.50']);
});

test("a record that was altered with Immutable's own methods keeps every field", () => {
  const costs = { holdingCost: 1, capacity: 'unlimited' };
  const promise = { dueWithin: 2, lateCost: 3, patience: 4, lossCost: 5 };
  const model = buildModel({
    teams: [
      { name: 'all', servers: { 'mon-fri': 2 } },
      { name: 'packers', servers: 1, serves: ['pack'] },
    ],
    start: '2026-03-04',
    currency: 'EUR',
    slot: 'day',
    buffers: [
      {
        name: 'pick',
        ...costs,
        ...promise,
        arrivals: { rate: { sat: 2 } },
        sendTo: { pack: 0.5 },
        description: 'Picking',
      },
      { name: 'pack', ...costs, count: 2, clearLimit: 3, changeover: 1, changeoverCost: 2 },
    ],
  });
  expect(trusted(model.set('name', 'other')).toJS()).toEqual({ ...model.toJS(), name: 'other' });
});
