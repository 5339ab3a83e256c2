// Finds cut-offs that are wide enough for the long run, and the optimum within them.
import type { Bracket } from '../bracket.js';
import type { Budget } from '../budget.js';
import type { CutGrid } from './cut-grid.js';
import { Iteration } from './iteration.js';

/** The share of the cost that may rest on one cut-off. */
export const MOST_DOUBT = 1e-8;
/** A rough solution already shows most cut-offs that are too near. */
const ROUGHLY = 1e-3;
/** The chances of the states settle about as fast as the values. They are traced for as long, within these limits. */
const FEWEST_TRACES = 10;
const MOST_TRACES = 2000;
const STRIDE = 0.6;
/** A queue's chance wanderings leave little of a period to damp. */
const QUEUE_STRIDE = 0.9;
/** A queue's cut-offs err by about this share, so its iteration goes no further. */
const QUEUE_TOLERANCE = 1e-9;
/** A wider grid takes at least this many times the sweeps of a rough solution: itself, the rest, and two traces. */
const LEAST_PASSES = 2.5;

export interface Settled extends Bracket {
  readonly iteration: Iteration;
}

/** Where a visit empties a buffer. */
export async function settle(cut: CutGrid, shifts: readonly number[], budget: Budget): Promise<Settled> {
  const iteration = new Iteration(cut, shifts, budget, STRIDE);
  const { found } = iteration;
  for (const share of [ROUGHLY, 0]) {
    await iteration.settle(share);
    if (cut.isExact) continue;
    await iteration.trace(iteration.everywhere(), Math.min(found.sweeps + FEWEST_TRACES, MOST_TRACES));
    const wider = cut.widened(allowedDoubt(iteration));
    if (wider) return settle(wider, shifts, budget);
  }
  return { iteration, ...iteration.cost };
}

/**
 * Where a backlog takes many visits to clear. It then has a long tail and settles slowly, so the cut-offs are found from
 * rough solutions, and only the last grid is settled in full.
 */
export async function settleQueues(cut: CutGrid, shifts: readonly number[], budget: Budget): Promise<Settled> {
  const iteration = new Iteration(cut, shifts, budget, QUEUE_STRIDE);
  const { found } = iteration;
  await iteration.settle(ROUGHLY);
  const traces = found.sweeps + FEWEST_TRACES;
  const again = (wider: CutGrid): Promise<Settled> => {
    budget.foresee(LEAST_PASSES * traces * wider.sweepSteps);
    return settleQueues(wider, shifts, budget);
  };
  if (!cut.isExact) {
    const empty = new Float64Array(cut.grid.size);
    empty[0] = 1;
    await iteration.trace(empty, traces);
    const wider = cut.extended(Math.max(MOST_DOUBT * found.high, found.noise));
    if (wider) return again(wider);
  }
  await iteration.settle(QUEUE_TOLERANCE);
  for (let mass = iteration.everywhere(), traced = 0; !cut.isExact; traced += traces) {
    mass = await iteration.trace(mass, traces);
    const wider = cut.widened(2 * allowedDoubt(iteration));
    if (!wider) break;
    if (traced > 2 * found.sweeps) return again(wider);
  }
  return { iteration, ...iteration.cost };
}

function allowedDoubt({ found: { low, high, noise } }: Iteration): number {
  return Math.max(MOST_DOUBT * Math.abs(high), high - low, noise);
}
