// Who is cheapest, and who cannot be told from it.
import { traitsOfRule } from '../../rules/table.js';
import { ACTUAL } from '../actual.js';
import { blockExcess, type CostSeries } from '../blocks.js';
import { BIAS_SHARE } from '../measure.js';
import type { RuleRow } from '../rows.js';
import { pairedExcess, type Estimate } from '../statistics.js';

/** Something that can be cheapest: a rule, or a rule with some number of servers. */
export interface Contender {
  readonly cost: number;
  /** Per slot, by replication. */
  readonly costs: readonly number[];
  /** In a replay, which has blocks of slots in place of replications. */
  readonly series?: CostSeries;
}

export interface Standing<Entry> {
  readonly entry: Entry;
  readonly excess: Estimate;
  /** Whether it cannot be told from the cheapest. The cheapest is tied with itself. */
  readonly isTied: boolean;
}

/** The contenders from the cheapest up, each against the cheapest. */
export function standings<Entry extends Contender>(entries: readonly Entry[], precision = 0): Standing<Entry>[] {
  const ranked = entries.toSorted((a, b) => a.cost - b.cost);
  // Even with no spread, each side may carry its share of bias, and sums carry rounding.
  const bias = ranked[0].cost * (2 * BIAS_SHARE * precision + 1e-12);
  return ranked.map((entry) => {
    const excess = excessOver(entry, ranked[0]);
    const isTooShort = entry.series !== undefined && excess.margin === null;
    const isClose = excess.mean <= (excess.margin || bias) || excess.mean <= 1e-12 * entry.cost;
    return { entry, excess, isTied: isTooShort || isClose };
  });
}

export function excessOver(one: Contender, other: Contender): Estimate {
  return one.series && other.series ? blockExcess(one.series, other.series) : pairedExcess(one.costs, other.costs);
}

export type RuleResult = Contender & {
  readonly row: RuleRow;
  /** Its backlog was still growing, so its cost depends on the length of the run. */
  readonly isGrowing?: boolean;
};

/** `relaxed` uses more servers than there are in some slots, so it is a yardstick and never the advice. Nor is `actual`. */
export function isFeasible({ row }: Pick<RuleResult, 'row'>): boolean {
  return !traitsOfRule(row.rule).isYardstick && row.rule !== ACTUAL;
}
