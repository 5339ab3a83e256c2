// The fields of a real floor, against theory and hand traces.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { buildModel, compare, run, sweep } from '../../src/index.js';
import { Cohorts, MOST_COHORTS } from '../../src/simulation/floor/cohorts.js';
import { WaitCounts, waitPercentile } from '../../src/simulation/wait-counts.js';
import { check } from '../support/arbitraries.js';
import { eventsOf, steady, traced } from '../support/traces.js';

const poisson = (name, rate, traits) => steady(name, { arrivals: { rate }, ...traits });
const summaryOf = async (definition, options) =>
  (await compare(buildModel(definition), { threads: 1, timeline: false, ...options })).summary;

test.each([0.3, 0.8])('one server that clears one unit has the mean content of M/D/1 at a load of %d', async (load) => {
  const buffers = [poisson('a', load, { clearLimit: 1 })];
  const [row] = await summaryOf({ servers: 1, buffers }, { rules: ['round-robin'], horizon: 30_000 });
  expect(Math.abs(row.cost_per_slot - (load + load ** 2 / (2 * (1 - load))))).toBeLessThan(2 * row.cost_ci95);
  expect(row.cost_ci95).toBeLessThan(0.03 * row.cost_per_slot);
});

test('orders on Friday and Saturday, served from Monday to Friday, cost 5 a week', async () => {
  const buffers = [steady('a', { arrivals: { probability: { 'fri-sat': 1 } } })];
  for (const start of [undefined, '2026-03-05']) {
    const options = { rules: ['round-robin', 'whittle'], horizon: 700, warmup: 7, replications: 2 };
    const rows = await summaryOf({ servers: { 'mon-fri': 1 }, start, buffers }, options);
    expect(rows.map(({ total_cost }) => total_cost)).toEqual([500, 500]);
  }
});

test('demand in a cycle has each slot’s own mean', async () => {
  const [rates, chances] = [
    [0, 0.2, 3, 40],
    [1, 0, 0.5, 0.02],
  ];
  const buffers = [poisson('a', rates), steady('b', { arrivals: { probability: chances } })];
  const result = await run(buildModel({ servers: 1, buffers }), {
    rule: 'round-robin',
    horizon: 20_000,
    warmup: 0,
    replications: 1,
  });
  const means = { a: [0, 0, 0, 0], b: [0, 0, 0, 0] };
  for (const { event, buffer, slot, units } of await eventsOf(result))
    if (event === 'arrival') means[buffer][(slot - 1) % 4] += units / 5000;
  const near = (found, mean, variance) =>
    expect(Math.abs(found - mean)).toBeLessThan(4 * Math.sqrt(variance / 5000) + 1e-9);
  rates.forEach((rate, at) => near(means.a[at], rate, rate));
  chances.forEach((chance, at) => near(means.b[at], chance, chance * (1 - chance)));
});

describe.each(['on-visit', 'always'])(
  'fields that change nothing give the plain cost, with visibility %s',
  (visibility) => {
    const plain = (traits = {}) =>
      [1, 2, 3, 4, 5].map((at) =>
        poisson(`b${at}`, at / 4, { holdingCost: 6 - at, capacity: 6, lossCost: 9, ...traits }),
      );
    const costs = async (definition) => {
      const options = { rules: ['whittle', 'myopic', 'round-robin', 'random', 'rota'], horizon: 300, replications: 2 };
      return (await summaryOf({ visibility, ...definition }, options)).map(({ cost_per_slot }) => cost_per_slot);
    };
    test.each([
      ['a change-over of 0', { servers: [2, 1], buffers: plain({ changeover: 0 }) }],
      ['one team that serves all', { teams: [{ name: 'all', servers: [2, 1] }], buffers: plain() }],
      ['a due date with no late cost', { servers: [2, 1], buffers: plain({ dueWithin: 2 }) }],
      [
        'a cycle of equal values',
        {
          servers: [2, 1],
          buffers: plain().map((buffer) => ({
            ...buffer,
            arrivals: { rate: new Array(3).fill(buffer.arrivals.rate) },
          })),
        },
      ],
    ])('%s', async (_, definition) => {
      expect(await costs(definition)).toEqual(await costs({ servers: [2, 1], buffers: plain() }));
    });
  },
);

test('shares and a rework loop carry the flows of the traffic equations', async () => {
  const buffers = [
    poisson('pick', 50, { sendTo: 'pack' }),
    { name: 'pack', holdingCost: 1, capacity: 'unlimited', sendTo: { rework: 0.2, scrap: 0.1 } },
    { name: 'rework', holdingCost: 1, capacity: 'unlimited', sendTo: 'pack' },
    { name: 'scrap', holdingCost: 1, capacity: 'unlimited' },
  ];
  const result = await compare(buildModel({ servers: 2, buffers }), {
    rules: ['round-robin', 'random'],
    horizon: 4000,
    replications: 2,
  });
  const received = result.buffers.slice(1, 4).map(({ units_received }) => units_received / 4000);
  [62.5, 12.5, 6.25].forEach((flow, at) => expect(received[at] / flow).toBeCloseTo(1, 1.7));
  expect(result.summary[0].units_demanded).toBe(result.summary[1].units_demanded);
});

test('a change-over pauses between shifts, and an idle server stays set up', async () => {
  const buffers = [steady('a', { changeover: 2, arrivals: { probability: [1, 0, 0, 0, 0, 0] } })];
  const { visits, result } = await traced({ servers: [1, 1, 0], visibility: 'always', buffers }, 'longest-queue', 8);
  expect(visits).toEqual(['', '', '', '', 'a', '', '', 'a']);
  expect(result.summary[0]).toMatchObject({ changeovers: 1, server_busy_share: 4 / 6 });
});

test('a flexible server leaves the only buffer of a specialist to the specialist', async () => {
  const teams = [
    { name: 'left', servers: 1, serves: ['a', 'b'] },
    { name: 'right', servers: 1, serves: ['a', 'c'] },
  ];
  const buffers = [
    steady('a', { holdingCost: 9 }),
    steady('b', { holdingCost: 5 }),
    steady('c', { holdingCost: 0.01 }),
  ];
  const { visits, result } = await traced({ teams, visibility: 'always', buffers }, 'costliest', 4);
  expect(visits).toEqual(['', 'ab', 'ab', 'ab']);
  expect(result.teams.map(({ team, busy_share }) => [team, busy_share])).toEqual([
    ['left', 0.75],
    ['right', 0.75],
  ]);
});

test('a sweep can vary one team, and price its servers', async () => {
  const teams = [
    { name: 'pickers', servers: 1, serves: ['a', 'b'] },
    { name: 'packers', servers: 1, serves: ['c'] },
  ];
  const model = buildModel({ teams, buffers: ['a', 'b', 'c'].map((name) => steady(name)) });
  const options = {
    vary: { 'teams[0].servers': [1, 2] },
    serverCost: 0.25,
    rules: ['round-robin'],
    horizon: 100,
    replications: 1,
  };
  const { summary, verdict } = await sweep(model, options);
  expect(summary.map((row) => row.cost_with_servers_per_slot)).toEqual([4.5, 3.75]);
  expect(verdict[0]).toMatch(/least total cost is with teams\[0\].servers ?= ?2/);
});

test('with change-overs and teams, longest gaps between visits are kept', async () => {
  const teams = [
    { name: 'one', servers: 1, serves: ['a', 'b', 'c'] },
    { name: 'two', servers: 1, serves: ['d'] },
  ];
  const buffers = [...'abcd'].map((name) =>
    poisson(name, 1, { changeover: 2, clearLimit: 6, ...(name === 'c' && { holdingCost: 0, revisitWithin: 20 }) }),
  );
  const result = await compare(buildModel({ teams, visibility: 'always', buffers }), {
    rules: ['costliest'],
    horizon: 2000,
    replications: 1,
  });
  expect(result.summary[0].late_visits).toBe(0);
  expect(result.buffers[2].visits_per_slot).toBeGreaterThanOrEqual(1 / 20);
});

const upTo = (max, min = 1) => fc.integer({ min, max });
const anyBuffer = fc.record(
  {
    capacity: upTo(12, 4),
    arrivals: fc.oneof(
      fc.constant({ rate: 0.8 }),
      fc.constant({ rate: [0, 2, 1] }),
      fc.constant({ markov: { afterQuiet: 0.2, afterOrder: 0.7 } }),
    ),
    clearLimit: upTo(4),
    dueWithin: upTo(5),
    patience: upTo(9),
    changeover: upTo(2),
    initialBacklog: upTo(4),
    revisitWithin: upTo(40, 20),
    sendTo: fc.constantFrom({ b0: 0.3 }, { b0: 0.2, b1: 0.5 }),
  },
  { requiredKeys: ['capacity', 'arrivals'] },
);

test('units are conserved, and teams respected, under any mixture of fields and any rule', () =>
  check(
    fc.asyncProperty(
      fc.array(anyBuffer, { minLength: 3, maxLength: 7 }),
      fc.boolean(),
      fc.boolean(),
      async (drawn, isVisible, hasTeams) => {
        const buffers = drawn.map((traits, at) => ({ name: `b${at}`, holdingCost: 1 + at, lossCost: 5, ...traits }));
        const teams = [
          { name: 'any', servers: [1, 1, 0] },
          { name: 'first two', servers: [2, 1], serves: ['b0', 'b1'] },
        ];
        const model = buildModel({
          ...(hasTeams ? { teams } : { servers: [2, 3, 0] }),
          visibility: isVisible ? 'always' : 'on-visit',
          buffers,
        });
        const result = await compare(model, { horizon: 60, warmup: 7, replications: 1, timeline: false });
        for (const row of [...result.buffers, ...result.summary]) {
          expect(row.units_at_start + row.units_demanded + row.units_received).toBe(
            row.units_cleared + row.units_lost + row.units_abandoned + row.units_left,
          );
          expect(row.cost_per_slot).toBeGreaterThanOrEqual(0);
        }
        for (const rule of hasTeams ? result.summary.keys() : []) {
          const slots = (await eventsOf(result, rule))
            .filter(({ event, buffer }) => event === 'visit' && buffer > 'b1')
            .map(({ slot }) => slot);
          expect(slots).toEqual([...new Set(slots)].filter((slot) => slot % 3 !== 0));
        }
      },
    ),
    40,
  ));

test('wait percentiles are exact up to 256 slots, and within 1% beyond', () => {
  for (const wait of [1, 255, 256, 257, 258, 300, 9999, 2e9]) {
    const waits = new WaitCounts(1);
    waits.add(0, 0, 19);
    waits.add(0, wait, 1);
    waits.add(0, 2e9, 1);
    expect(waitPercentile(waits.of(0), 90)).toBe(0);
    expect(Math.abs(waitPercentile(waits.of(0), 95) - wait)).toBeLessThanOrEqual(wait > 256 ? 0.01 * wait : 0);
  }
});

test('a backlog that outgrows the limit stops the run with a remedy, and one that is cleared never does', () => {
  const cohorts = new Cohorts(1);
  for (let slot = 0; slot <= MOST_COHORTS; slot++) {
    cohorts.push(0, 1e9, slot, slot);
    cohorts.take(0, 1e9);
  }
  expect(() => {
    for (let slot = 0; slot <= MOST_COHORTS; slot++) cohorts.push(0, 1, slot, slot);
  }).toThrow(/outgrown the 8,388,608 .* Add servers/);
});
