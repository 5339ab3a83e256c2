import { exactly, type Bracket } from '../bracket.js';
import type { Budget } from '../budget.js';
import { CHARGES, COST, DOUBT, type Chain } from './chain.js';
import { MOST_DOUBT } from './long-run.js';

/** The expected cost of slots 1 to `horizon`, or undefined if it rests on a cut-off too often. */
export async function chainTotal(chain: Chain, horizon: number, budget: Budget): Promise<Bracket | undefined> {
  const { size, edges, stages } = chain;
  const order = Int32Array.from({ length: size }, (_, state) => state).sort((a, b) => stages[a] - stages[b]);
  let [mass, next] = [new Float64Array(size), new Float64Array(size)];
  mass[0] = 1;
  const sums = { cost: 0, doubt: 0 };
  let mark = { slot: 0, mass: mass.slice(), ...sums };
  for (let slot = 1; slot <= horizon; slot++) {
    await budget.spend(2 * size + edges);
    runSlot(chain, order, mass, next, sums);
    [mass, next] = [next, mass];
    // Brent's cycle finding: once the distribution is back at the mark, the slots since then repeat.
    if (distance(mass, mark.mass) < 1e-13) {
      const repeats = Math.floor((horizon - slot) / (slot - mark.slot));
      sums.cost += repeats * (sums.cost - mark.cost);
      sums.doubt += repeats * (sums.doubt - mark.doubt);
      slot += repeats * (slot - mark.slot);
    }
    if (slot >= 2 * mark.slot) mark = { slot, mass: mass.slice(), ...sums };
    if (sums.doubt > MOST_DOUBT * horizon) return undefined;
  }
  return exactly(sums.cost);
}

/** Moves all of `mass` on to `next`, stage by stage. */
function runSlot(
  { firstEdges, targets, chances, charges, stages }: Chain,
  order: Int32Array,
  mass: Float64Array,
  next: Float64Array,
  sums: { cost: number; doubt: number },
): void {
  for (const state of order) {
    const here = mass[state];
    if (here === 0) continue;
    mass[state] = 0;
    sums.cost += here * charges[state * CHARGES + COST];
    sums.doubt += here * charges[state * CHARGES + DOUBT];
    for (let edge = firstEdges[state]; edge < firstEdges[state + 1]; edge++)
      (stages[targets[edge]] === 0 ? next : mass)[targets[edge]] += here * chances[edge];
  }
}

function distance(one: Float64Array, other: Float64Array): number {
  let sum = 0;
  for (let state = 0; state < one.length; state++) sum += Math.abs(one[state] - other[state]);
  return sum;
}
