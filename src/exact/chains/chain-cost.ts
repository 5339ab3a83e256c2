import type { Bracket } from '../bracket.js';
import type { Budget } from '../budget.js';
import { chainTotal } from './chain-total.js';
import { explore } from './explore.js';
import { longRunCost } from './long-run.js';
import type { RunSpec } from './stepper.js';

/** What finding an edge costs, in the budget's steps. */
const EDGE_STEPS = 100;

/** The long-run cost per slot, or the total over a finite horizon. Undefined if it rests on a cut-off too often. */
export async function chainCost(spec: RunSpec, horizon: number, budget: Budget): Promise<Bracket | undefined> {
  const chain = await explore(spec, horizon);
  await budget.spend(EDGE_STEPS * chain.edges);
  return horizon === Infinity ? longRunCost(chain, budget) : chainTotal(chain, horizon, budget);
}
