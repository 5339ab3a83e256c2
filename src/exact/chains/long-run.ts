// The long-run cost of a chain, which may be periodic and may end in any of several classes.
import { between, exactly, isTight, sumOf, type Bracket } from '../bracket.js';
import type { Budget } from '../budget.js';
import { CHARGES, COST, DOUBT, GROWTH, type Chain } from './chain.js';
import { closedClasses } from './closed-classes.js';
import { eliminate } from './eliminate.js';
import { Laps } from './laps.js';

/** The share of slots that may rest on a cut-off. */
export const MOST_DOUBT = 1e-9;

/** A chain that has not settled after so many sweeps may take millions. */
const PATIENCE = 200;

/** The cost per slot, which may be Infinity, or undefined if it rests on a cut-off too often. */
export async function longRunCost(chain: Chain, budget: Budget): Promise<Bracket | undefined> {
  const classes = closedClasses(chain);
  const { shares, doubt } = classes.length > 1 ? await absorb(chain, classes, budget) : { shares: [1], doubt: 0 };
  if (doubt > MOST_DOUBT) return undefined;
  const room = new Float64Array(2 * chain.size);
  const parts: Bracket[] = [];
  for (const [at, members] of classes.entries()) {
    const share = shares[at];
    if (share === 0) continue;
    /** With a `level`, only as closely as it takes to tell on which side of that it lies. */
    const rate = async (charge: number, level = NaN): Promise<Bracket> => {
      if (members.every((state) => chain.charges[state * CHARGES + charge] === 0)) return exactly(0);
      for (const laps = new Laps(chain, members, charge, room); ; laps.sweep()) {
        const { low, high } = laps;
        if (low > level || high <= level || isTight(low, high, budget.tolerance)) return between(low, high);
        const direct = laps.sweeps === PATIENCE ? await eliminate(chain, members, charge) : undefined;
        if (direct !== undefined) return exactly(direct);
        await budget.spend(laps.steps);
      }
    };
    if ((await rate(DOUBT, MOST_DOUBT / share)).cost > MOST_DOUBT / share) return undefined;
    // A buffer that is past its cut-off this often, and hardly ever visited there, stays for good.
    if ((await rate(GROWTH, 0.5)).cost > 0.5) return exactly(Infinity);
    const { cost, margin } = await rate(COST);
    parts.push({ cost: share * cost, margin: share * margin });
  }
  return sumOf(parts);
}

/** The chance of ending in each class, and the moves on the way there that rest on a cut-off. */
async function absorb(
  { size, edges, firstEdges, targets, chances, charges }: Chain,
  classes: readonly Int32Array[],
  budget: Budget,
): Promise<{ shares: number[]; doubt: number }> {
  const [mass, isClosed] = [new Float64Array(size), new Uint8Array(size)];
  for (const members of classes) for (const state of members) isClosed[state] = 1;
  mass[0] = 1;
  let doubt = 0;
  for (let moved = 1; moved > 1e-13 && doubt <= MOST_DOUBT; await budget.spend(size + edges)) {
    moved = 0;
    for (let state = 0; state < size; state++) {
      const here = mass[state];
      if (here === 0 || isClosed[state]) continue;
      mass[state] = 0;
      moved += here;
      doubt += here * charges[state * CHARGES + DOUBT];
      for (let edge = firstEdges[state]; edge < firstEdges[state + 1]; edge++)
        mass[targets[edge]] += here * chances[edge];
    }
  }
  return { shares: classes.map((members) => members.reduce((sum, state) => sum + mass[state], 0)), doubt };
}
