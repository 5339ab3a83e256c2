// The long-run cost of a chain, which may be periodic and may end in any of several classes.
import { isTight, type Budget } from './budget.js';
import { CHARGES, COST, DOUBT, GROWTH, TIME, type Chain } from './chain.js';
import { closedClasses } from './closed-classes.js';

/** The share of slots that may rest on a cut-off. */
export const MOST_DOUBT = 1e-9;

/** Each sweep keeps this much of the last, so that a periodic chain settles too. */
const INERTIA = 0.25;

/** The cost per slot, which may be Infinity, or undefined if it rests on a cut-off too often. */
export async function longRunCost(chain: Chain, budget: Budget): Promise<number | undefined> {
  const classes = closedClasses(chain);
  const { shares, doubt } = classes.length > 1 ? await absorb(chain, classes, budget) : { shares: [1], doubt: 0 };
  if (doubt > MOST_DOUBT) return undefined;
  const room = { laps: new Float64Array(chain.size * CHARGES), earlier: new Float64Array(chain.size * CHARGES) };
  let total = 0;
  for (const [at, members] of classes.entries()) {
    if (shares[at] === 0) continue;
    const cost = await classCost(chain, members, room, MOST_DOUBT / shares[at], budget);
    if (cost === undefined) return undefined;
    total += shares[at] * cost;
  }
  return total;
}

/**
 * The first sweep finds what each state is charged until the chain next steps to a state later in the list: a lap.
 * Each further sweep looks one lap further on. The long-run rate of a charge is a weighted mean of its ratios to time,
 * so it always lies between the least and the greatest of them, and those close in.
 */
async function classCost(
  chain: Chain,
  members: Int32Array,
  { laps, earlier }: { laps: Float64Array; earlier: Float64Array },
  mostDoubt: number,
  budget: Budget,
): Promise<number | undefined> {
  const { firstEdges } = chain;
  const edges = members.reduce((sum, state) => sum + firstEdges[state + 1] - firstEdges[state], 0);
  const [low, high] = [new Float64Array(CHARGES), new Float64Array(CHARGES)];
  if (members.length > 1) sweep(chain, members, laps, chain.charges);
  else laps.set(chain.charges.subarray(members[0] * CHARGES, (members[0] + 1) * CHARGES), members[0] * CHARGES);
  for (;;) {
    low.fill(Infinity);
    high.fill(-Infinity);
    for (const state of members) {
      const time = laps[state * CHARGES + TIME];
      for (let charge = COST; charge < CHARGES && time > 0; charge++) {
        const at = state * CHARGES + charge;
        low[charge] = Math.min(low[charge], laps[at] / time);
        high[charge] = Math.max(high[charge], laps[at] / time);
      }
    }
    if (low[DOUBT] > mostDoubt / 2) return undefined;
    if (high[DOUBT] <= mostDoubt) {
      if (low[GROWTH] > 0.5) return Infinity;
      if (high[GROWTH] <= 0.75 && isTight(low[COST], high[COST])) return (low[COST] + high[COST]) / 2;
    }
    await budget.spend(4 * edges + 12 * members.length);
    for (const state of members)
      for (let at = state * CHARGES; at < (state + 1) * CHARGES; at++) earlier[at] = laps[at];
    sweep(chain, members, laps);
    for (const state of members)
      for (let at = state * CHARGES; at < (state + 1) * CHARGES; at++) laps[at] += INERTIA * (earlier[at] - laps[at]);
  }
}

/** One Gauss-Seidel sweep: each state takes the mean over where it next goes, and adds its own `charges` if given. */
function sweep(chain: Chain, members: Int32Array, laps: Float64Array, charges?: Float64Array): void {
  const { firstEdges, targets, chances } = chain;
  for (const state of members) {
    const own = state * CHARGES;
    let time = charges ? charges[own + TIME] : 0;
    let cost = charges ? charges[own + COST] : 0;
    let doubt = charges ? charges[own + DOUBT] : 0;
    let growth = charges ? charges[own + GROWTH] : 0;
    let leaves = 0;
    for (let edge = firstEdges[state]; edge < firstEdges[state + 1]; edge++) {
      const [next, chance] = [targets[edge] * CHARGES, chances[edge]];
      if (next === own) continue;
      leaves += chance;
      time += chance * laps[next + TIME];
      cost += chance * laps[next + COST];
      doubt += chance * laps[next + DOUBT];
      growth += chance * laps[next + GROWTH];
    }
    laps[own + TIME] = time / leaves;
    laps[own + COST] = cost / leaves;
    laps[own + DOUBT] = doubt / leaves;
    laps[own + GROWTH] = growth / leaves;
  }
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
