// Section IV-C: limit only the average number of visits, and the arms come apart, joined by one price.
import { meanServers, onceFor } from '../model/records.js';
import type { Bandit } from './bandit.js';
import { changesArms } from './mapping.js';
import { blindArmsOf } from './priority/blind-arm.js';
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

/** The load up to which an overloaded model's servers are imagined to grow, so that it has a price to go by. */
const BEARABLE_LOAD = 0.9;

/** For a dispatcher who knows only ages. On a floor its rates are a guide for a timetable, and its cost is no bound. */
export const blindRelaxationOf = onceFor((bandit: Bandit): Relaxation => {
  if (!changesArms(bandit.model)) return ageRelaxationOf(bandit);
  const found = relaxBearably(bandit, blindArmsOf(bandit));
  const visits = bandit.armOf.reduce((sum, arm) => sum + found.shares[arm].rate, 0);
  const scale = Math.min(1, meanServers(bandit.model) / visits || 0);
  return { ...found, shares: found.shares.map((share) => ({ ...share, rate: scale * share.rate })) };
});

const ageRelaxationOf = onceFor((bandit: Bandit) => relax(bandit, bandit.arms));

const visibleRelaxationOf = onceFor((bandit: Bandit) => relax(bandit, bandit.contentArms));

/** Exact where a visit clears everything at once. For the other fields, see floor-bound.ts. */
export function relaxationOf(bandit: Bandit): Relaxation {
  return bandit.visible ? visibleRelaxationOf(bandit) : ageRelaxationOf(bandit);
}

/** The servers that the arms need at any price. */
export function leastServers({ armOf }: Bandit, arms: readonly Planner[]): number {
  const rates = arms.map((arm) => arm.never().rate);
  return armOf.reduce((sum, arm) => sum + rates[arm], 0);
}

/** For arms that may need more servers than there are. */
export function relaxBearably(bandit: Bandit, arms: readonly Planner[]): Relaxation {
  const [least, servers] = [leastServers(bandit, arms), meanServers(bandit.model)];
  return relax(bandit, arms, least < servers * (1 - 1e-6) ? servers : least / BEARABLE_LOAD || 1);
}

function relax({ armOf, model }: Bandit, arms: readonly Planner[], servers = meanServers(model)): Relaxation {
  const copies = new Float64Array(arms.length);
  for (const arm of armOf) copies[arm]++;
  const total = (plans: readonly (Plan | Share)[], field: 'rate' | 'cost'): number => {
    let sum = 0;
    for (let arm = 0; arm < plans.length; arm++)
      sum += copies[arm] * (field === 'rate' ? plans[arm].rate : plans[arm].cost);
    return sum;
  };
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
