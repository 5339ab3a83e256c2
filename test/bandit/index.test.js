import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { banditOf } from '../../src/bandit/bandit.js';
import { buildModel, indexTable, lowerBound } from '../../src/index.js';
import { check, curveBuffer, finiteBuffer, independentArrivals, markovArrivals } from '../support/arbitraries.js';
import { CASES, referenceCase } from '../support/reference.js';
import { isNear } from '../support/traces.js';
import { bruteArm, hullIndex, indexByDefinition } from './brute-force.js';

const modelOf = (traits) => buildModel({ servers: 1, buffers: [{ name: 'a', ...traits }] });
const armOf = (traits) => banditOf(modelOf(traits)).arms[0];

test.each(CASES.filter(({ expected }) => expected.indexByAge))(
  'the index of $name is the reference',
  ({ model, expected }) => {
    const { rows } = indexTable(buildModel(model), { ages: 12 });
    for (const [name, indices] of Object.entries(expected.indexByAge)) {
      const own = rows.filter(({ buffer }) => buffer === name);
      for (const [age, index] of indices.entries()) expect(Math.abs(own[age].index - index)).toBeLessThan(1e-6);
    }
  },
);

test('pooled ages are marked', () => {
  const { rows } = indexTable(buildModel(referenceCase('pooled-index').model), { ages: 7 });
  // The raw slopes of ages 1 to 5 are 1, 3, 6, 0 and 15. Only the 6 and the 0 give way, to 3 each.
  expect(rows.filter(({ pooled }) => pooled).map(({ age }) => age)).toEqual([3, 4]);
});

describe("the index is Whittle's, by bisection on the subsidy", () => {
  test('for any rising curve, whether or not it meets condition C1', async () => {
    let breakingC1 = 0;
    await check(
      fc.property(curveBuffer, fc.integer({ min: 1, max: 5 }), (traits, age) => {
        // A curve that ends at 1 makes the brute-force arm finite.
        const curve = [...traits.arrivals.fillCurve, 1];
        if (curve.some((full, at) => full - curve[at - 1] > curve[at - 1] - curve[at - 2])) breakingC1++;
        const buffer = { ...traits, arrivals: { fillCurve: curve } };
        const most = 10 * buffer.holdingCost * buffer.capacity;
        expect(Math.abs(armOf(buffer).index(age) - indexByDefinition(bruteArm(buffer, 9), age, most))).toBeLessThan(
          1e-5 * most,
        );
      }),
      40,
    );
    expect(breakingC1).toBeGreaterThan(20);
  });

  test.each([1, 2, 4])('for a partly full buffer with losses and a visit cost, at age %d', (age) => {
    const buffer = { holdingCost: 2, capacity: 5, lossCost: 15, visitCost: 1.5, arrivals: { rate: 1.6 } };
    expect(armOf(buffer).index(age)).toBeCloseTo(indexByDefinition(bruteArm(buffer, 25), age, 200), 4);
  });
});

test('every kind of arm has the costs, savings and hull of the chain of its content', () =>
  check(
    fc.property(
      fc.oneof(curveBuffer, finiteBuffer(independentArrivals), finiteBuffer(markovArrivals)),
      fc.nat(3),
      (traits, visitCost) => {
        const [arm, brute] = [armOf({ ...traits, visitCost }), bruteArm({ ...traits, visitCost }, 60)];
        expect(arm.index(0)).toBe(0 - visitCost);
        for (let age = 0; age <= 8; age++) {
          const { full, idle, visit } = brute[age];
          const saving = idle - visit + brute[age + 1].idle - full * brute[0].idle - (1 - full) * brute[1].idle;
          const found = [arm.full(age), arm.idle(age), arm.visit(age), arm.saving(age)];
          expect(found).toEqual([full, idle, visit, saving].map((value) => expect.closeTo(value, 7)));
          if (age > 0) expect(arm.index(age)).toBeCloseTo(hullIndex(brute, age), 6);
        }
      },
    ),
    200,
  ));

test.each([
  { capacity: 400, arrivals: { probability: 1 }, batch: 3 },
  { capacity: 300, arrivals: { rate: 2.5 }, lossCost: 0.2 },
  { capacity: 250, arrivals: { probability: 0.9 }, batch: { sizes: { 2: 1, 3: 1 } } },
])('a large buffer has the hull of its chain up to and past filling: %j', (traits) => {
  const buffer = { holdingCost: 1, ...traits };
  const [arm, brute] = [armOf(buffer), bruteArm(buffer, 230)];
  for (const age of [160, 1, 50, 100, 110, 118, 125, 133, 140])
    expect(arm.index(age)).toSatisfy((index) => isNear(index, hullIndex(brute, age), 1e-7));
});

test('with unlimited capacity the index is holdingCost · demand · t(t + 1)/2', () => {
  const arm = armOf({ holdingCost: 2, capacity: 'unlimited', arrivals: { rate: 1.5 }, batch: { mean: 4 } });
  expect([1, 2, 1000].map((age) => arm.index(age))).toEqual([12, 36, 12 * 500_500]);
});

describe('with very rare demand', () => {
  const rare = (capacity) => ({ holdingCost: 3, capacity, arrivals: { probability: 1e-9 } });

  test.each([1, 5])('a young buffer of capacity %d has the index of an unlimited one', (capacity) => {
    for (const age of [1, 2, 50])
      expect(armOf(rare(capacity)).index(age) / ((3e-9 * age * (age + 1)) / 2)).toBeCloseTo(1, 6);
  });

  test('the index levels off at c/q', () => {
    expect(armOf(rare(1)).index(1e11) / 3e9).toBeCloseTo(1, 9);
  });

  test('the bound is that of visiting every so many slots', () => {
    // A thousand copies on one server wait 1,000 slots a cycle, so a unit waits 500.5 on average.
    const { cost } = lowerBound(modelOf({ ...rare(1), count: 1000 }));
    expect(cost / (1000 * 3e-9 * 500.5)).toBeCloseTo(1, 5);
  });
});

test('prices in cents and in euros give the same digits', () => {
  const index = (holdingCost) => armOf({ holdingCost, capacity: 6, arrivals: { rate: 0.7 } }).index(4);
  expect(index(7).toExponential(11).slice(0, 13)).toBe(index(0.07).toExponential(11).slice(0, 13));
});

test('equal buffers share one arm', () => {
  const traits = { holdingCost: 1, capacity: 5, arrivals: { rate: 1 }, batch: { sizes: { 1: 2, 3: 1 } } };
  const buffers = [
    { name: 'a', count: 3, ...traits },
    { name: 'b', ...structuredClone(traits), revisitWithin: 9 },
    { name: 'c', ...traits, lossCost: 1 },
  ];
  expect([...banditOf(buildModel({ servers: 1, buffers })).armOf]).toEqual([0, 0, 0, 0, 1]);
});
