import jStat from 'jstat';
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';
import { describe, expect, test } from 'vitest';
import { buildModel } from '../../src/index.js';
import { arrivalProcess } from '../../src/random/arrivals.js';
import { poisson } from '../../src/random/draws.js';
import { exponential } from '../../src/random/exponential.js';
import { nameKeys, Streams } from '../../src/random/streams.js';

const DRAWS = 400_000;
const newStreams = (seed = 1, replication = 1) => new Streams(nameKeys(['a', 'b']), seed, replication);

/** The p-value of Pearson's test of the draws against a distribution function, in the bins that end at `edges`. */
function fitOf(draw, cdf, edges, draws = DRAWS) {
  const counts = [...edges, Infinity].map(() => 0);
  for (let made = 0; made < draws; made++) {
    const value = draw();
    counts[edges.findLastIndex((edge) => edge < value) + 1]++;
  }
  const below = [0, ...edges.map(cdf), 1];
  const expected = counts.map((_, bin) => draws * (below[bin + 1] - below[bin]));
  return (
    1 -
    jStat.chisquare.cdf(
      jStat.sum(counts.map((count, bin) => (count - expected[bin]) ** 2 / expected[bin])),
      edges.length,
    )
  );
}

test("the generator steps as pure-rand's xoroshiro128+ does", () => {
  const streams = newStreams();
  const library = xoroshiro128plusFromState([...streams.state.subarray(4)]);
  for (let draw = 0; draw < 1000; draw++) {
    expect(Math.floor(streams.uniform(1) * 2 ** 52) % 2 ** 20).toBe(library.next() >>> 12);
    // Either puts this stream's words back in `state`, but only the first leaves it.
    if (draw % 3 === 0) streams.uniform(0);
    else streams.turnTo(1);
    expect([...streams.state.subarray(4)]).toEqual(library.getState());
  }
});

test('the first draws of neighbouring seeds, replications and names are uniform', () => {
  const edges = jStat.seq(0.05, 0.95, 19);
  let next = 0;
  const firsts = [
    () => newStreams(next++).uniform(0),
    () => newStreams(2 ** 32 * next++).uniform(0),
    () => newStreams(1, next++).uniform(0),
    () => new Streams(nameKeys([`item-${next++}`]), 1, 1).uniform(0),
  ];
  for (const first of firsts) expect(fitOf(first, (x) => x, edges, 20_000)).toBeGreaterThan(0.001);
});

test('exponential draws follow 1 − e^−x, from near 0 into the tail', () => {
  const streams = newStreams();
  const edges = [0.001, 0.01, 0.03, 0.06, ...jStat.seq(0.1, 4, 40), 5, 6, 7, 7.7, 8.5, 10];
  expect(
    fitOf(
      () => exponential(streams, 0),
      (x) => 1 - Math.exp(-x),
      edges,
      2e6,
    ),
  ).toBeGreaterThan(0.001);
});

test.each([0.3, 9.9, 10, 37, 1000])('Poisson counts of mean %d follow their distribution', (rate) => {
  const streams = newStreams();
  const edges = [...new Set(jStat.seq(-3, 3.5, 27).map((z) => Math.max(0, Math.round(rate + z * Math.sqrt(rate)))))];
  const cdf = (count) => 1 - jStat.lowRegGamma(count + 1, rate);
  expect(fitOf(() => poisson(streams, 0, rate), cdf, edges)).toBeGreaterThan(0.001);
});

describe("a slot's demand has the mean and variance of theory", () => {
  const sizes = { sizes: { 1: 5, 2: 3, 10: 2 } };
  test.each([
    [{ probability: 0.3 }, 4, 1.2, 0.3 * 0.7 * 16],
    [{ probability: 0.5 }, { mean: 3 }, 1.5, 0.5 * 15 - 1.5 ** 2],
    [{ rate: 0.4 }, sizes, 0.4 * 3.1, 0.4 * 21.7],
    [{ rate: 500 }, sizes, 500 * 3.1, 500 * 21.7],
    [{ rate: 25 }, { mean: 3 }, 75, 25 * 15],
    [{ rate: 1e6 }, { mean: 1000 }, 1e9, 1e6 * 1_999_000],
    [{ markov: { afterQuiet: 0.1, afterOrder: 0.6 } }, 1, 0.2, 0.16],
  ])('%j with batch %j', (arrivals, batch, mean, variance) => {
    const model = buildModel({
      servers: 1,
      buffers: [{ name: 'a', holdingCost: 1, capacity: 'unlimited', arrivals, batch }],
    });
    const [process, streams, demand] = [
      arrivalProcess(model.buffers.first()),
      newStreams(),
      new Array(100_000).fill(0),
    ];
    for (let slot = process.first(streams, 0); slot <= demand.length; slot += process.gap(streams, 0))
      demand[slot - 1] = process.units(streams, 0);
    expect(Math.abs(jStat.mean(demand) - mean)).toBeLessThan(5 * Math.sqrt(variance / demand.length));
    expect(Math.abs(jStat.variance(demand) / variance - 1)).toBeLessThan(0.04);
  });
});

test('Markov arrivals start from the stationary phase, and follow an order with the stated chance', () => {
  const arrivals = { markov: { afterQuiet: 0.1, afterOrder: 0.6 } };
  const process = arrivalProcess(
    buildModel({ servers: 1, buffers: [{ name: 'a', holdingCost: 1, capacity: 1, arrivals }] }).buffers.first(),
  );
  const streams = newStreams();
  expect(
    fitOf(
      () => process.first(streams, 0),
      (slot) => 1 - 0.8 * 0.9 ** (slot - 1),
      [1, 2, 3, 10],
    ),
  ).toBeGreaterThan(0.001);
  expect(
    fitOf(
      () => process.gap(streams, 0),
      (slot) => 1 - 0.4 * 0.9 ** (slot - 1),
      [1, 2, 3, 10],
    ),
  ).toBeGreaterThan(0.001);
});
