// Generated models for property tests.
import fc from 'fast-check';

/** Checks a property on the same cases every time. */
export const check = (property, numRuns = 100) => fc.assert(property, { seed: 20_261_221, numRuns });

const hundredths = (min, max) => fc.integer({ min, max }).map((count) => count / 100);

export const fillCurve = fc
  .array(hundredths(0, 100), { minLength: 1, maxLength: 6 })
  .map((chances) => [0, ...chances.sort((a, b) => a - b)]);

export const independentArrivals = fc.oneof(
  fc.record({
    probability: fc.oneof({ weight: 5, arbitrary: hundredths(5, 95) }, { weight: 1, arbitrary: fc.constant(1) }),
  }),
  fc.record({ rate: hundredths(5, 250) }),
);

export const markovArrivals = fc.record({
  markov: fc.record({ afterQuiet: hundredths(5, 95), afterOrder: hundredths(0, 95) }),
});

export const batch = fc.oneof(
  fc.integer({ min: 1, max: 4 }),
  fc.record({ mean: hundredths(100, 400) }),
  fc.record({
    sizes: fc.dictionary(fc.integer({ min: 1, max: 6 }).map(String), fc.integer({ min: 1, max: 5 }), { minKeys: 1 }),
  }),
);

const holdingCost = hundredths(10, 500);
const capacity = fc.integer({ min: 1, max: 7 });

export const curveBuffer = fc.record({ holdingCost, capacity, arrivals: fc.record({ fillCurve }) });

export const finiteBuffer = (arrivals = independentArrivals) =>
  fc.record({ holdingCost, capacity, lossCost: fc.oneof(fc.constant(0), hundredths(10, 2000)), arrivals, batch });

export const unlimitedBuffer = (arrivals = independentArrivals) =>
  fc.record({ holdingCost, capacity: fc.constant('unlimited'), arrivals, batch });

/** A list of buffers, named b1, b2, … */
export const buffers = (buffer, minLength = 1, maxLength = 5) =>
  fc
    .array(buffer, { minLength, maxLength })
    .map((list) => list.map((traits, at) => ({ name: `b${at + 1}`, ...traits })));

const anyArrivals = fc.oneof(independentArrivals, markovArrivals);
const extras = fc.record(
  {
    visitCost: hundredths(1, 300),
    initialBacklog: fc.integer({ min: 0, max: 7 }),
    revisitWithin: fc.integer({ min: 2, max: 15 }),
  },
  { requiredKeys: [] },
);
const shopFloorBuffer = fc
  .tuple(fc.oneof(curveBuffer, finiteBuffer(anyArrivals), unlimitedBuffer(anyArrivals)), extras)
  .map(([traits, { initialBacklog = 0, ...more }]) => ({
    ...traits,
    ...more,
    initialBacklog: traits.capacity === 'unlimited' ? initialBacklog : Math.min(initialBacklog, traits.capacity),
  }));

/** Definitions with every feature mixed. */
export const anyModel = fc
  .record({
    servers: fc.array(fc.integer({ min: 0, max: 3 }), { minLength: 1, maxLength: 4 }),
    visibility: fc.constantFrom('on-visit', 'always'),
    buffers: buffers(shopFloorBuffer, 1, 6),
  })
  .filter(({ servers, buffers }) => {
    const promised = buffers.reduce((visits, { revisitWithin = Infinity }) => visits + 1 / revisitWithin, 0);
    return promised <= servers.reduce((sum, onDuty) => sum + onDuty) / servers.length;
  });
