// Variates from one stream of many. d3-random binds a generator to each function, and its Poisson slows with the rate.
import { exponential } from './exponential.js';
import type { Streams } from './streams.js';

/** Below this mean, a Poisson count is found by walking up its distribution. */
export const SMALL_RATE = 10;

/** What `geometric` needs to know of a chance. */
export function geometricScale(chance: number): number {
  return chance > 0 ? -1 / Math.log1p(-chance) : Infinity;
}

/** The trials up to and including the first success. Infinity if there is no chance of one. */
export function geometric(streams: Streams, stream: number, scale: number): number {
  return scale === 0 ? 1 : Math.ceil(exponential(streams, stream) * scale);
}

/** The first place at which an ascending list exceeds `level`, or its length. */
export function firstAbove(ascending: ArrayLike<number>, level: number): number {
  let low = 0;
  let high = ascending.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] > level) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** A Poisson count of at least `least`, where `chance` is that of exactly `least`, given at least that. */
export function smallPoisson(streams: Streams, stream: number, rate: number, least: number, chance: number): number {
  let count = least;
  for (let left = streams.uniform(stream) - chance; left > 0 && chance > 1e-20; left -= chance)
    chance *= rate / ++count;
  return count;
}

/** In constant time: Hörmann's transformed rejection (PTRS, 1993). */
export function poisson(streams: Streams, stream: number, rate: number): number {
  if (rate < SMALL_RATE) return smallPoisson(streams, stream, rate, 0, Math.exp(-rate));
  const b = 0.931 + 2.53 * Math.sqrt(rate);
  const a = -0.059 + 0.02483 * b;
  for (;;) {
    const u = streams.uniform(stream) - 0.5;
    const v = streams.uniform(stream);
    const edge = 0.5 - Math.abs(u);
    const count = Math.floor(((2 * a) / edge + b) * u + rate + 0.43);
    if (edge >= 0.07 && v <= 0.9277 - 3.6224 / (b - 2)) return count;
    if (count < 0 || (edge < 0.013 && v > edge)) continue;
    if (Math.log((v * (1.1239 + 1.1328 / (b - 3.4))) / (a / edge ** 2 + b)) <= logPoisson(count, rate)) return count;
  }
}

function logPoisson(count: number, rate: number): number {
  if (count < SMALL_RATE) return count === 0 ? -rate : logPoisson(count - 1, rate) + Math.log(rate / count);
  // Stirling's series, arranged so that huge rates keep their digits.
  const excess = count - rate;
  const series = (1 / 12 - 1 / (360 * count * count)) / count;
  return excess - count * Math.log1p(excess / rate) - 0.5 * Math.log(2 * Math.PI * count) - series;
}
