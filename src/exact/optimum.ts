// The dynamic programme of the paper's equation (1), in which servers may also stay idle.
import { onceFor } from '../model/records.js';
import type { Bandit } from '../bandit/bandit.js';
import { between, isTight, type Bracket } from './bracket.js';
import { Budget, OutOfReach } from './budget.js';
import { CutGrid } from './grids/cut-grid.js';
import type { Grid } from './grids/grid.js';
import { RelativeValues, STRIDE } from './grids/relative-values.js';

/** The share of the cost that may rest on one cut-off. */
const MOST_DOUBT = 1e-8;
/** A rough solution already shows most cut-offs that are too near. */
const ROUGHLY = 1e-3;
/** The chances of the states settle about as fast as the values. They are traced for as long, within these limits. */
const FEWEST_TRACES = 10;
const MOST_TRACES = 2000;
/** Choices that are kept to trace a horizon's policy: 128 MB. */
const MOST_CHOICES = 2 ** 25;

/** The best policy for some buffers that compete for the servers, with its long-run cost per slot. */
export interface Optimum extends Bracket {
  /** Positions in the model, by axis of the grid. */
  readonly buffers: readonly number[];
  readonly grid: Grid;
  /** By shift and then by state: a bit for each axis that is visited. */
  readonly choices: readonly Int32Array[];
}

/** The buffers in groups that can be solved apart: each alone if they never compete for a server. */
export function groupsOf({ model, size }: Bandit): number[][] {
  const buffers = Array.from({ length: size }, (_, buffer) => buffer);
  return model.servers.every((servers) => servers === 0 || servers >= size) ? buffers.map((one) => [one]) : [buffers];
}

/** @throws OutOfReach at once if even the narrowest cut-offs leave too much to do. */
export function checkOptimum(bandit: Bandit): void {
  new Budget().foresee(new CutGrid(bandit, groupsOf(bandit)[0], Infinity).leastSteps);
}

/** The long-run optimum, by group. The model must have a server in some shift. */
export const optimumOf = onceFor(async (bandit: Bandit): Promise<Optimum[]> => {
  const [budget, optima] = [new Budget(), [] as Optimum[]];
  for (const buffers of groupsOf(bandit)) {
    let found: Optimum | CutGrid = new CutGrid(bandit, buffers, Infinity);
    while (found instanceof CutGrid) found = await settle(found, bandit.model.servers.toArray(), budget);
    optima.push(found);
  }
  return optima;
});

/** The least expected cost of slots 1 to `horizon`. */
export async function optimalTotal(bandit: Bandit, horizon: number): Promise<number> {
  const budget = new Budget();
  let total = 0;
  for (const buffers of groupsOf(bandit)) {
    let found: number | CutGrid = new CutGrid(bandit, buffers, horizon);
    while (found instanceof CutGrid) found = await induct(found, bandit.model.servers.toArray(), horizon, budget);
    total += found;
  }
  return total;
}

/** Relative value iteration, a pattern of shifts at a time. It gives a wider grid if this one will not do. */
async function settle(cut: CutGrid, shifts: readonly number[], budget: Budget): Promise<Optimum | CutGrid> {
  budget.foresee(cut.leastSteps);
  const { grid, buffers } = cut;
  const choices = shifts.map(() => new Int32Array(grid.size));
  const spare = [0, 1].map(() => new Float64Array(grid.size));
  const steps = shifts.map((servers) => grid.steps(servers));
  const found = new RelativeValues(grid.size, grid.start);
  for (const isRough of [true, false]) {
    while (found.sweeps === 0 || !isTight(found.low + found.noise, found.high, isRough ? ROUGHLY : budget.tolerance)) {
      let ahead = found.values;
      for (let shift = shifts.length - 1; shift >= 0; shift--) {
        await budget.spend(steps[shift]);
        grid.improve(ahead, shifts[shift], spare[shift % 2], choices[shift]);
        ahead = spare[shift % 2];
      }
      found.moveTowards(ahead);
    }
    if (cut.isExact) continue;
    await trace(cut, choices, steps, Math.min(found.sweeps + FEWEST_TRACES, MOST_TRACES), budget);
    const wider = cut.widened(Math.max(MOST_DOUBT * Math.abs(found.high), found.high - found.low, found.noise));
    if (wider) return wider;
  }
  // No cost is below 0, so that is what rounding hides here.
  const [low, high] = found.low > 0 ? [found.low, found.high] : [0, 0];
  return { buffers, grid, choices, ...between(low / shifts.length, high / shifts.length) };
}

/** Notes what rests on the cut-offs after so many patterns of shifts. It starts from every state, to miss no trap. */
async function trace(
  cut: CutGrid,
  choices: readonly Int32Array[],
  steps: readonly number[],
  sweeps: number,
  budget: Budget,
): Promise<void> {
  const { grid } = cut;
  let mass: Float64Array = new Float64Array(grid.size).fill(1 / grid.size);
  cut.doubts.fill(0);
  for (let sweep = 1; sweep <= sweeps; sweep++) {
    const earlier = mass;
    for (const [shift, made] of choices.entries()) {
      await budget.spend(steps[shift] / 2);
      if (sweep === sweeps) cut.noteDoubts(mass, made);
      mass = grid.advance(mass, made);
    }
    for (let state = 0; state < grid.size; state++) mass[state] += (1 - STRIDE) * (earlier[state] - mass[state]);
  }
}

/** Backward induction. It gives a wider grid if this one will not do. */
async function induct(
  cut: CutGrid,
  shifts: readonly number[],
  horizon: number,
  budget: Budget,
): Promise<number | CutGrid> {
  const { grid, isExact } = cut;
  const steps = grid.steps(Math.max(...shifts));
  budget.foresee(horizon * (steps + 200));
  if (!isExact && horizon * grid.size > MOST_CHOICES)
    throw new OutOfReach('its choices over so long a horizon would not fit in memory');
  const kept = new Int32Array(grid.size * (isExact ? 1 : horizon));
  const choicesIn = (slot: number): Int32Array =>
    isExact ? kept : kept.subarray((slot - 1) * grid.size, slot * grid.size);

  let [after, before] = [new Float64Array(grid.size), new Float64Array(grid.size)];
  for (let slot = horizon; slot >= 1; slot--) {
    await budget.spend(steps);
    grid.improve(after, shifts[(slot - 1) % shifts.length], before, choicesIn(slot));
    [after, before] = [before, after];
  }
  const total = after[grid.start];

  let mass: Float64Array = new Float64Array(grid.size);
  mass[grid.start] = 1;
  for (let slot = 1; slot <= horizon && !isExact; slot++) {
    await budget.spend(steps / 2);
    cut.noteDoubts(mass, choicesIn(slot));
    mass = grid.advance(mass, choicesIn(slot));
  }
  return cut.widened(total * MOST_DOUBT) ?? total;
}
