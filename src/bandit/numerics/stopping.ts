import { waitAt } from './content-table.js';
import { nonZeros } from './convolve.js';
import type { Plan } from '../plan.js';
import type { SlotDemand } from '../slot-demand.js';
import { TooLargeError } from '../too-large.js';

/** Pairs of a content and a demand in one pass. The bound takes a few hundred passes. */
const MOST_WORK = 1e7;

/**
 * The best of all policies for a finite buffer in plain sight, thresholds or not. When to visit is a stopping problem
 * with a ratio to minimise, cost over length; Dinkelbach's method improves on `plan` until it can no longer.
 */
export function bestStopping(demand: SlotDemand, price: number, plan: Plan): Plan {
  const { cells, step, buffer } = demand;
  const spread = demand.spread(cells);
  const waits = Array.from({ length: cells }, (_, cell) => waitAt(demand, cell * step));
  const sizes = [...spread.keys()].filter((size) => spread[size] > 0);
  for (;;) {
    const ratio = plan.cost + price * plan.rate;
    // Waiting can pay only on the way to a content at which it costs less than the ratio.
    const top = Math.max(
      0,
      waits.findLastIndex(({ slope }) => slope < ratio),
    );
    if (top * nonZeros(spread.subarray(0, top)) > MOST_WORK) throw new TooLargeError(buffer);
    // What waiting adds to the cycle from each cell on; 0 where it is visited.
    const [lengths, costs] = [new Float64Array(top + 1), new Float64Array(top + 1)];
    for (let cell = top; cell >= 0; cell--) {
      let { length } = waits[cell];
      let cost = length * waits[cell].slope;
      for (const size of sizes) {
        if (cell + size > top) break;
        length += spread[size] * lengths[cell + size];
        cost += spread[size] * costs[cell + size];
      }
      if (cell === 0 || cost < ratio * length) [lengths[cell], costs[cell]] = [length, cost];
    }
    const [rate, cost] = [1 / lengths[0], (costs[0] + buffer.visitCost) / lengths[0]];
    if (cost + price * rate >= ratio * (1 - 1e-14)) return plan;
    const waitsAt = new Set([...lengths.keys()].filter((cell) => lengths[cell] > 0).map((cell) => cell * step));
    plan = { rate, cost, threshold: 1, waitsAt };
  }
}
