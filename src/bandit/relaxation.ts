// Section IV-C: limit only the average number of visits, and the arms come apart, joined by one price.
import { meanServers, onceFor } from '../model/records.js';
import type { Bandit } from './bandit.js';
import type { Plan, Planner } from './plan.js';
import { rounded } from './rounding.js';

/** One arm's part in the relaxed optimum: a mix of the two ends of its hull segment, which are one unless it is on λ*. */
export interface Share {
  readonly busier: Plan;
  readonly calmer: Plan;
  /** Visits per slot. */
  readonly rate: number;
  /** Per slot. */
  readonly cost: number;
}

export interface Relaxation {
  /** λ*: what one more server would save per slot, at the margin. */
  readonly price: number;
  /** The least cost per slot. Infinite if, with no servers, costs grow without limit. */
  readonly bound: number;
  /** By arm. */
  readonly shares: readonly Share[];
}

/** For a dispatcher who knows only ages. */
export const blindRelaxationOf = onceFor((bandit: Bandit) => relax(bandit, bandit.arms));

const visibleRelaxationOf = onceFor((bandit: Bandit) => relax(bandit, bandit.contentArms));

export function relaxationOf(bandit: Bandit): Relaxation {
  return bandit.visible ? visibleRelaxationOf(bandit) : blindRelaxationOf(bandit);
}

function relax({ armOf, model }: Bandit, arms: readonly Planner[]): Relaxation {
  const copies = new Float64Array(arms.length);
  for (const arm of armOf) copies[arm]++;
  const total = (plans: readonly (Plan | Share)[], field: 'rate' | 'cost'): number =>
    plans.reduce((sum, plan, arm) => sum + copies[arm] * plan[field], 0);
  const servers = meanServers(model);
  // The slack keeps thirds that add up to a whole from counting as more.
  const fits = (plans: readonly Plan[]): boolean => total(plans, 'rate') <= servers * (1 + 1e-12);

  let [low, high] = [0, Infinity];
  let busier = arms.map((arm) => arm.plan(0));
  let calmer = arms.map((arm) => arm.never());
  if (fits(busier)) [calmer, high] = [busier, 0];
  const isBoundless = servers === 0 && total(calmer, 'cost') === Infinity;

  // The price starts low and doubles, so that no table is asked for ages far beyond those that matter.
  const firstPrice = total(busier, 'cost') / armOf.length / 1024 || 1e-12;
  while (!isBoundless && high - low > 1e-14 * low && high > 1e-300) {
    const price = high < Infinity ? (low + high) / 2 : 2 * low || firstPrice;
    // An arm whose plan is the same at both ends keeps it in between.
    const plans = arms.map((arm, at) =>
      busier[at].rate === calmer[at].rate ? calmer[at] : arm.plan(price, busier[at], calmer[at]),
    );
    if (fits(plans)) [calmer, high] = [plans, price];
    else [busier, low] = [plans, price];
  }

  const [most, least] = [total(busier, 'rate'), total(calmer, 'rate')];
  const spare = servers - least > 1e-12 * servers && most > least ? (servers - least) / (most - least) : 0;
  const shares = calmer.map((calm, arm): Share => {
    const mixed = (field: 'rate' | 'cost'): number =>
      calm[field] + (spare && spare * (busier[arm][field] - calm[field]));
    return { busier: busier[arm], calmer: calm, rate: mixed('rate'), cost: mixed('cost') };
  });
  return { price: rounded(high), bound: total(shares, 'cost'), shares };
}
