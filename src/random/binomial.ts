import { randomBinomial } from 'd3-random';
import type { Streams } from './streams.js';

/** Up to this many trials are drawn one by one. */
const FEW_TRIALS = 32;

/** The successes in some trials, in a time that does not grow with their number. */
export function binomial(streams: Streams, stream: number, trials: number, chance: number): number {
  if (trials > FEW_TRIALS) return manyTrials(streams, stream, trials, chance);
  let successes = 0;
  while (trials-- > 0) successes += +(streams.uniform(stream) < chance);
  return successes;
}

/** Apart, because V8 allocates on every call of a function that may make a closure. */
function manyTrials(streams: Streams, stream: number, trials: number, chance: number): number {
  return randomBinomial.source(() => streams.uniform(stream))(trials, chance)();
}
