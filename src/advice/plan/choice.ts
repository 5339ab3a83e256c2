// Which of several rules to recommend, at one number of servers.
import type { RuleRow } from '../../experiment/rows.js';
import type { RuleName } from '../../model/rule-names.js';
import { excessOf, type Trial } from './trials.js';

/** By what a rule asks of those who follow it: a list, a glance at the shelves, a formula, and then a program. */
const SIMPLEST_FIRST: Record<RuleName, number> = {
  'round-robin': 0,
  'oldest-first': 1,
  rota: 2,
  'weekly-rota': 2,
  'first-come': 3,
  'longest-queue': 4,
  'earliest-due': 5,
  costliest: 6,
  'max-weight': 7,
  'likeliest-full': 8,
  whittle: 9,
  myopic: 10,
  gain: 11,
  adaptive: 12,
  optimal: 13,
  random: 15,
  relaxed: 16,
};
const OWN_RULE = 14;

/** A lead of less than this share is not worth a harder rule, even where the history is too short for an interval. */
const SLIGHT = 0.01;
/** A wide interval does not show two rules to be alike, so one that cost this much more is never called as good. */
const LARGE = 0.1;
/** A rule that leaves this much more of the demand unserved is not as good, whatever it costs. */
const WORSE_SERVICE = 0.05;

export function simplestOf(trials: readonly Trial[]): Trial {
  const rank = ({ row }: Trial): number =>
    Object.hasOwn(SIMPLEST_FIRST, row.rule) ? SIMPLEST_FIRST[row.rule as RuleName] : OWN_RULE;
  return trials.reduce((simplest, trial) => (rank(trial) < rank(simplest) ? trial : simplest));
}

export function cheapestOf(trials: readonly Trial[]): Trial {
  return trials.reduce((best, trial) => (trial.row.cost_per_slot < best.row.cost_per_slot ? trial : best));
}

export function servesAsWell(one: RuleRow, other: RuleRow): boolean {
  return (one.served_share ?? 1) >= (other.served_share ?? 1) - WORSE_SERVICE;
}

/** Those that cannot be told from the cheapest, which is one of them. */
export function tiedOf(trials: readonly Trial[]): Trial[] {
  const cheapest = cheapestOf(trials);
  return trials.filter((trial) => {
    if (!servesAsWell(trial.row, cheapest.row)) return false;
    const { mean, low } = excessOf(trial, cheapest);
    if (mean > LARGE * cheapest.row.cost_per_slot) return false;
    return low === null ? mean <= SLIGHT * cheapest.row.cost_per_slot : low <= 1e-12 * cheapest.row.cost_per_slot;
  });
}
