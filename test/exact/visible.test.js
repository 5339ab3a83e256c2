// The index and the bound for visible contents, against a solver that shares no code with them.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { buildModel, indexTable, lowerBound, run } from '../../src/index.js';
import { check } from '../support/arbitraries.js';
import { costs } from './models.js';

const seen = (servers, ...buffers) => buildModel({ servers, visibility: 'always', buffers });
const indices = (buffer, ages) =>
  indexTable(seen(1, { name: 'b', ...buffer }), { ages }).rows.map(({ index }) => index);

/** One slot's demand, as pairs of units and chance. */
function demandOf({ arrivals: { probability }, batch: { sizes } }) {
  const total = Object.values(sizes).reduce((sum, weight) => sum + weight);
  return [
    [0, 1 - probability],
    ...Object.entries(sizes).map(([size, weight]) => [+size, (probability * weight) / total]),
  ];
}

/** The mean length and cost of the cycle from empty that visits once the content reaches `threshold`. */
function cycle(buffer, threshold) {
  const { holdingCost, lossCost = 0, visitCost = 0 } = buffer;
  const capacity = buffer.capacity === 'unlimited' ? Infinity : buffer.capacity;
  const [[, quiet], ...orders] = demandOf(buffer);
  const mean = orders.reduce((sum, [units, chance]) => sum + units * chance, 0);
  // A visit that does not find it full is also the first slot of the next cycle.
  const ending = (content) =>
    content === capacity
      ? [1, holdingCost * content + lossCost * mean + visitCost]
      : [0, holdingCost * content + visitCost];
  const rest = [];
  for (let content = threshold - 1; content >= 0; content--) {
    let [length, cost] = [1, holdingCost * content];
    for (const [units, chance] of orders) {
      const next = Math.min(content + units, capacity);
      const [more, dearer] = rest[next] ?? ending(next);
      length += chance * more;
      cost += chance * (dearer + lossCost * (content + units - next));
    }
    rest[content] = [length / (1 - quiet), cost / (1 - quiet)];
  }
  return { rate: 1 / rest[0][0], cost: rest[0][1] / rest[0][0], neglect: holdingCost * capacity + lossCost * mean };
}

/** The price of a visit at which the best threshold passes `content`, by bisection. */
function breakEven(policies, content) {
  const least = (some, price) => Math.min(...some.map(({ rate, cost }) => cost + price * rate));
  let [low, high] = [-1e9, 1e9];
  for (let round = 0; round < 100; round++) {
    const price = (low + high) / 2;
    if (least(policies.slice(0, content), price) < least(policies.slice(content), price)) low = price;
    else high = price;
  }
  return low;
}

function policiesOf(buffer, last) {
  const policies = Array.from({ length: last }, (_, at) => cycle(buffer, at + 1));
  return last === buffer.capacity ? [...policies, { rate: 0, cost: policies[0].neglect }] : policies;
}

const expectSame = (found, wanted) =>
  expect(Math.abs(found - wanted)).toBeLessThanOrEqual(1e-6 * (1 + Math.abs(wanted)));
const tenths = (min, max) => fc.integer({ min, max }).map((count) => count / 10);
const traits = (sizes) => ({
  holdingCost: tenths(1, 40),
  visitCost: fc.oneof(fc.constant(0), tenths(1, 50)),
  arrivals: fc.record({ probability: tenths(1, 10) }),
  batch: fc.record({
    sizes: fc.dictionary(sizes.map(String), fc.integer({ min: 1, max: 5 }), { minKeys: 1, maxKeys: 3 }),
  }),
});
const finite = (sizes) =>
  fc.record({
    ...traits(sizes),
    capacity: fc.integer({ min: 1, max: 14 }),
    lossCost: fc.oneof(fc.constant(0), tenths(1, 200)),
  });

/** The contents from 1 to `last` that demand can add up to. */
function possible(buffer, last) {
  const met = new Set([0]);
  for (const content of met)
    for (const [units] of demandOf(buffer)) if (content + units <= last) met.add(content + units);
  return [...met, ...(last === buffer.capacity ? [last] : [])].filter(Boolean);
}

describe('the index of a content', () => {
  test('is the price at which the best threshold passes it', () =>
    check(
      fc.property(finite(fc.integer({ min: 1, max: 6 })), (buffer) => {
        const [found, policies] = [indices(buffer), policiesOf(buffer, buffer.capacity)];
        for (const content of possible(buffer, buffer.capacity))
          expectSame(found[content], breakEven(policies, content));
      }),
      200,
    ));

  test('is so with unlimited capacity too', () =>
    check(
      fc.property(
        fc.record({ ...traits(fc.integer({ min: 1, max: 6 })), capacity: fc.constant('unlimited') }),
        (buffer) => {
          const [found, policies] = [indices(buffer, 90), policiesOf(buffer, 110)];
          for (const content of possible(buffer, 90)) expectSame(found[content], breakEven(policies, content));
        },
      ),
      15,
    ));

  test.each([9000, 'unlimited'])('is so with batches in the thousands, and a capacity of %s', (capacity) => {
    const buffer = {
      holdingCost: 0.01,
      capacity,
      arrivals: { probability: 0.3 },
      batch: { sizes: { 1001: 3, 2500: 1 } },
    };
    const contents = possible(buffer, capacity === 9000 ? 9000 : 14_000).sort((a, b) => a - b);
    const policies = contents.map((content) => cycle(buffer, content));
    if (capacity === 9000) policies.push({ rate: 0, cost: policies[0].neglect });
    const found = indices(buffer, 9000);
    for (const [at, content] of contents.entries())
      if (content <= 9000) expectSame(found[content], breakEven(policies, at + 1));
  });

  test('that cannot occur lies between those of its neighbours', () =>
    check(
      fc.property(finite(fc.integer({ min: 3, max: 6 })), (buffer) => {
        const found = indices(buffer).slice(Math.min(...possible(buffer, buffer.capacity)));
        expect(found).toEqual(found.toSorted((a, b) => a - b));
        expect(indices(buffer).every(Number.isFinite)).toBe(true);
      }),
    ));
});

describe('the bound', () => {
  test('is that of each buffer’s own dynamic programme, which may beat every threshold', async () => {
    const buffer = {
      name: 'b',
      count: 2,
      holdingCost: 1,
      capacity: 7,
      arrivals: { probability: 1 },
      batch: { sizes: { 2: 1, 6: 1 } },
    };
    // Each buffer gets up to half a server, by the best threshold or mix of two.
    const policies = policiesOf(buffer, 7);
    const mixes = policies.flatMap((busy) =>
      policies
        .filter((calm) => busy.rate >= 0.5 && calm.rate < 0.5)
        .map((calm) => calm.cost + ((busy.cost - calm.cost) * (0.5 - calm.rate)) / (busy.rate - calm.rate)),
    );
    const alone = policies.filter(({ rate }) => rate <= 0.5).map(({ cost }) => cost);
    expect(2 * Math.min(...mixes, ...alone)).toBeCloseTo(7.5556, 4);
    const model = seen(1, buffer);
    const found = await costs(model, { rules: ['whittle'] });
    expect(found.optimal).toBeCloseTo(7.4684, 4);
    expect(found['lower-bound']).toBeLessThanOrEqual(found.optimal);
    const [row] = (await run(model, { rule: 'relaxed', horizon: 20_000 })).summary;
    expect(Math.abs(row.cost_per_slot - found['lower-bound'])).toBeLessThan(2 * row.cost_ci95);
  });

  test('is the optimum where each buffer has a server', () =>
    check(
      fc.asyncProperty(finite(fc.integer({ min: 1, max: 6 })), async (buffer) => {
        const model = seen(1, { name: 'b', ...buffer });
        expectSame(lowerBound(model).cost, (await costs(model, { rules: ['optimal'] })).optimal);
      }),
      200,
    ));
});
