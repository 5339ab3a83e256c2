// A short trial run, to see how long the start takes to wear off and how much the cost swings after that.
import { wholeCycles } from '../model/floor.js';
import type { Model } from '../model/records.js';
import type { RunSpec } from '../execution/job.js';
import type { Runner } from './runner.js';
import type { Sample } from './sample.js';

const REPLICATIONS = 5;
const BATCHES = 400;
const FIRST_BATCH = 5;
const GROWTH = 4;

export interface Pilot {
  /** For the slowest rule. */
  readonly warmup: number;
  /** False if the cost was still drifting when the pilot reached its limit. */
  readonly isSettled: boolean;
  /** How many times longer than the first its batches had to be. */
  readonly stretch: number;
  /** The range of the cumulative cost about its trend, in slots' worth of cost: the most that a run's ends can add. */
  readonly swing: number;
}

/** Lengthens the pilot until every rule settles in its first half, or it would pass `mostSlots` in all. */
export async function pilotRun(runner: Runner, model: Model, spec: RunSpec, mostSlots: number): Promise<Pilot> {
  for (let stretch = 1; ; stretch *= GROWTH) {
    // Batches of whole cycles, where the pilot can afford them, show the start and not the cycle.
    const cycles = wholeCycles(model, FIRST_BATCH);
    const batch = stretch * (cycles * BATCHES * REPLICATIONS <= mostSlots ? cycles : FIRST_BATCH);
    const trial = {
      ...spec,
      warmup: 0,
      horizon: batch * BATCHES,
      points: BATCHES,
      byBuffer: false,
      percentiles: false,
    };
    const series = (await runner.sample(model, trial, REPLICATIONS)).map(batchCosts);
    const cut = Math.max(...series.map(truncation));
    const isSettled = cut < BATCHES / 2;
    if (!isSettled && trial.horizon * GROWTH * REPLICATIONS <= mostSlots) continue;
    // MSER stops where the start is lost in a pilot's noise. A long run has less noise, so it is given twice that.
    const warmup = wholeCycles(model, Math.min(2 * cut + 10, BATCHES) * batch);
    const swing = batch * Math.max(...series.map((costs) => swingOf(costs.slice(Math.min(cut, BATCHES / 2)))));
    return { warmup, isSettled, stretch, swing };
  }
}

function batchCosts({ timeline }: Sample): number[] {
  return Array.from(
    { length: BATCHES },
    (_, point) => timeline.estimate(point).mean - (point && timeline.estimate(point - 1).mean),
  );
}

/**
 * MSER (White, 1997): the number of batches to drop that leaves the least standard error. The last quarter is never
 * tried, since a few values can agree by chance.
 */
export function truncation(batches: readonly number[]): number {
  let [best, least, mean, squares] = [0, Infinity, 0, 0];
  for (let cut = batches.length - 1; cut >= 0; cut--) {
    const [kept, surprise] = [batches.length - cut, batches[cut] - mean];
    mean += surprise / kept;
    squares += surprise * (batches[cut] - mean);
    // The floor keeps the rounding in a level series from passing for a trend.
    const error = (squares / kept + (1e-9 * mean) ** 2) / kept;
    if (kept >= batches.length / 4 && error <= least) [best, least] = [cut, error];
  }
  return best;
}

function swingOf(batches: readonly number[]): number {
  const mean = batches.reduce((sum, cost) => sum + cost, 0) / batches.length;
  let [ahead, most, least] = [0, 0, 0];
  for (const cost of batches) {
    ahead += cost - mean;
    [most, least] = [Math.max(most, ahead), Math.min(least, ahead)];
  }
  return mean > 0 ? (most - least) / mean : 0;
}
