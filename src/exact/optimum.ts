// The dynamic programme of the paper's equation (1), in which servers may also stay idle.
import { floorOf } from '../model/floor.js';
import { onceFor } from '../model/records.js';
import type { Bandit } from '../bandit/bandit.js';
import type { Bracket } from './bracket.js';
import { Budget, OutOfReach } from './budget.js';
import { CutGrid } from './grids/cut-grid.js';
import type { StateSpace } from './grids/grid.js';
import { MOST_DOUBT, settle, settleQueues } from './grids/settle.js';
import { overloaded } from './scope.js';

/** Choices that are kept to trace a horizon's policy: 128 MB. */
const MOST_CHOICES = 2 ** 25;

/** The best policy for some buffers that compete for the servers, with its long-run cost per slot. */
export interface Optimum extends Bracket {
  /** Positions in the model, by axis of the grid. */
  readonly buffers: readonly number[];
  readonly grid: StateSpace;
  /** By shift and then by state: a bit for each axis that a server is sent to. */
  readonly choices: readonly Int32Array[];
}

/** The buffers in groups that can be solved apart: each alone if they never compete for a server. */
export function groupsOf({ model, size }: Bandit): number[][] {
  const buffers = Array.from({ length: size }, (_, buffer) => buffer);
  return model.servers.every((servers) => servers === 0 || servers >= size) ? buffers.map((one) => [one]) : [buffers];
}

/** @throws OutOfReach at once if there is no long run, or if even the narrowest cut-offs leave too much to do. */
export function checkOptimum(bandit: Bandit): void {
  const overload = overloaded(bandit.model);
  if (overload) throw new OutOfReach(overload);
  new Budget().foresee(new CutGrid(bandit, groupsOf(bandit)[0], Infinity).leastSteps);
}

/** The long-run optimum, by group. The model must have a server in some shift. */
export const optimumOf = onceFor(async (bandit: Bandit): Promise<Optimum[]> => {
  const [budget, optima] = [new Budget(), [] as Optimum[]];
  const [{ hasLimits, hasChangeovers }, shifts] = [floorOf(bandit.model), bandit.model.servers.toArray()];
  for (const buffers of groupsOf(bandit)) {
    const cut = new CutGrid(bandit, buffers, Infinity);
    const { iteration, ...cost } = await (hasLimits || hasChangeovers ? settleQueues : settle)(cut, shifts, budget);
    optima.push({ buffers, grid: iteration.cut.grid, choices: iteration.choices, ...cost });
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
    mass = grid.advance(mass, choicesIn(slot), shifts[(slot - 1) % shifts.length]);
  }
  return cut.widened(total * MOST_DOUBT) ?? total;
}
