import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compareOnHistory } from '../../src/experiment/compare.js';
import { buildModel, compare } from '../../src/index.js';
import { check } from '../support/arbitraries.js';
import { PLAIN_RULES, simulate } from '../support/plain-simulator.js';
import { eventsOf } from '../support/traces.js';

const { replays } = JSON.parse(readFileSync(new URL('../fixtures/floor-cases.json', import.meta.url), 'utf8'));

async function replayed(definition, demand, rule) {
  const history = demand.map((units) => ({
    slots: [...units.keys()].filter((slot) => units[slot] > 0).map((slot) => slot + 1),
    units: units.filter((count) => count > 0),
  }));
  const options = { rules: [rule], timeline: false };
  return (await compareOnHistory(buildModel(definition), { history, slots: demand[0].length }, options)).buffers;
}

describe.each(replays)('the reference replay $name', ({ model, demand, expected }) => {
  test.each(Object.keys(expected))('under %s', async (rule) => {
    const near = (row) =>
      Object.fromEntries(Object.entries(row).map(([key, value]) => [key, value && expect.closeTo(value, 8)]));
    const rows = Object.values(expected[rule]).map(near);
    expect(await replayed(model, Object.values(demand), rule)).toMatchObject(rows);
    expect(simulate(model, Object.values(demand), rule)).toMatchObject(rows);
  });
});

const SLOTS = 40;
const upTo = (max, min = 1) => fc.integer({ min, max });
const FIELDS = {
  clearLimit: upTo(5),
  dueWithin: upTo(6),
  lateCost: upTo(9),
  patience: upTo(8),
  changeover: upTo(3, 0),
  changeoverCost: upTo(4, 0),
  sendTo: upTo(30),
};

const bufferWith = (fields) =>
  fc.record(
    {
      holdingCost: upTo(5),
      capacity: fc.oneof(upTo(9, 3), fc.constant('unlimited')),
      lossCost: upTo(20),
      visitCost: upTo(3),
      initialBacklog: upTo(3),
      teams: upTo(7),
      demand: fc.array(fc.constantFrom(0, 0, 0, 1, 2, 5), { minLength: SLOTS, maxLength: SLOTS }),
      ...Object.fromEntries(fields.map((field) => [field, FIELDS[field]])),
    },
    { requiredKeys: ['holdingCost', 'capacity', 'teams', 'demand'] },
  );

/** Mixtures of the fields, with up to 12 servers a team, so that slots with many visits are among them. */
const floors = fc.subarray([...Object.keys(FIELDS), 'teams']).chain((fields) =>
  fc
    .record({
      drawn: fc.array(bufferWith(fields.filter((field) => field in FIELDS)), {
        minLength: 1,
        maxLength: 24,
        size: 'max',
      }),
      shifts: fc.array(fc.array(fc.oneof(upTo(2, 0), upTo(12)), { minLength: 1, maxLength: 3 }), {
        minLength: 3,
        maxLength: 3,
      }),
      rule: fc.constantFrom(...PLAIN_RULES.blind, ...PLAIN_RULES.visible),
    })
    .map(({ drawn, shifts, rule }) => {
      const buffers = drawn.map(({ sendTo, lossCost, lateCost, ...traits }, at) => ({
        ...Object.fromEntries(Object.entries(traits).filter(([key]) => key !== 'teams' && key !== 'demand')),
        name: `b${at}`,
        arrivals: { rate: 1 },
        ...(sendTo && at + 1 < drawn.length && { sendTo: `b${at + 1 + (sendTo % (drawn.length - at - 1))}` }),
        ...(lossCost && (traits.capacity !== 'unlimited' || traits.patience) && { lossCost }),
        ...(lateCost && traits.dueWithin && { lateCost }),
      }));
      // Which of two able teams sets up at a buffer is the engine's own choice, so with change-overs each has one.
      const overlaps = !fields.some((field) => field.startsWith('changeover'));
      const teams = shifts
        .map((servers, team) => {
          const serves = (_, at) => (overlaps ? (drawn[at].teams >> team) & 1 : drawn[at].teams % 3 === team);
          return { name: `t${team}`, servers, serves: buffers.filter(serves).map(({ name }) => name) };
        })
        .filter(({ serves }) => serves.length > 0);
      const visibility = PLAIN_RULES.blind.includes(rule) ? 'on-visit' : 'always';
      const definition = { ...(fields.includes('teams') ? { teams } : { servers: shifts[0] }), visibility, buffers };
      return { definition, demand: drawn.map(({ demand }) => demand), rule };
    }),
);

test('on recorded demand, the engine equals the plain simulator', () =>
  check(
    fc.asyncProperty(floors, async ({ definition, demand, rule }) => {
      expect(await replayed(definition, demand, rule)).toMatchObject(simulate(definition, demand, rule));
    }),
    400,
  ));

test.each([
  ['blind, where buffers catch up on their arrivals', 'on-visit', 'oldest-first'],
  ['visible', 'always', 'costliest'],
])("the paper's model with many visits a slot equals it too: %s", async (_, visibility, rule) => {
  const buffers = Array.from({ length: 40 }, (_, at) => ({
    name: `b${at}`,
    holdingCost: 1 + (at % 3),
    capacity: 2 + (at % 7),
    lossCost: 4,
    arrivals: { rate: 0.1 + at / 20 },
  }));
  const definition = { servers: [12, 9, 0], visibility, buffers };
  const result = await compare(buildModel(definition), { rules: [rule], horizon: 200, warmup: 0, replications: 1 });
  const demand = buffers.map(() => new Array(200).fill(0));
  for (const { event, buffer, slot, units } of await eventsOf(result))
    if (event === 'arrival') demand[Number(buffer.slice(1))][slot - 1] = units;
  const uncounted = { wait_p50: null, wait_p90: null, wait_p95: null };
  expect(result.buffers).toMatchObject(simulate(definition, demand, rule).map((row) => ({ ...row, ...uncounted })));
});
